"""Tuning a site's soil to a measured first frequency."""

import os
from pathlib import Path

import numpy as np
import yaml
from scipy.optimize import brentq

from simgen.errors import InputError, log
from simgen.files import write_text
from simgen.structure.beam import build_beam
from simgen.structure.properties import first_mode, load_site
from simgen.structure.sections import tube_inertia
from simgen.structure.simplified import fixity_springs
from simgen.structure.site import Site, Soil
from simgen.turbine.inertia import top_mass
from simgen.turbine.model import Turbine, is_deck

FACTOR_BOUNDS = (0.02, 1000.0)
PLAUSIBLE_FACTOR = 5.0
FIRST_FIXITY = 3.0  # diameters below the mudline, for a site that has no springs


def tuned_soil(site: Site, turbine: Turbine, f1: float) -> tuple[Soil, float]:
    """The site's springs times the one factor that gives f1, and that factor."""
    foot, top = site.monopile[0], top_mass(turbine)
    rigidity = site.steel.youngs_modulus * float(tube_inertia(np.array(foot.diameter[0]), np.array(foot.thickness[0])))
    springs = site.soil or fixity_springs(rigidity, FIRST_FIXITY * foot.diameter[0])
    assert springs is not None

    def scaled(factor: float) -> Soil:
        return Soil.model_construct(None, **{name: float(f"{factor * value:.6g}") for name, value in springs})

    def frequency(factor: float) -> float:
        return first_mode(build_beam(site.model_copy(update={"soil": scaled(factor)}), top)).f1

    softest, stiffest = FACTOR_BOUNDS
    while softest < 1:
        try:
            frequency(softest)
            break
        except InputError:  # it falls over
            softest *= 2
    if not frequency(softest) <= f1 <= frequency(stiffest):
        raise InputError(
            f"the soil alone gives from {frequency(softest):.3f} to {frequency(stiffest):.3f} Hz, not "
            f"{f1:g}. Check that "
            "the frequency is the parked turbine's first, in Hz, and check the walls and masses"
        )
    factor = float(
        np.exp(brentq(lambda exponent: frequency(np.exp(exponent)) - f1, np.log(softest), np.log(stiffest), xtol=1e-5))
    )
    return scaled(factor), factor


def write_tuned_site(path: Path, f1: float, out: Path) -> None:
    site, turbine = load_site(path)
    try:
        soil, factor = tuned_soil(site, turbine, f1)
    except InputError as error:
        raise InputError(f"{path}: {str(error).rstrip('.')}.") from None
    if site.soil and not 1 / PLAUSIBLE_FACTOR < factor < PLAUSIBLE_FACTOR:
        log.warning(
            "That takes %.3g times the stated springs. Soil is seldom so far off: check the rest of %s.", factor, path
        )
    values = site.model_copy(update={"soil": soil}).model_dump(mode="json")
    if is_deck(site.turbine) and Path(site.turbine).anchor == out.resolve().anchor:
        values["turbine"] = os.path.relpath(site.turbine, out.resolve().parent)
    origin = f"{factor:.4g} times the former ones" if site.soil else "new: the pile was clamped"
    text = yaml.safe_dump(values, sort_keys=False, default_flow_style=None, allow_unicode=True, width=120)
    write_text(out, f"# The soil is tuned to f1 = {f1:g} Hz. Its springs are {origin}.\n{text}")
