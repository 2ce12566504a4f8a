"""A wind and wave climate, and the sea states that points of the unit cube stand for."""

from typing import Annotated, Literal

import numpy as np
from pydantic import BeforeValidator

from monopile_loads.arrays import Array
from monopile_loads.constants import GRAVITY
from monopile_loads.reading.settings import Pair, Positive, Range, Settings, Share, within
from monopile_loads.table.states import State

REFERENCE_INTENSITY = {"A": 0.16, "B": 0.14, "C": 0.12}  # IEC 61400-1
SCATTER_WIND_SPEEDS = (8.0, 14.0)  # m/s: a scatter's first value holds below, its second above
SCATTER_LIMIT = 3.0  # standard deviations
BREAKING_HS_PER_DEPTH = 0.78 / 1.86  # the highest wave, 1.86 Hs, breaks at 0.78 of the depth
HS_RANGE = (0.1, 16.0)  # m
TP_RANGE = (2.5, 22.0)  # s

Scatter = Annotated[Pair, within(0, 1.5, "the standard deviation of a logarithm")]
SampledShare = Annotated[float, within(0.01, 0.99, "a fraction, not percent")]
"""How often something is drawn, in place of how often it occurs."""


class Climate(Settings):
    """The defaults are the North Sea's: coastDat2's medians, with more scatter than that one site has."""

    reference_height: Annotated[float, within(2, 300, "m")] = 90.0
    weibull_scale: Annotated[float, within(2, 25, "m/s")] = 12.11
    weibull_shape: Annotated[float, within(1, 6, "a shape factor")] = 2.22
    wind_speed: Annotated[Range, within(0.5, 50, "m/s at the reference height")] = (1.0, 34.0)
    turbulence_class: Annotated[Literal["A", "B", "C"], BeforeValidator(lambda value: str(value).upper())] = "C"
    turbulence_factor: Annotated[Range, within(0.05, 3, "a factor on the class's turbulence")] = (0.5, 1.3)
    shear_exponent: Annotated[Range, within(-0.3, 0.6, "a power-law exponent")] = (0.04, 0.2)
    hs_coefficients: tuple[float, float, float] = (0.578, -0.0191, 0.0082)
    """Median Hs = a + b U + c U², in m."""
    hs_scatter: Scatter = (0.5, 0.33)
    tp_coefficients: tuple[float, float] = (1.42, 3.69)
    """Median Tp = a + b √Hs, in s."""
    tp_scatter: Scatter = (0.25, 0.15)
    wind_direction: Annotated[Range, within(0, 360, "deg")] = (0.0, 360.0)
    wave_misalignment: Annotated[Range, within(-90, 90, "deg")] = (-90.0, 90.0)
    water_level: Annotated[Range, within(-3, 12, "m above LAT")] = (0.0, 3.5)


class Operation(Settings):
    cut_in: Annotated[Positive, within(2, 10, "m/s")] = 3.0
    cut_out: Annotated[Positive, within(10, 40, "m/s")] = 25.0
    idling_share: Share = 0.08
    """Of the time with wind between cut-in and cut-out."""


class Emphasis(Settings):
    """Sample more cases where the damage is. The `weight` column undoes it in long-term figures."""

    even_wind_share: Share = 0.0
    """Of the cases, spread evenly over the wind speeds instead of by the Weibull."""
    idling_share: SampledShare | None = None
    curtailed_share: SampledShare | None = None
    stop_share: SampledShare | None = None
    start_share: SampledShare | None = None
    emergency_share: SampledShare | None = None
    yaw_loss_share: SampledShare | None = None


DIMENSIONS = 9


