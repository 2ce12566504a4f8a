"""A turbine without its support structure. Values keep OpenFAST's and ROSCO's names and units."""

import json
import math
from collections.abc import Callable
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict, model_serializer

from monopile_loads.errors import InputError
from monopile_loads.reading.checks import check_version
from monopile_loads.reading.settings import parse
from monopile_loads.reading.text import read_text
from monopile_loads.shipped import shipped
from monopile_loads.structure.datasheet import Datasheet
from simgen.turbine.catalogue import SHIPPED_TURBINES as SHIPPED_TURBINES

FORMAT_VERSION = 1


class Controller(BaseModel):
    """ROSCO's settings, or for a user's deck its own input file, whatever controller reads it."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    settings: dict[str, Any] = {}
    performance: dict[str, Any] = {}
    """`pitch` (deg), `tip_speed_ratio`, and `power`, `thrust` and `torque` coefficients with a row per ratio."""
    input_text: str | None = None
    library: str | None = None

    def numbers(self, key: str) -> list[float]:
        value = self.settings[key]
        return value if isinstance(value, list) else [value]


class Turbine(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    format_version: int = FORMAT_VERSION
    name: str
    tower_top_diameter: float
    tower_drag_coefficient: float
    mechanics: dict[str, Any]
    """ElastoDyn's rotor, drivetrain and nacelle."""
    blade_structure: dict[str, Any]
    aerodynamics: dict[str, Any]
    """AeroDyn's model choices."""
    blade_shape: dict[str, Any]
    airfoils: list[dict[str, Any]]
    servo: dict[str, Any]
    controller: Controller
    datasheet: Datasheet | None = None
    assumed: list[str] = []
    """In sentences, what it has beyond its datasheet."""

    @model_serializer(mode="wrap")
    def _without_empty_additions(self, dump: Callable[["Turbine"], dict[str, Any]]) -> dict[str, Any]:
        """A run folder knows its turbine by this text, which for a shipped one or a deck must not change."""
        return {key: value for key, value in dump(self).items() if value or key not in ("datasheet", "assumed")}

    def changed(self, parts: dict[str, Any]) -> "Turbine":
        """A copy with those fields, which keeps nothing that was worked out from the old ones."""
        return Turbine(**{name: getattr(self, name) for name in Turbine.model_fields} | parts)

    @property
    def rotor_radius(self) -> float:
        return float(self.mechanics["TipRad"])

    @cached_property
    def apex(self) -> tuple[float, float]:
        """The rotor's centre, in m downwind of and above the tower top."""
        tilt, overhang = math.radians(self.mechanics["ShftTilt"]), self.mechanics["OverHang"]
        return overhang * math.cos(tilt), self.mechanics["Twr2Shft"] + overhang * math.sin(tilt)

    @property
    def hub_offset(self) -> float:
        """Hub height above the tower top, to the millimetre."""
        return round(self.apex[1], 3)

    @property
    def rotor_speeds(self) -> tuple[float, float] | None:
        """The lowest and the rated one in rpm, where the controller's settings tell them."""
        settings, to_rpm = self.controller.settings, 30 / math.pi / self.mechanics["GBRatio"]
        return (settings["VS_MinOMSpd"] * to_rpm, settings["PC_RefSpd"] * to_rpm) if settings else None

    def to_json(self) -> str:
        """JSON with a line per setting, so that two turbines can be compared line by line."""
        return _lines(self.model_dump(), depth=0) + "\n"


def _lines(value: Any, depth: int) -> str:
    if isinstance(value, dict) and value:
        items = [f"{json.dumps(key)}: {_lines(item, depth + 1)}" for key, item in value.items()]
        brackets = "{}"
    elif isinstance(value, list) and value and isinstance(value[0], dict | list):
        items, brackets = [_lines(item, depth + 1) for item in value], "[]"
    else:
        return json.dumps(value, separators=(",", ":"))
    inside = ",\n".join(" " * (depth + 1) + item for item in items)
    return f"{brackets[0]}\n{inside}\n{' ' * depth}{brackets[1]}"


def read_turbine(path: Path) -> Turbine:
    try:
        values = json.loads(read_text(path, limit_mb=50))
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: the turbine's data is damaged. Build the run again.") from None
    turbine = parse(Turbine, values, path)
    check_version(path, turbine.format_version, FORMAT_VERSION)
    return turbine


@cache
def shipped_turbine(name: str) -> Turbine:
    return read_turbine(shipped("templates", f"{name}.json")).model_copy(update={"name": name})
