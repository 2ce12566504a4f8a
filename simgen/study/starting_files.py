"""Commented files to start from: a study that states every setting, and a site."""

import json
import re
from pathlib import Path
from typing import Any

from monopile_loads.errors import InputError, argument
from monopile_loads.output.writing import write_text
from monopile_loads.shipped import shipped
from simgen.study.settings import Study, new_study
from simgen.turbine.catalogue import SHIPPED_TURBINES

_SETTING = re.compile(r"(?P<indent> *)(?P<key>\w+):(?P<comment>  #.*)?")


def study_text(study: Study) -> str:
    values, lines = study.model_dump(mode="json"), []
    section: Any = values
    template = shipped("templates", "study.yaml").read_text("utf-8")
    for line in template.replace("{turbines}", ", ".join(SHIPPED_TURBINES)).splitlines():
        if found := _SETTING.fullmatch(line):
            value = (section if found["indent"] else values)[found["key"]]
            if isinstance(value, dict):
                section, line = value, f"\n{line}"
            else:
                # JSON is YAML too, and its quotes keep a path as text.
                text = (
                    value
                    if isinstance(value, str) and re.fullmatch(r"[a-zA-Z]\w*", value)
                    else json.dumps(value, ensure_ascii=False)
                )
                line = f"{found['indent']}{found['key']}: {text}".ljust(42 if found["comment"] else 0) + (
                    found["comment"] or ""
                )
        lines.append(line)
    return "\n".join(lines) + "\n"


def write_study_file(path: Path, turbine: str | Path | None, **sections: Any) -> None:
    _write_new(path, study_text(new_study(turbine=turbine)[0].model_copy(update=sections)))


def write_example(path: Path, kind: str, turbine: str | Path | None) -> None:
    """A site or a datasheet."""
    if turbine:
        raise InputError(f"The {kind} is a made-up example. Leave {argument('turbine')} out, and edit the file.")
    _write_new(path, shipped("templates", f"{kind}.yaml").read_text("utf-8"))


def _write_new(path: Path, text: str) -> None:
    if path.exists():
        raise InputError(f"{path} exists, and would be overwritten. Remove it, or choose another name.")
    write_text(path, text)
