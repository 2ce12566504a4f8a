"""A turbine as its maker's brochure states it."""

import re
from collections.abc import Mapping
from itertools import pairwise
from math import pi
from pathlib import Path
from typing import Annotated, Any, Self

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from monopile_loads.constants import AIR_DENSITY
from monopile_loads.errors import InputError
from monopile_loads.output.wording import listed
from monopile_loads.reading.checks import check_version
from monopile_loads.reading.formats import read_wanted
from monopile_loads.reading.headers import Wanted
from monopile_loads.reading.settings import Settings, parse, plain_keys, read_yaml, within
from monopile_loads.reading.values import read_numbers

FORMAT_VERSION = 1
CURVE_LIMIT_MB = 5
TIP_SPEED = (45.0, 130.0)  # m/s
SPECIFIC_POWER = (100.0, 800.0)  # W/m²
LARGEST_THRUST_COEFFICIENT = 2.0  # a curve that goes higher is in kN
_HEADINGS = {
    "power_curve": r"power|leistung|^p\b|\b[km]w\b",
    "thrust_curve": r"thrust|schub|\bc_?t\b",
    "wind": r"wind|speed|^[uv]\b|^ws\b|m/s",
}


def _as_speeds(value: Any) -> Any:
    return value if value is None or isinstance(value, list | tuple) else (None, value)


def _as_points(value: Any) -> Any:
    """Pairs, a mapping from wind speed to value, or two named lists."""
    if not isinstance(value, Mapping):
        return value
    if len(value) == 2 and all(isinstance(each, list) for each in value.values()):
        winds, values = sorted(value, key=lambda name: _curve_key(name) != "wind")
        if _curve_key(winds) != "wind" or len(value[winds]) != len(value[values]):
            raise ValueError("give a list named wind_speed, and one as long with the values")
        return list(zip(value[winds], value[values], strict=True))
    return list(value.items())


def _is_a_curve(points: list[tuple[float, float]]) -> list[tuple[float, float]]:
    points = sorted(points)
    for (wind, _), (following, _) in pairwise(points):
        if wind == following:
            raise ValueError(f"the wind speed {wind:g} is given twice")
    if points[0][0] < 0 or points[-1][0] > 60:
        raise ValueError("each point is a wind speed in m/s, and then its value")
    return points


Curve = Annotated[
    list[tuple[float, float]],
    Field(min_length=4, max_length=2000),
    BeforeValidator(_as_points),
    AfterValidator(_is_a_curve),
]
Speed = Annotated[float, within(0, 45, "rpm of the rotor, not of the generator")]


