"""Tuning a site's soil to a measured first frequency, and its damping to a measured one."""

import numpy as np
from scipy.optimize import brentq

from monopile_loads.errors import InputError, log
from monopile_loads.structure.beam import build_beam
from monopile_loads.structure.properties import first_mode
from monopile_loads.structure.rotor_nacelle import TopMass
from monopile_loads.structure.sections import tube_inertia
from monopile_loads.structure.site import MOST_DAMPING, Site, diameter_at
from monopile_loads.structure.soil import STIFFEST, Layers, Soil

FACTOR_BOUNDS = (0.02, 1000.0)
PLAUSIBLE_FACTOR = 5.0
FIRST_FIXITY = 3.0  # diameters below the mudline, for a site that has no springs


def fixity_springs(bending_stiffness: float, penetration: float) -> Soil | None:
    """The springs of a pile that is clamped `penetration` below the mudline (apparent fixity)."""
    if penetration < 0.01 or 12 * bending_stiffness / penetration**3 > STIFFEST:
        return None
    unit = bending_stiffness / penetration
    return Soil.model_construct(lateral=12 * unit / penetration**2, coupling=-6 * unit / penetration, rocking=4 * unit)


def with_tuned_soil(site: Site, top: TopMass, f1: float) -> tuple[Site, float]:
    """The site with all its soil's springs times the one factor that gives f1, and that factor.

    Layers keep their parameters, so for them it is the whole factor on what those give.
    """
    outer, inner = diameter_at(site.monopile, site.mudline_level)
    rigidity = site.steel.youngs_modulus * float(tube_inertia(np.array(outer), np.array(outer - inner) / 2))
    soil = site.soil or fixity_springs(rigidity, FIRST_FIXITY * outer)
    assert soil is not None

    def scaled(factor: float) -> Site:
        values = {"factor": 1.0} if isinstance(soil, Layers) else dict(soil)
        changed = soil.model_copy(update={name: float(f"{factor * value:.6g}") for name, value in values.items()})
        return site.model_copy(update={"soil": changed})

    def frequency(factor: float) -> float:
        return first_mode(build_beam(scaled(factor), top)).f1

    softest, stiffest = FACTOR_BOUNDS
    while softest < 1:
        try:
            frequency(softest)
            break
        except InputError:  # it falls over
            softest *= 2
    if not frequency(softest) <= f1 <= frequency(stiffest):
        raise InputError(
            f"the soil alone gives from {frequency(softest):.3f} to {frequency(stiffest):.3f} Hz, not {f1:g}. "
            "Check that the frequency is the parked turbine's first, in Hz, and check the walls and masses"
        )
    factor = float(
        np.exp(brentq(lambda exponent: frequency(np.exp(exponent)) - f1, np.log(softest), np.log(stiffest), xtol=1e-5))
    )
    return scaled(factor), factor


def tuned_site(
    site: Site, top: TopMass, f1: float | None, zeta1: float | None, source: str
) -> tuple[Site, float | None, str]:
    """The site with that frequency and damping, the factor on its soil if it had any, and a sentence on both."""
    tuned, factor, done = site, None, []
    if f1 is not None:
        try:
            tuned, factor = with_tuned_soil(site, top, f1)
        except InputError as error:
            raise InputError(f"{source}: {str(error).rstrip('.')}.") from None
        if site.soil and not 1 / PLAUSIBLE_FACTOR < factor < PLAUSIBLE_FACTOR:
            log.warning(
                "%s: that takes %.3g times the stated springs. Soil is seldom so far off, so the drawings are the "
                "likelier error: check the walls, the masses and the mudline.",
                source,
                factor,
            )
        origin = f"{factor:.4g} times the stated ones" if site.soil else "new: the pile was clamped"
        done.append(f"The soil is tuned to f1 = {f1:g} Hz. Its springs are {origin}.")
    if zeta1 is not None:
        if not 0 < zeta1 <= MOST_DAMPING:
            raise InputError(
                f"{source}: zeta1 is a fraction of critical up to {MOST_DAMPING:g}, not {zeta1:g}. Is it in percent?"
            )
        gain = first_mode(build_beam(tuned, top)).damping_gain
        tuned = tuned.model_copy(update={"damping_ratio": float(f"{zeta1 / gain:.6g}")})
        done.append(f"The damping is tuned to zeta1 = {zeta1:g}.")
    return tuned, factor if site.soil else None, " ".join(done) or "Nothing was measured, so nothing is tuned."
