"""Reading a site file with the tables that it names, and writing one."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import yaml

from monopile_loads.output.writing import write_text
from monopile_loads.reading.checks import check_version
from monopile_loads.reading.settings import parse, plain_keys, read_yaml
from monopile_loads.structure.can_table import CanTable, read_cans
from monopile_loads.structure.layer_table import read_layers
from monopile_loads.structure.site import FORMAT_VERSION, Segment, Site, is_turbine_file, resolve_turbine


def read_site(path: Path) -> Site:
    written, lines = read_yaml(path)
    values = plain_keys(written)
    if isinstance(version := values.get("format_version"), int):
        check_version(path, version, FORMAT_VERSION)
    piece = plain_keys(given) if isinstance(given := values.get("transition_piece"), Mapping) else None
    pile_parts = ["monopile"] + ["transition_piece"] * (piece is None)
    top = _read_stack(values, "monopile", pile_parts, path, None)
    if piece:
        # Only a flange places a transition piece by itself, and a skirt would make even that wrong.
        top = _read_stack(piece, "cans", ["transition_piece"], path, None)
        values["transition_piece"] = piece
    _read_stack(values, "tower", ["tower"], path, top)
    if isinstance(soil := values.get("soil"), Mapping) and isinstance(table := plain_keys(soil).get("layers"), str):
        values["soil"] = plain_keys(soil) | {"layers": read_layers(path.parent / table)}
    site = parse(Site, values, path, lines)
    check_version(path, site.format_version, FORMAT_VERSION)
    return site.model_copy(update={"turbine": resolve_turbine(site.turbine, path.parent)})


def _read_stack(values: dict[str, Any], key: str, parts: list[str], path: Path, stands_on: float | None) -> Any:
    """Put a table's cans in the place of its name, and return the stack's top if that is known."""
    given = values.get(key)
    if isinstance(given, str | Mapping):
        table = parse(CanTable, {"file": given} if isinstance(given, str) else given, f"{path}, {parts[0]}")
        values[key] = given = read_cans(table, path.parent, parts, stands_on)
    last = given[-1] if isinstance(given, list) and given else None
    top = last.top if isinstance(last, Segment) else plain_keys(last).get("top") if isinstance(last, Mapping) else None
    return top if isinstance(top, int | float) else None


def write_site(site: Site, comment: str, path: Path) -> None:
    """Whole, with the cans and layers of any tables that it was read from."""
    values = site.model_dump(mode="json", exclude_none=True) | {
        "soil": site.soil.model_dump(mode="json", exclude_none=True) if site.soil else "fixed"
    }
    if is_turbine_file(site.turbine) and Path(site.turbine).anchor == path.resolve().anchor:
        values["turbine"] = os.path.relpath(site.turbine, path.resolve().parent)
    text = yaml.safe_dump(values, sort_keys=False, default_flow_style=None, allow_unicode=True, width=120)
    write_text(path, f"# {comment}\n{text}")
