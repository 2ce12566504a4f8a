"""A thrust model's state, its prediction and its file, in NumPy alone."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from monopile_loads.arrays import Array
from monopile_loads.constants import AIR_DENSITY, FAMILY
from monopile_loads.errors import InputError, argument
from monopile_loads.table.columns import SCADA_SIGNALS
from surrogate.model.archive import DAMAGE, PRETRAINED, damaged, read_archive, write_archive
from surrogate.model.domain import Domain
from surrogate.model.model import Linear
from surrogate.model.regressors import Network
from surrogate.thrust.similarity import Rating

FORMAT_VERSION = 1
LAGS = 5  # s
FROZEN_SECONDS = 20
CHUNK = 20_000
SHIPPED_THRUST = PRETRAINED / f"{FAMILY}.thrust"


def filtered(signals: Mapping[str, Array], rated_power: float) -> Array:
    """A column per SCADA signal, NaN where the paper's filters reject the second."""
    values = np.column_stack([signals[name] for name in SCADA_SIGNALS]).astype(float)
    wind, power = signals["wind_speed"], signals["power"]
    run = np.cumsum(np.diff(wind, prepend=np.nan) != 0)
    frozen = np.bincount(run)[run] >= FROZEN_SECONDS
    values[frozen | (wind < 0) | (wind > 50) | (power < -0.1 * rated_power) | (power > 1.25 * rated_power)] = np.nan
    return values


def lagged(values: Array) -> tuple[Array, Array]:
    """The seconds that have all signals in themselves and the LAGS before, and those values by signal and age."""
    if len(values) <= LAGS:
        return np.zeros(0, int), np.zeros((0, values.shape[1], LAGS + 1))
    history = sliding_window_view(values, LAGS + 1, axis=0)[:, :, ::-1]
    whole = np.flatnonzero(np.isfinite(history).all(axis=(1, 2)))
    return whole + LAGS, history[whole]


def features(history: Array) -> Array:
    """Each signal's level and its changes from second to second. Stored models rely on these formulas."""
    wind, power, pitch, speed = history.transpose(1, 0, 2)
    torque = np.maximum(power, 0.0) / (np.abs(speed) + 1)
    signals = [wind, power, pitch, speed, torque, np.log(np.maximum(pitch, -4.0) + 5)]
    levels = [signal[:, 0] for signal in signals] + [np.log1p(signal[:, 0].clip(0)) for signal in (wind, speed, torque)]
    return np.column_stack([*levels, *(np.diff(signal, axis=1) for signal in signals)])


def as_window_means(history: Array) -> dict[str, Array]:
    """The present values under the names by which a Domain relates them."""
    return {f"{name}_mean": history[:, place, 0] for place, name in enumerate(SCADA_SIGNALS)}


class ThrustNetwork(NamedTuple):
    centre: Array
    scale: Array
    lowest: Array
    highest: Array
    trend: Linear
    members: list[Network]
    knee: float
    """kN. asinh(thrust / knee) is learnt, so that errors count relative to the thrust, but for one near zero."""
    rated_power: float
    turbine: str | None
    domain: Domain
    about: dict[str, Any]
    rating: Rating | None = None
    """Of the turbine at hand, for a model of any turbine. It is not stored."""

    def check_turbine(self, turbine: str | None) -> None:
        if self.turbine and self.turbine != FAMILY and turbine and self.turbine.lower() != turbine.lower():
            raise InputError(
                f"The series are of the turbine {turbine}, and the thrust model of {self.turbine}. Train one for it."
            )

    def thrust(self, history: Array) -> Array:
        """In kN, at standard air density."""
        encoded = np.clip((features(history) - self.centre) / self.scale, self.lowest, self.highest).astype(np.float32)
        learnt = self.trend(encoded) + np.mean([member(encoded) for member in self.members], axis=0)
        return np.asarray(self.knee * np.sinh(learnt[:, 0].astype(float)))

    def predict(self, signals: Mapping[str, Array]) -> tuple[Array, Array]:
        """The thrust of consecutive seconds, NaN where there is none, and whether each is like the training."""
        if self.turbine != FAMILY:
            return self._predict(signals)
        if not self.rating:
            raise InputError(
                f"A thrust model for any turbine needs the rated power, rotor diameter and rated speed: give "
                f"{argument('site')}, whose datasheet has them."
            )
        thrust, inside = self._predict(self.rating.as_nominal(signals))
        return thrust / self.rating.factors()["thrust"], inside

    def _predict(self, signals: Mapping[str, Array]) -> tuple[Array, Array]:
        seconds, history = lagged(filtered(signals, self.rated_power))
        thrust, inside = np.full(len(signals["power"]), np.nan), np.zeros(len(signals["power"]), bool)
        for start in range(0, len(seconds), CHUNK):
            thrust[seconds[start : start + CHUNK]] = self.thrust(history[start : start + CHUNK])
        inside[seconds] = ~np.any(list(self.domain.checks(as_window_means(history)).values()), axis=0)
        thrust *= signals.get("air_density", AIR_DENSITY) / AIR_DENSITY
        return thrust, inside & np.isfinite(thrust)


_STORED = [name for name in ThrustNetwork._fields if name != "rating"]


def save_thrust(model: ThrustNetwork, path: Path) -> None:
    parts = {"trend": model.trend._asdict(), "members": [member._asdict() for member in model.members]}
    stored = {name: getattr(model, name) for name in _STORED}
    write_archive(path, "thrust", FORMAT_VERSION, stored | parts | {"domain": model.domain.stored()})


def load_thrust(path: Path) -> ThrustNetwork:
    """`any` is the shipped one, unless there is a file of that name."""
    path = SHIPPED_THRUST if str(path).lower() == FAMILY and not path.exists() else path
    content = read_archive(path, "thrust", FORMAT_VERSION)
    try:
        content |= {"trend": Linear(**content["trend"]), "members": [Network(**each) for each in content["members"]]}
        content["domain"] = Domain.from_stored(content["domain"])
        model = ThrustNetwork(**{name: content[name] for name in _STORED})
        if not np.isfinite(model._predict(dict.fromkeys(SCADA_SIGNALS, np.ones(LAGS + 1)))[0][-1]):
            raise ValueError("its arrays have inconsistent sizes")
    except DAMAGE as error:
        raise damaged(path, error) from None
    return model
