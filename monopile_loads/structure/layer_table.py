"""A soil profile from a table, with a row for each layer and a site file's keys as its columns."""

import re
from pathlib import Path
from typing import Any

import numpy as np

from monopile_loads.errors import InputError, log
from monopile_loads.output.wording import listed
from monopile_loads.reading.formats import read_wanted
from monopile_loads.reading.headers import Wanted
from monopile_loads.reading.settings import parse, plain_key
from monopile_loads.reading.values import read_labels, read_numbers
from monopile_loads.structure.can_table import TABLE_LIMIT_MB
from monopile_loads.structure.soil import Layer

_PAIRS = {"undrained_strength": "kpa", "shear_modulus": "mpa", "stiffness": "n/m/m|n/m2|n/mperm|pa"}
_UNITS = {
    **{"top": "m", "bottom": "m", "unit_weight": "kn/m3", "friction_angle": "deg|degrees|°"},
    **dict.fromkeys(("kind", "relative_density", "strain_50"), "-|1"),
    **{name + end: unit for name, unit in _PAIRS.items() for end in ("", "_top", "_bottom")},
}


def _key(heading: object) -> str:
    return plain_key(re.sub(r"[(\[].*[)\]]", "", str(heading)))


def read_layers(path: Path) -> list[Layer]:
    cells = read_wanted(path, Wanted(set(_UNITS), mapped=True, key=_key, likely_sheet="soil|layer"), TABLE_LIMIT_MB)
    names = {_key(name): name for name in cells.columns if _key(name) in _UNITS}
    if not {"top", "bottom"} <= names.keys():
        raise InputError(f"{path} needs the layers' depths as top and bottom. It has: {listed(cells.columns, 12)}.")
    if unused := [name for name in cells.columns if name not in names.values()]:
        log.warning("%s: %s is not used.", path, listed(unused, 12))
    for key, name in names.items():
        for stated in (*re.findall(r"[(\[].*[)\]]", name), *(row.get(name, "") for row in cells.subheadings)):
            unit = re.sub(r"[\s^()\[\]]", "", stated.lower().replace("³", "3").replace("²", "2"))
            if unit and unit not in _UNITS[key].split("|"):
                raise InputError(
                    f"{path}, column '{name}' is in {stated}. Convert it to the unit of a site file's {key}."
                )
    numbers = read_numbers(cells, [name for key, name in names.items() if key != "kind"])
    kinds = read_labels(cells, names["kind"]) if "kind" in names else [""] * len(cells)
    layers = []
    for row, kind in enumerate(kinds):
        values: dict[str, Any] = {_key(name): own[row] for name, own in numbers.items() if np.isfinite(own[row])}
        for name in _PAIRS:
            if ends := [values.pop(name + end) for end in ("_top", "_bottom") if name + end in values]:
                values[name] = (ends[0], ends[-1])
        layers.append(parse(Layer, values | {"kind": kind or None}, cells.row_place(row)))
    return sorted(layers, key=lambda layer: layer.top)
