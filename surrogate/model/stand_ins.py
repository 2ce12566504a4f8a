"""What an emulator for any turbine makes of an export's own conventions, before it reads the rows."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from monopile_loads.arrays import Array
from monopile_loads.errors import InputError, log
from monopile_loads.table.columns import STATISTICS

LEAST_ROWS = 5
AT_RATED, RISING = 0.9, (0.25, 0.55)  # of rated power
LEAST_GEAR_RATIO = 2.0
LARGEST_PITCH_OFFSET = 2.5  # deg, within which training varied the fine pitch
LARGEST_FINE_PITCH = 30.0  # deg


def with_stand_ins(columns: dict[str, Array]) -> dict[str, Array]:
    """The columns, with each acceleration's spread from its RMS where only that is there."""
    found = dict(columns)

    def fill(name: str, values: Array) -> None:
        found[name] = np.where(np.isfinite(found[name]), found[name], values) if name in found else values

    for way in ("fa", "ss"):
        if (rms := columns.get(f"acc_{way}_rms")) is not None:
            mean = np.nan_to_num(columns.get(f"acc_{way}_mean", 0.0))
            with np.errstate(invalid="ignore"):
                fill(f"acc_{way}_std", np.where(rms >= np.abs(mean), np.sqrt(rms**2 - mean**2), np.nan))
    if {"acc_resultant_mean", "acc_resultant_std"} <= columns.keys():
        fill("acc_resultant_rms", np.hypot(columns["acc_resultant_mean"], columns["acc_resultant_std"]))
    return found


def in_rotor_terms(table: Any, source: str) -> Mapping[str, Any]:
    """Each turbine's speed as its rotor's and its pitch from its fine pitch, where its own rows show that they aren't.

    Returns the columns that change.
    """
    needed = ("power_mean", "rated_power", "rotor_speed_mean", "rated_rotor_speed", "pitch_mean")
    try:
        power, rated_power, speed, rated_speed, pitch = np.broadcast_arrays(
            *(np.atleast_1d(np.asarray(table[name], float)) for name in needed)
        )
    except (KeyError, TypeError, ValueError):  # whoever takes the inputs names the fault
        return {}
    rows = pd.DataFrame({"power": power / rated_power, "speed": speed / rated_speed, "pitch": pitch})
    codes, names = pd.factorize(pd.Series(table.get("structure", "")), use_na_sentinel=False)
    gear, offset = np.ones(len(rows)), np.zeros(len(rows))
    for code, places in rows.groupby(np.broadcast_to(codes, len(rows))).indices.items():
        own, whose = rows.iloc[places], f"{source}{f', {names[code]}' * bool(names[code])}"
        gear[places] = _gear_ratio(own, whose)
        offset[places] = _pitch_offset(own.assign(speed=own["speed"] / gear[places]), whose)
    changed: dict[str, tuple[Any, Any]] = {}
    changed |= {f"rotor_speed_{statistic}": (gear, 0.0) for statistic in STATISTICS if (gear != 1).any()}
    changed |= {f"pitch_{statistic}": (np.ones(1), offset) for statistic in STATISTICS[:3] if offset.any()}
    return {
        name: np.asarray(table[name], float) / over - less for name, (over, less) in changed.items() if name in table
    }


def _gear_ratio(rows: pd.DataFrame, whose: str) -> float:
    if not rows["speed"][rows["power"] > 0.05].median() > LEAST_GEAR_RATIO:
        return 1.0
    if len(at_rated := rows["speed"][rows["power"] > AT_RATED].dropna()) < 2:
        raise InputError(
            f"{whose}: rotor_speed is far above rated_rotor_speed, so it seems to be the generator's, and no rows at "
            "rated power tell the gear ratio. Divide by that ratio, as a column map's `scale: 1/97` does."
        )
    ratio = float(at_rated.median())
    log.warning(
        "%s: rotor_speed seems to be the generator's. It is divided by %.4g, which gives rated speed at rated power.",
        whose,
        ratio,
    )
    return ratio


def _pitch_offset(rows: pd.DataFrame, whose: str) -> float:
    """Well below rated power, blades stand at their fine pitch, except under curtailment."""
    fine = rows["pitch"][rows["power"].between(*RISING) & (rows["speed"] > 0.5)].dropna()
    offset = float(rows["pitch"][rows["power"] > 0.05].quantile(0.05))
    if not offset < -LARGEST_PITCH_OFFSET:  # no turbine runs there, whereas a high pitch may be curtailment
        offset = float(fine.quantile(0.2))
        is_steady = len(fine) >= LEAST_ROWS and fine.quantile(0.5) - offset <= 1.0
        if not (is_steady and LARGEST_PITCH_OFFSET < abs(offset) <= LARGEST_FINE_PITCH):
            return 0.0
    log.warning("%s: the pitch is %.1f° where it should be near 0°, so that offset is taken off.", whose, offset)
    return offset
