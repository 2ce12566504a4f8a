"""What each row tells of its accelerometer, as numbers that add up over any rows."""

from collections.abc import Mapping

import numpy as np

from monopile_loads.arrays import Array
from monopile_loads.table.columns import INPUTS, SEA, STRUCTURE, TURBINE
from surrogate.model.domain import PROPORTIONS
from surrogate.model.encoding import Encoder
from surrogate.model.expectation import AXES, Expectation, measures

STILL = 1e-6  # m/s²
CALM = 3.0  # m/s, below which an idling turbine's motion can round to zero
CREST_FACTORS = (1.3, 9.0)  # half the range over the standard deviation: a sine has 1.41, and noise about 3.5
FEATHERING = 50.0  # deg of pitch, which production never reaches
LEAST_SPREAD = 0.08  # of a row's log level: ten minutes hold too few cycles to tell it more closely
Columns = Mapping[str, Array]


def signal_evidence(columns: Columns, steady: Array, frozen: dict[str, Array]) -> dict[str, Array]:
    """What needs no model. For each fault and axis: the rows that show it, and under `..._of` those that could."""
    rows, evidence = len(steady), dict[str, Array]()
    windy = ~(columns.get("wind_speed_mean", np.full(rows, np.nan)) < CALM)
    for axis in AXES:
        low, high, mean, std = (
            columns.get(f"acc_{axis}_{statistic}", np.full(rows, np.nan)) for statistic in ("min", "max", "mean", "std")
        )
        has_extremes, still = np.isfinite(high - low), (std < STILL) | (high - low < STILL)
        moving = (std >= STILL) & ~still
        # A signed signal with an offset can stay positive too, but it is symmetric and doesn't rest on zero.
        from_zero = (low >= -0.02 * std) & ((low < 0.4 * std) | (high - mean > 1.6 * (mean - low)))
        like_magnitudes = (mean > 1.1 * std) & (mean < 1.9 * std)  # 1.32 for a Gaussian signal's
        crest = (high - low) / 2 / np.where(moving & steady, std, np.nan)
        evidence |= {
            f"dead_{axis}": (still | frozen[axis]) & windy,
            f"dead_{axis}_of": (np.isfinite(std) | has_extremes) & windy,
            f"rectified_{axis}": moving & np.where(np.isfinite(low), from_zero, like_magnitudes),
            f"rectified_{axis}_of": moving & (np.isfinite(low) | np.isfinite(mean)),
            f"extremes_{axis}": (crest < CREST_FACTORS[0]) | (crest > CREST_FACTORS[1]),
            f"extremes_{axis}_of": np.isfinite(crest),
        }
    return evidence


def repeats(columns: Columns, turbine: Array, dated: Array) -> dict[str, Array]:
    """By axis: the rows whose statistics are those of the turbine's row before.

    One value may well stand for every row of a made-up table, so only rows with a time count.
    """
    order, found = np.argsort(turbine, kind="stable"), {axis: np.zeros(len(turbine), bool) for axis in AXES}
    for axis, same in found.items():
        if columns.keys() >= (names := {f"acc_{axis}_std", f"acc_{axis}_max"}):
            compared = [turbine, *map(columns.__getitem__, names)]
            same[order[1:]] = np.all([np.diff(values[order]) == 0 for values in compared], axis=0)
    return {axis: same & dated for axis, same in found.items()}


def operation(columns: Columns, rows: int) -> tuple[Array, Array]:
    """Which rows produce throughout, and which start or stop. Without power, a row is neither."""
    power = columns.get("power_mean", np.full(rows, np.nan))
    feathered = columns.get("pitch_max", np.zeros(rows)) > FEATHERING
    turning = columns.get("power_max", power) > 0
    feathered_throughout = columns.get("pitch_min", np.full(rows, np.inf)) > FEATHERING
    return (power > 0) & ~feathered, turning & feathered & ~feathered_throughout


