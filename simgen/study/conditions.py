"""Files of cases: a user's `--conditions`, and a run folder's own `cases.csv`."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from monopile_loads.arrays import Array
from monopile_loads.constants import WINDOW_SECONDS
from monopile_loads.errors import InputError, log
from monopile_loads.output.wording import listed, suggestion
from monopile_loads.reading.cells import Cells
from monopile_loads.reading.formats import read_cells
from monopile_loads.reading.frames import Origin
from monopile_loads.reading.values import read_labels, read_numbers
from monopile_loads.table.columns import SEA, Quantity
from monopile_loads.table.states import State
from simgen.study.case import FEATURES

SEEDS = ("wind_seed", "wave_seed")
TO_SIMULATE = ("wind_speed", "turbulence_intensity", "hs", "tp")
# Hs over Tp², twice as steep as seas get: more likely than such a sea is that the two columns are swapped.
STEEPEST = 0.21
_SEED = Quantity("a whole number", -(2**31) + 1, 2**31 - 1)
_NUMBERS = {
    "wind_speed": Quantity("m/s at the hub", 0.3, 70),
    "turbulence_intensity": Quantity("a fraction, not percent", 0.001, 3),
    "shear_exponent": Quantity("a power-law exponent", -0.5, 1),
    **SEA,
    "weight": Quantity("a relative probability", 0, 1e12),
    **dict.fromkeys(SEEDS, _SEED),
    "yaw_error": Quantity("deg", -360, 360),
    "power_limit": Quantity("a fraction of rated power, not percent", 0.05, 1),
    "speed_limit": Quantity("a fraction of rated speed, not percent", 0.5, 1),
    "stop_time": Quantity("s into the window", 0, WINDOW_SECONDS),
    "stop_rate": Quantity("deg/s", 0.2, 20),
    "start_time": Quantity("s into the window", 0, WINDOW_SECONDS),
    "tower_damper": Quantity("rad of pitch per m/s", 0, 0.2),
    "exclusion_speed": Quantity("rpm of the rotor", 0.5, 60),
    "exclusion_band": Quantity("rpm of the rotor", 0, 10),
    "mass_imbalance": Quantity("a fraction of one blade's mass, not percent", -0.05, 0.05),
    "pitch_imbalance": Quantity("deg", -5, 5),
    "wave_spreading": Quantity("the s of cos^2s", 0.5, 100),
    "swell_hs": SEA["hs"],
    "swell_tp": Quantity("s", 2, 30),
    "swell_misalignment": SEA["wave_misalignment"],
    "wake_distance": Quantity("rotor diameters, not m", 2, 40),
    "wake_offset": Quantity("rotor diameters, not m", -10, 10),
}
_LABELS = ("case", "structure", "state")
# A case's name becomes a folder's, on any system.
_SAFE_NAME = re.compile(r'[^\x00-\x1f/\\:*?"<>|.][^\x00-\x1f/\\:*?"<>|]{0,99}(?<![. ])')


def read_conditions(path: Origin, required: Sequence[str]) -> pd.DataFrame:
    """The columns that the file has, checked. Only seeds and features may be empty."""
    cells = read_cells(path, [*_NUMBERS, *_LABELS])
    found = {key: name for key in (*_LABELS, *_NUMBERS) if (name := cells.find(key))}
    if lacking := [key for key in required if key not in found]:
        raise InputError(f"{path} lacks the column {listed(lacking)}. It has: {listed(cells.columns, 12)}.")
    for name in cells.columns:
        if name not in found.values():
            hint = suggestion(name, [*_NUMBERS, *_LABELS])
            meant = hint.split("'")[1] if hint.startswith("Did") and hint.split("'")[1] not in found else None
            # A user's own column may well resemble a feature, as `start_date` does.
            if meant and meant not in FEATURES:
                raise InputError(f"{path}: unknown column '{name}'. {hint} Rename or remove it.")
            log.warning("%s: the column '%s' is not used.%s", path, name, f" {hint}" if meant else "")

    numbers = read_numbers(cells, [name for key, name in found.items() if key in _NUMBERS])
    columns: dict[str, Any] = {}
    for key, name in found.items():
        columns[key] = numbers[name] if name in numbers else read_labels(cells, name)
        if key in _NUMBERS:
            _check_numbers(cells, name, key, columns[key])
    if "state" in columns:
        columns["state"] = pd.Series(columns["state"]).str.lower().to_numpy()
        if "wind_speed" in required and (unknown := ~np.isin(columns["state"], list(State))).any():
            row = int(np.argmax(unknown))
            state = columns["state"][row]
            raise InputError(
                f"{cells.place(row, found['state'])}: unknown state '{state}'. {suggestion(state, list(State))}"
            )
    if "case" in columns:
        _check_names(cells, found["case"], columns["case"])
    if "hs" in columns and "tp" in columns:
        too_steep = columns["hs"] > STEEPEST * columns["tp"] ** 2
        if too_steep.any():
            row = int(np.argmax(too_steep))
            raise InputError(f"{cells.place(row, found['hs'])}: waves so high break at that tp. Check hs and tp.")
    conditions = pd.DataFrame(columns)
    for key, (wrong, cause) in _contradictions(conditions.reindex(columns=list(FEATURES))).items():
        if wrong.any():
            raise InputError(f"{cells.place(int(np.argmax(wrong)), found[key])} {cause}.")
    return conditions


def _contradictions(features: pd.DataFrame) -> dict[str, tuple[pd.Series, str]]:
    """By column: the rows in which it can't be simulated as it stands, and why."""
    given = features.notna() & (features != 0)
    return {
        "stop_time": (features["stop_time"] <= features["start_time"], "is not after start_time. A start comes first"),
        "speed_limit": (
            (features["speed_limit"] < features["power_limit"].fillna(1))
            | ((features["speed_limit"] < 1) & given["start_time"]),
            "needs a power_limit that is no higher, and no start_time",
        ),
        "exclusion_speed": (given["exclusion_speed"] & ~given["exclusion_band"], "needs an exclusion_band, in rpm"),
        "exclusion_band": (given["exclusion_band"] & ~given["exclusion_speed"], "needs an exclusion_speed, in rpm"),
        "swell_hs": (given["swell_hs"] & ~given["swell_tp"], "needs a swell_tp, in s"),
        "swell_tp": (
            features["swell_hs"] > STEEPEST * features["swell_tp"] ** 2,
            "is so short that a swell of that height breaks. Check swell_hs and swell_tp",
        ),
        "wake_offset": (given["wake_offset"] & ~given["wake_distance"], "needs a wake_distance, in rotor diameters"),
    }