class Datasheet(Settings):
    """`modes` needs only the rotor's diameter and the top mass."""

    format_version: int = FORMAT_VERSION
    name: str = ""
    rated_power: Annotated[float, within(300, 40_000, "kW, not MW or W")] | None = None
    rotor_diameter: Annotated[float, within(30, 400, "m")]
    rotor_speed: Annotated[tuple[Speed | None, Speed] | None, BeforeValidator(_as_speeds)] = None
    """The lowest and the rated one."""
    top_mass: Annotated[float, within(15, 4000, "t, not kg")]
    blade_mass: Annotated[float, within(1, 300, "t of one blade, not kg")] | None = None
    hub_offset: Annotated[float, within(0.5, 15, "m from the tower top up to the hub, not the hub's height")] | None = (
        None
    )
    cut_in: Annotated[float, within(2, 10, "m/s")] = 3.0
    cut_out: Annotated[float, within(15, 40, "m/s")] = 25.0
    storm_wind: Annotated[float, within(15, 40, "m/s")] | None = None
    """Where storm control begins to lower the power and the speed, until cut-out."""
    power_curve: Curve | None = None
    """In kW."""
    thrust_curve: Curve | None = None
    """As coefficients, or in kN."""

    @model_validator(mode="after")
    def _is_a_turbine(self) -> Self:
        if (
            self.rotor_speed
            and not TIP_SPEED[0] <= (tip := self.rotor_speed[1] * pi / 30 * self.radius) <= TIP_SPEED[1]
        ):
            raise ValueError(f"the tips would move at {tip:.0f} m/s. Give rotor_speed in rpm, as [lowest, rated]")
        if self.rotor_speed and (self.rotor_speed[0] or 0) > 0.9 * self.rotor_speed[1]:
            raise ValueError("give rotor_speed as [lowest, rated]. Only turbines of variable speed are modelled")
        if (
            self.rated_power
            and not SPECIFIC_POWER[0] <= (specific := 1000 * self.rated_power / self.area) <= SPECIFIC_POWER[1]
        ):
            raise ValueError(f"rated_power over the rotor's area is {specific:.0f} W/m². Is rotor_diameter the radius?")
        if self.blade_mass and 3 * self.blade_mass > 0.6 * self.top_mass:
            raise ValueError("three blades would be most of the top_mass. Give one blade's mass, and the whole top's")
        if self.storm_wind and self.storm_wind >= self.cut_out:
            raise ValueError("storm_wind must be below cut_out, where the turbine at last stops")
        if self.power_curve and self.rated_power:
            most = max(power for _, power in self.power_curve)
            if not 0.9 < most / self.rated_power < 1.1:
                raise ValueError(f"the power_curve reaches {most:g}, and rated_power is {self.rated_power:g} kW")
        if (thrust := self.thrust_coefficients) and not 0.4 < max(value for wind, value in thrust if wind > 5) < 1.3:
            raise ValueError("the thrust_curve must hold coefficients, or forces in kN")
        return self

    @property
    def radius(self) -> float:
        return self.rotor_diameter / 2

    @property
    def area(self) -> float:
        return pi * self.radius**2

    @property
    def thrust_coefficients(self) -> list[tuple[float, float]] | None:
        if not self.thrust_curve or max(value for _, value in self.thrust_curve) <= LARGEST_THRUST_COEFFICIENT:
            return self.thrust_curve
        return [(wind, 2000 * force / (AIR_DENSITY * self.area * wind**2)) for wind, force in self.thrust_curve if wind]


def _curve_key(heading: object) -> str:
    text = str(heading).strip().lower().replace("_", " ").replace("c t", "ct")
    if re.search(r"power.*coeff|\bcp\b", text):
        return ""
    return next((key for key, pattern in _HEADINGS.items() if re.search(pattern, text)), "")


def _read_curve(path: Path, key: str) -> list[tuple[float, float]]:
    cells = read_wanted(path, Wanted({"wind", key}, mapped=True, key=_curve_key), CURVE_LIMIT_MB)
    winds, values = ([name for name in cells.columns if _curve_key(name) == own] for own in ("wind", key))
    if key == "thrust_curve" and len(values) > 1:  # the force and the coefficient say the same
        values = [name for name in values if re.search(r"coeff|\bc_?t\b", name.lower())] or values
    if len(winds) != 1 or len(values) != 1:
        raise InputError(
            f"{path} needs one column of wind speeds and one of {key.removesuffix('_curve')}. "
            f"It has: {listed(cells.columns, 12)}."
        )
    heading = " ".join([values[0], *(row.get(values[0], "") for row in cells.subheadings)]).replace("_", " ")
    unit = re.search(r"\b([km]?)[wn]\b", heading.lower())
    points = np.column_stack(list(read_numbers(cells, [*winds, *values]).values()))
    points[:, 1] *= {"": 0.001, "k": 1.0, "m": 1000.0}[unit[1]] if unit else 1.0
    return [(wind, value) for wind, value in points[np.isfinite(points).all(axis=1)].tolist()]


def read_datasheet(path: Path) -> Datasheet:
    written, lines = read_yaml(path)
    values = plain_keys(written)
    check_version(path, values.get("format_version", FORMAT_VERSION), FORMAT_VERSION)
    for key in ("power_curve", "thrust_curve"):
        if isinstance(values.get(key), str):
            values[key] = _read_curve(path.parent / values[key], key)
    sheet = parse(Datasheet, values, path, lines)
    return sheet.model_copy(update={"name": " ".join(sheet.name.split()) or path.stem})