def level_evidence(expectation: Expectation, columns: Columns, steady: Array) -> dict[str, Array]:
    """The measures against what is expected of them.

    Rows in production count in full. The others tell only of gross faults, since an idling turbine's motion is set by
    a damping that nobody knows well; so do rows whose structure or sea the expectation never saw.
    """
    rows, encoder = len(steady), expectation.encoder
    expected, spread = np.full((2, 3, rows), np.nan).swapaxes(1, 2)
    strange_place, strange_operation = np.zeros((2, rows), bool)
    for pattern, places in encoder.split(columns, rows):
        names, usable = set(encoder.inputs) - encoder.left_out(pattern), np.zeros(rows, bool)
        usable[places] = True
        for name in names:
            quantity = INPUTS.get(name) or TURBINE[name]
            usable &= (columns[name] >= quantity.lowest) & (columns[name] <= quantity.highest)
        own = slice(None) if usable.all() else np.flatnonzero(usable)
        chunk = {name: columns[name][own] for name in names}
        expected[own], spread[own] = expectation(chunk, pattern)
        checks = expectation.domain.checks(chunk)
        for strange, of_place in ((strange_place, True), (strange_operation, False)):
            beyond = [
                outside
                for cause, outside in checks.items()
                if (cause.split()[0] in (*STRUCTURE, *SEA, *TURBINE, *PROPORTIONS)) == of_place
            ]
            strange[own] = np.any(beyond, axis=0)

    found, spread = measures(columns, rows), np.maximum(spread, LEAST_SPREAD)
    error, producing = found - expected, operation(columns, rows)[0]
    if "power_mean" not in columns:
        producing = np.ones(rows, bool)
    counted = steady & ~strange_operation
    fine = counted & producing & ~strange_place
    evidence = _levels("fine", error, spread, fine) | _levels("rough", error, spread, counted)
    expected_ratio, found_ratio = (each[:, 0] - each[:, 1] for each in (expected, found))
    evidence |= _products("ratio", expected_ratio, found_ratio, np.hypot(spread[:, 0], spread[:, 1]), fine)
    return evidence | _products("crest", expected[:, 2], found[:, 2], spread[:, 2], fine)


def range_evidence(encoder: Encoder, columns: Columns, steady: Array) -> dict[str, Array]:
    """For want of an expectation: the levels in production against those of the emulator's whole training."""
    rows = len(steady)
    centre, scale = np.full((2, 3), np.nan)
    for place, axis in enumerate(AXES):
        if (name := f"log_acc_{axis}_std") in encoder.features:
            centre[place], scale[place] = (
                each[encoder.features.index(name)] for each in (encoder.centre, encoder.scale)
            )
    error = measures(columns, rows) - centre
    return _levels("rough", error, np.broadcast_to(scale, error.shape), steady & operation(columns, rows)[0])


def _levels(grade: str, error: Array, spread: Array, counted: Array) -> dict[str, Array]:
    """Each row is weighted by how well its level is known."""
    evidence = {}
    for place, axis in enumerate(AXES):
        known = counted & np.isfinite(error[:, place])
        weight = np.where(known, spread[:, place] ** -2.0, 0.0)
        evidence[f"{grade}_{axis}_rows"], evidence[f"{grade}_{axis}_weight"] = known, weight
        evidence[f"{grade}_{axis}"] = weight * np.where(known, error[:, place], 0.0)
    return evidence


def _products(name: str, expected: Array, found: Array, spread: Array, counted: Array) -> dict[str, Array]:
    """The sums that a weighted regression of what was found on what was expected needs."""
    known = counted & np.isfinite(expected + found)
    weight = np.where(known, spread**-2.0, 0.0)
    expected, found = np.where(known, expected, 0.0), np.where(known, found, 0.0)
    return {
        f"{name}_rows": known,
        f"{name}_weight": weight,
        f"{name}_expected": weight * expected,
        f"{name}_found": weight * found,
        f"{name}_product": weight * expected * found,
    }