def resolved_states(cases: pd.DataFrame) -> Array:
    """`idling` parks the rotor until any start. Otherwise a case's features decide its state, whatever it states."""
    features = cases.reindex(columns=list(FEATURES))
    by_precedence = [
        (features["start_time"].notna(), State.TRANSIENT),
        (cases["state"] == State.IDLING, State.IDLING),
        (features["stop_time"].notna(), State.TRANSIENT),
        (features["power_limit"] < 1, State.CURTAILED),
    ]
    return np.select(
        [rows for rows, _ in by_precedence], [str(state) for _, state in by_precedence], str(State.PRODUCTION)
    )


def _check_numbers(cells: Cells, name: str, key: str, values: Any) -> None:
    quantity, empty = _NUMBERS[key], np.isnan(values)
    wrong = quantity.impossible(values)
    wrong |= ~empty & (values != np.round(values)) if key in SEEDS else empty & (key not in FEATURES)
    if wrong.any():
        row = int(np.argmax(wrong))
        found = "is empty" if empty[row] else f"has {values[row]:g}"
        expected = f"{quantity.lowest:g} to {quantity.highest:g} ({quantity.unit})"
        raise InputError(f"{cells.place(row, name)} {found}. Give a value from {expected}.")


def _check_names(cells: Cells, column: str, names: Any) -> None:
    seen = set()
    for row, name in enumerate(names):
        if not _SAFE_NAME.fullmatch(name):
            raise InputError(
                f"{cells.place(row, column)}: {name!r} can't name a folder. "
                'Use up to 100 characters, without / \\ : * ? " < > | and without a point at either end.'
            )
        if name.lower() in seen:
            raise InputError(f"{cells.place(row, column)}: the case '{name}' occurs twice. Give each its own name.")
        seen.add(name.lower())