def sample_states(
    points: Array,
    climate: Climate,
    operation: Operation,
    emphasis: Emphasis,
    hub_height: Array,
    depth: Array,
    cut_out: Array | None = None,
) -> dict[str, Array]:
    """The conditions of one case per row of `points`, each at its structure's hub height and depth (m below LAT).

    `cut_out` is each case's own, where the turbines differ.
    """
    wind, hs, tp, misalignment, turbulence, state, shear, tide, direction = points.T
    reference_speed, weight = _wind_speed(wind, climate, emphasis.even_wind_share)
    shear_exponent = spread(shear, climate.shear_exponent)
    wind_speed = reference_speed * (hub_height / climate.reference_height) ** shear_exponent
    deviation = REFERENCE_INTENSITY[climate.turbulence_class] * (0.75 * wind_speed + 5.6)
    water_level = spread(tide, climate.water_level)

    highest = np.minimum(BREAKING_HS_PER_DEPTH * (depth + water_level), HS_RANGE[1])
    median_hs = np.polynomial.polynomial.polyval(reference_speed, climate.hs_coefficients)
    hs_scatter = np.interp(reference_speed, SCATTER_WIND_SPEEDS, climate.hs_scatter)
    hs = _lognormal(hs, np.maximum(median_hs, HS_RANGE[0]), hs_scatter, HS_RANGE[0], highest)
    median_tp = climate.tp_coefficients[0] + climate.tp_coefficients[1] * np.sqrt(hs)
    tp_scatter = np.interp(reference_speed, SCATTER_WIND_SPEEDS, climate.tp_scatter)
    shortest = np.maximum(shortest_peak_period(hs), TP_RANGE[0])
    tp = _lognormal(tp, np.maximum(median_tp, TP_RANGE[0]), tp_scatter, shortest, TP_RANGE[1])

    operable = (wind_speed >= operation.cut_in) & (wind_speed <= (operation.cut_out if cut_out is None else cut_out))
    true_share = operation.idling_share
    if emphasis.idling_share is None or true_share in (0, 1):
        stopped = state < true_share
    else:
        stopped = state < emphasis.idling_share
        ratio = np.where(stopped, true_share / emphasis.idling_share, (1 - true_share) / (1 - emphasis.idling_share))
        weight = weight * np.where(operable, ratio, 1.0)
    return {
        "state": np.where(operable & ~stopped, State.PRODUCTION, State.IDLING),
        "wind_speed": wind_speed,
        "turbulence_intensity": spread(turbulence, climate.turbulence_factor) * deviation / wind_speed,
        "shear_exponent": shear_exponent,
        "hs": hs,
        "tp": tp,
        "wave_misalignment": spread(misalignment, climate.wave_misalignment),
        "wind_direction": spread(direction, climate.wind_direction),
        "water_level": water_level,
        "weight": weight,
    }


def spread(points: Array, limits: tuple[float, float]) -> Array:
    return limits[0] + points * (limits[1] - limits[0])


def shortest_peak_period(hs: Array) -> Array:
    """Where seas break: the steepness 2π Hs / (g Tp²) stays below 1/15 (DNV-RP-C205)."""
    return np.sqrt(15 * 2 * np.pi * hs / GRAVITY)


def _wind_speed(points: Array, climate: Climate, even_share: float) -> tuple[Array, Array]:
    """Speeds from a blend of the truncated Weibull and an even spread, with the weights that restore the Weibull."""
    low, high = climate.wind_speed
    if low == high:
        return np.full(len(points), low), np.ones(len(points))
    speeds = np.linspace(low, high, 4001)
    exceedance = np.exp(-((speeds / climate.weibull_scale) ** climate.weibull_shape))
    weibull = (exceedance[0] - exceedance) / (exceedance[0] - exceedance[-1])
    sampled = (1 - even_share) * weibull + even_share * np.linspace(0, 1, len(speeds))
    speed = np.interp(points, sampled, speeds)
    if even_share == 0:
        return speed, np.ones(len(points))
    return speed, np.interp(speed, speeds, np.gradient(weibull) / np.gradient(sampled))


def _lognormal(points: Array, median: Array, scatter: Array, low: Array | float, high: Array | float) -> Array:
    """A truncated log-normal, so that no sea piles up on a limit."""
    from scipy.special import ndtr, ndtri

    safe = np.maximum(scatter, 1e-9)
    first, last = (ndtr(np.clip(np.log(limit / median) / safe, -SCATTER_LIMIT, SCATTER_LIMIT)) for limit in (low, high))
    return np.clip(median * np.exp(scatter * ndtri(first + points * (last - first))), low, high)
