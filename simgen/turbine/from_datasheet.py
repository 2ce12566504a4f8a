"""A whole turbine from its datasheet: scaled, tuned, and matched to the curves that are given."""

import math
from itertools import product
from typing import NamedTuple

import numpy as np

from monopile_loads.arrays import Array
from monopile_loads.errors import InputError, log
from monopile_loads.structure.datasheet import Datasheet
from monopile_loads.structure.rotor_nacelle import RotorNacelle
from simgen.turbine import bem
from simgen.turbine.inertia import top_mass
from simgen.turbine.model import Turbine
from simgen.turbine.scaling import Makeup, Sizes, base_turbine, scaled_turbine
from simgen.turbine.tuning import WINDS, SteadyCurves, steady_curves, with_controller

LOADINGS, SHAVINGS, EFFICIENCIES = np.linspace(0.7, 1.15, 10), np.linspace(0.65, 1.0, 8), (0.8, 0.98)
LARGEST_MISFIT = 0.08
LIGHT_WIND = 5.0  # m/s: below it, makers' curves tell more of their turbulence and losses than of their rotor


class Misfit(NamedTuple):
    """Root mean squares over the curves' points: of rated power, and of the largest thrust."""

    power: float
    thrust: float


def datasheet_turbine(sheet: Datasheet, makeup: Makeup | None = None) -> Turbine:
    """Without a makeup, it is the one that suits the datasheet's curves best."""
    if lacking := [key for key in ("rated_power", "rotor_speed") if getattr(sheet, key) is None]:
        raise InputError(
            f"the datasheet of {sheet.name} lacks {' and '.join(lacking)}, which every command but `simgen modes` needs"
        )
    sizes, makeup = Sizes.of(sheet), makeup or _matched(sheet)
    turbine = with_controller(scaled_turbine(sheet.name, sizes, makeup), sizes, makeup)
    return turbine.model_copy(update={"datasheet": sheet, "assumed": _assumed(sheet, makeup, turbine)})


def datasheet_rotor_nacelle(sheet: Datasheet) -> RotorNacelle:
    """What the beam model needs, for which no controller is tuned."""
    sizes = Sizes.of(sheet)
    top = top_mass(scaled_turbine(sheet.name, sizes, Makeup()))
    speeds = (sizes.lowest_speed * 30 / math.pi, sheet.rotor_speed[1]) if sheet.rotor_speed else None
    return RotorNacelle(sheet.name, sheet.radius, sizes.hub_offset, top, speeds, sheet.rated_power)


def _compared(sheet: Datasheet, points: list[tuple[float, float]] | None, ours: Array) -> tuple[Array, Array, Array]:
    """The winds at which the turbine runs plainly, and the stated and our values there."""
    winds, stated = np.reshape(points or [], (-1, 2)).T
    running = (winds >= max(sheet.cut_in, LIGHT_WIND)) & (winds <= min(sheet.storm_wind or sheet.cut_out, 20))
    return winds[running], stated[running], np.interp(winds[running], WINDS, ours)


def _misfit(sheet: Datasheet, curves: SteadyCurves) -> Misfit:
    _, power, our_power = _compared(sheet, sheet.power_curve, curves.power / 1000)
    winds, thrust, our_thrust = _compared(sheet, sheet.thrust_coefficients, curves.thrust_coefficient)
    errors = (
        (our_power - power) / (sheet.rated_power or 1),
        (our_thrust - thrust) * winds**2 / np.max(thrust * winds**2, initial=1e-9),
    )
    return Misfit(*(float(np.sqrt(np.mean(each**2))) if len(each) else 0.0 for each in errors))


def _matched(sheet: Datasheet) -> Makeup:
    """The thrust curve settles the chords and the peak shaving, and the power curve the losses."""
    sizes, usual, tried = Sizes.of(sheet), Makeup(), {}
    if not sheet.power_curve and not sheet.thrust_curve:
        return usual
    for loading, shaving in product(
        LOADINGS.round(2).tolist() if sheet.thrust_curve else [1.0], SHAVINGS.round(2).tolist()
    ):
        makeup = usual._replace(loading=loading, peak_shaving=shaving)
        performance = bem.performance_table(scaled_turbine("", sizes, makeup))
        curves = steady_curves(performance, sizes, makeup)
        _, stated, ours = _compared(sheet, sheet.power_curve, curves.power / 1000)
        if (rising := stated < 0.7 * sizes.power / 1000).any():
            efficiency = np.clip(usual.efficiency * stated[rising].sum() / ours[rising].sum(), *EFFICIENCIES)
            makeup = makeup._replace(efficiency=round(float(efficiency), 3))
            curves = steady_curves(performance, sizes, makeup)
        tried[makeup] = math.hypot(*_misfit(sheet, curves))
    return min(tried, key=tried.__getitem__)


def _assumed(sheet: Datasheet, makeup: Makeup, turbine: Turbine) -> list[str]:
    """In sentences, all that the turbine has beyond its datasheet."""
    sizes = Sizes.of(sheet)
    found = [
        f"The blades are those of {base_turbine(sizes, makeup).name}, scaled to a tip-speed ratio of "
        f"{sizes.tip_speed_ratio(makeup):g} with {makeup.loading:g} times the chords that keep its induction.",
        f"The controller is ROSCO. It shaves the thrust to {100 * makeup.peak_shaving:.0f} % of its peak, and its "
        f"pitch loop has a bandwidth of {makeup.pitch_bandwidth * sizes.rated_speed:.2f} rad/s.",
        f"The drivetrain's efficiency is {100 * makeup.efficiency:.1f} %.",
        *sizes_assumed(sheet),
    ]
    misfit = _misfit(sheet, steady_curves(turbine.controller.performance, sizes, makeup))
    for name, error, whole in zip(misfit._fields, misfit, ("rated power", "its peak"), strict=True):
        if getattr(sheet, f"{name}_curve"):
            found.append(f"The {name} curve is met within {100 * error:.1f} % of {whole}, as a root mean square.")
            if error > LARGEST_MISFIT:
                log.warning("%s: no scaled rotor follows its %s curve well. %s", sheet.name, name, found[-1])
    return found


def sizes_assumed(sheet: Datasheet) -> list[str]:
    sizes, lowest = Sizes.of(sheet), sheet.rotor_speed and sheet.rotor_speed[0]
    return [
        *[f"A blade weighs {sizes.blade_mass / 1000:.1f} t."] * (sheet.blade_mass is None),
        *[f"The hub is {sizes.hub_offset:g} m above the tower top."] * (sheet.hub_offset is None),
        *[f"The lowest rotor speed is {sizes.lowest_speed * 30 / math.pi:.1f} rpm."]
        * bool(sheet.rotor_speed and not lowest),
    ]
