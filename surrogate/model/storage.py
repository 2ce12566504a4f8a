"""An emulator to and from its file."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from monopile_loads.constants import FAMILY
from monopile_loads.errors import InputError, log
from monopile_loads.output.wording import suggestion
from surrogate.model.archive import DAMAGE, PRETRAINED, damaged, read_archive, write_archive
from surrogate.model.domain import Domain
from surrogate.model.encoding import Encoder, Linear
from surrogate.model.expectation import MEASURES, Expectation
from surrogate.model.foundation import only_foundation
from surrogate.model.model import Model, Target, Uncertainty
from surrogate.model.regressors import Network, Regressor, Trees
from surrogate.model.scaling import Scaling

FORMAT_VERSION = 2
SHIPPED = tuple(sorted(path.stem for path in PRETRAINED.glob("*.emulator")))


def shipped_path(name: str) -> Path:
    return PRETRAINED / f"{name}.emulator"


def locate(name_or_path: str | Path) -> Path:
    """A shipped emulator's name means that emulator, unless it is written as a path (./nrel5mw)."""
    if isinstance(name_or_path, str) and name_or_path.lower() in SHIPPED:
        if Path(name_or_path).is_file():
            raise InputError(
                f"'{name_or_path}' is both a shipped emulator and a file here. Write ./{name_or_path} for the file."
            )
        if name_or_path.lower().removesuffix("-field") == FAMILY:
            log.warning(
                "On OpenFAST runs of true decks, the emulators for any turbine have put the long-term fore-aft load up "
                "to 15 % too low. In simulated years, the damage at the mudline came out up to 26 % too low. Run "
                "`surrogate calibrate` before you rely on a life."
            )
        return shipped_path(name_or_path.lower())
    path = Path(name_or_path)
    if not path.exists() and path.name == str(name_or_path) and not path.suffix:
        raise InputError(f"'{path}' is neither a file nor a shipped emulator. {suggestion(path.name, SHIPPED)}")
    return path


def save_model(model: Model, path: Path) -> None:
    content = {
        "targets": [target._asdict() for target in model.targets],
        "wohler_exponent": model.wohler_exponent,
        "reference_cycles": model.reference_cycles,
        "turbine": model.turbine,
        "about": model.about,
        "encoder": asdict(model.encoder),
        "trend": model.trend._asdict(),
        "members": [member._asdict() for member in model.members],
        "uncertainty": model.uncertainty._asdict() | {"spread": model.uncertainty.spread._asdict()},
        "domain": model.domain.stored(),
        "scaling": {"features": model.scaling.features, "logarithm": model.scaling.logarithm._asdict()},
    }
    if model.expectation:
        content["expectation"] = model.expectation.stored()
    write_archive(path, "emulator", FORMAT_VERSION, content)


def regressor_from(content: dict[str, Any]) -> Regressor:
    return Network(**content) if "weights" in content else Trees(**content)


def load_model(path: Path) -> Model:
    content = read_archive(path, "emulator", FORMAT_VERSION)
    try:
        uncertainty, scaling = content["uncertainty"], Scaling.none(len(content["targets"]))
        spread = (Network if "biases" in uncertainty["spread"] else Linear)(**uncertainty["spread"])
        if content["format_version"] > 1:
            scaling = Scaling(content["scaling"]["features"], Linear(**content["scaling"]["logarithm"]))
        model = Model(
            targets=[Target(**target) for target in content["targets"]],
            wohler_exponent=float(content["wohler_exponent"]),
            reference_cycles=float(content["reference_cycles"]),
            turbine=content["turbine"],
            encoder=Encoder(**content["encoder"]),
            trend=Linear(**content["trend"]),
            members=[regressor_from(member) for member in content["members"]],
            uncertainty=Uncertainty(**uncertainty | {"spread": spread}),
            domain=Domain.from_stored(content["domain"]),
            about=dict(content["about"]),
            scaling=scaling,
            expectation=Expectation.from_stored(content["expectation"]) if "expectation" in content else None,
        )
        _try_out(model)
    except DAMAGE as error:
        raise damaged(path, error) from None
    return model


def _try_out(model: Model) -> None:
    """Parts that don't fit each other show here, rather than as a wrong number later."""
    row = {name: np.array([np.mean(limits)]) for name, limits in model.domain.ranges.items()}
    model.domain.checks(row)
    loads = np.array(model.loads(row, model.encoder.patterns[-1]))
    known = all(
        (target.parts.statistic == "dem") == (target.exponent > 0) and target.exponent >= 0 for target in model.targets
    )
    if not (
        known and model.reference_cycles > 0 and loads.shape == (3, 1, len(model.targets)) and np.isfinite(loads).all()
    ):
        raise ValueError("its arrays have inconsistent sizes")
    only_foundation(model)
    if expectation := model.expectation:
        row = {name: np.array([np.mean(limits)]) for name, limits in expectation.domain.ranges.items()}
        expectation.domain.checks(row)
        if np.shape(expectation(row, 0)) != (2, 1, len(MEASURES)):
            raise ValueError("the arrays of its expected accelerations have inconsistent sizes")
