"""ROSCO's input files: the settings (DISCON.IN) and the rotor performance table."""

import re
from pathlib import Path
from typing import Any

import numpy as np

from monopile_loads.errors import InputError
from monopile_loads.reading.text import read_text
from simgen.turbine.catalogue import DEFAULT_TURBINE
from simgen.turbine.model import Controller, shipped_turbine

PERFORMANCE_FILE = "performance.txt"
_COEFFICIENTS = ("power", "thrust", "torque")
_SETTING = re.compile(r"^\s*+(?P<value>\"[^\"]*+\"|'[^']*+'|[^!\s][^!]*+)\s*+!\s*+(?P<name>\w+)")
_WITHOUT_MARK = re.compile(r"\s*+[-+.\d][-+.\d\s,eE]*\s(?P<name>[A-Za-z]\w*)")
LARGEST_NUMBER = 1e30
# ROSCO reads these as lists, though the default turbine has only one value of each.
_LISTS = re.compile(
    r"F_Notch\w+|\w+_Ind|VS_K[PI]|WE_CP|SD_(Stage[TP]\w+|Max\w+Rate)|Fl_(Kp|U)|AWC_\w+|\w+_GroupIndex|Ind_\w+Control"
)
# The mode that switches a table on, the setting that gives its length, and its columns.
_TABLES = (
    ("PC_ControlMode", "PC_GS_n", ("PC_GS_angles", "PC_GS_KP", "PC_GS_KI")),
    ("PS_Mode", "PS_BldPitchMin_N", ("PS_WindSpeeds", "PS_BldPitchMin")),
    ("WE_Mode", "WE_FOPoles_N", ("WE_FOPoles_v", "WE_FOPoles")),
    ("F_GenSpdNotch_N", "F_NumNotchFilts", ("F_NotchFreqs", "F_NotchBetaNum", "F_NotchBetaDen")),
)
# Both engines start a case from these. Without its mode, the pitch controller's table would go unchecked.
_NEEDED = ("VS_MinOMSpd", "PC_RefSpd", "VS_TSRopt", "VS_GenEff", "VS_RtPwr", "PC_FinePit", "PS_Mode", "PC_ControlMode")
_POSITIVE = ("PC_RefSpd", "VS_GenEff", "VS_RtPwr", "WE_BladeRadius", "WE_GearboxRatio", "WE_Jtot", "F_LPFCornerFreq")


def parse_settings(text: str, path: Path) -> dict[str, Any]:
    """The `value ! Name` lines of a ROSCO input file, checked; empty for another controller's file."""
    lines = text.splitlines()
    found = [(number, match) for number, line in enumerate(lines, start=1) if (match := _SETTING.match(line))]
    if not {"pc_gs_kp", "perffilename"} <= {match["name"].lower() for _, match in found}:
        return {}
    usual = shipped_turbine(DEFAULT_TURBINE).controller.settings
    spelling = {name.lower(): name for name in usual}
    # ROSCO would read such lines, and we would take its default for them.
    for number, line in enumerate(lines, start=1):
        match = _SETTING.match(line) or _WITHOUT_MARK.match(line[:10_000])
        if match and (name := spelling.get(match["name"].lower())) and (name != match["name"] or "!" not in line):
            raise InputError(f"{path}, line {number}: write the value, then '! {name}' with these capitals.")
    settings = {match["name"]: _value(match["value"].strip()) for _, match in found}
    places = {match["name"]: f"{path}, line {number}: {match['name']}" for number, match in found}
    for name, value in settings.items():
        _check_value(name, value, usual.get(name), places[name])
    if lacking := [name for name in _NEEDED if name not in settings]:
        raise InputError(f"{path} lacks {lacking[0]}. Update it to ROSCO 2.10.")
    _check_tables(settings, places, path)
    return settings


def upgraded(settings: dict[str, Any]) -> dict[str, Any]:
    """The settings of ROSCO 2.6 or later as 2.10 holds them. Whatever came since is switched off."""
    if "SU_Mode" in settings or "F_VSRefSpdCornerFreq" in settings:
        return settings
    usual = shipped_turbine(DEFAULT_TURBINE).controller.settings
    newer = usual | {name: value for name, value in settings.items() if name in usual}
    newer["F_VSRefSpdCornerFreq"] = newer["F_WECornerFreq"]  # the speed goal came from the filtered wind
    if "VS_ConstPower" not in settings:  # the odd modes held the power, and the even ones the torque
        newer["VS_ControlMode"], newer["VS_ConstPower"] = 1 + newer["VS_ControlMode"] // 2, newer["VS_ControlMode"] % 2
    if kind := settings.get("F_NotchType"):
        numerator, denominator = settings["F_NotchBetaNumDen"]
        newer |= {"F_NumNotchFilts": 1, "F_NotchFreqs": settings["F_NotchCornerFreq"]}
        newer |= {"F_NotchBetaNum": numerator, "F_NotchBetaDen": denominator}
        for name, filtered in (("F_GenSpdNotch", kind in (1, 3)), ("F_TwrTopNotch", kind in (2, 3))):
            newer |= dict.fromkeys((f"{name}_N", f"{name}_Ind"), int(filtered))
    if newer["TD_Mode"] > 1:  # it also switched the exclusion zone on
        zone = {f"TRA_{name}": settings.get(f"Twr_{name}", 0.0) for name in ("ExclSpeed", "ExclBand")}
        newer |= zone | {
            "TD_Mode": newer["TD_Mode"] - 2,
            "TRA_Mode": 1,
            "TRA_RateLimit": newer["PC_RefSpd"] / newer["WE_GearboxRatio"] / 400,
        }
    if newer["SD_Mode"]:  # it knew only the shutdown at too high a pitch
        newer |= {"SD_EnablePitch": 1, "SD_PitchCornerFreq": settings.get("SD_CornerFreq", usual["SD_PitchCornerFreq"])}
    return newer | {"FA_KI": max(newer["FA_KI"], 0.0)}


def _check_value(name: str, value: Any, usual: Any, place: str) -> None:
    """`usual` is the default turbine's value of that setting, which tells its kind."""
    if usual is None or isinstance(usual, str):
        return
    if isinstance(value, str) or value == []:
        raise InputError(f"{place} is {str(value)[:40]!r}, not a number.")
    if isinstance(value, list) and not isinstance(usual, list) and not _LISTS.fullmatch(name):
        raise InputError(f"{place} takes one number, and has {len(value)}. Decimals take a point, not a comma.")
    if name in _POSITIVE and value <= 0:
        raise InputError(f"{place} is {value:g}. It must be above 0.")


def _check_tables(settings: dict[str, Any], places: dict[str, str], path: Path) -> None:
    for mode, length, columns in _TABLES:
        if not settings.get(mode) or (mode == "WE_Mode" and settings[mode] != 2):
            continue
        if lacking := [name for name in (length, *columns) if name not in settings]:
            raise InputError(f"{path} lacks {lacking[0]}, which {mode} {settings[mode]} needs. Add its line.")
        for name in columns:
            if (count := np.size(settings[name])) != settings[length]:
                raise InputError(
                    f"{places[name]} has {count} numbers, and {length} is {settings[length]}. "
                    "Make them agree, and write decimals with a point."
                )
    notches = range(1, np.size(settings.get("F_NotchFreqs", [])) + 1)
    if settings.get("F_GenSpdNotch_N") and not np.isin(settings.get("F_GenSpdNotch_Ind", 0), notches).all():
        raise InputError(f"{places['F_GenSpdNotch_N']} is on, but F_GenSpdNotch_Ind names no notch of F_NotchFreqs.")


def _number(word: str) -> float:
    """As Fortran writes it. What is not finite is no number here."""
    number = int(word) if re.fullmatch(r"[+-]?\d{1,18}", word) else float(word.lower().replace("d", "e"))
    if not abs(number) < LARGEST_NUMBER:
        raise ValueError(word)
    return number


def _value(text: str) -> Any:
    try:
        numbers = [_number(word) for word in text.replace(",", " ").split()]
    except ValueError:
        return text.strip("\"'")
    return numbers[0] if len(numbers) == 1 else numbers


def settings_text(controller: Controller, changes: dict[str, Any] | None = None) -> str:
    """The input file with `changes` made, pointing at the performance table beside it and logging nothing."""
    always = {"PerfFileName": PERFORMANCE_FILE, "LoggingLevel": 0} if controller.settings else {}
    changes = always | (changes or {})
    if controller.input_text is None:
        return "! ROSCO settings\n" + "".join(
            f"{_line(name, value)}\n" for name, value in (controller.settings | changes).items()
        )
    lines = controller.input_text.splitlines()
    for number, line in enumerate(lines):
        if (found := _SETTING.match(line)) and found["name"] in changes:
            lines[number] = _line(found["name"], changes[found["name"]])
    # ROSCO finds its settings by name, and a user's file may leave out those of the modes that it has off.
    lines += [_line(name, value) for name, value in changes.items() if name not in controller.settings]
    return "\n".join(lines) + "\n"


def _line(name: str, value: Any) -> str:
    text = f'"{value}"' if isinstance(value, str) else _row(value if isinstance(value, list) else [value])
    return f"{text:<20} ! {name} -"


def _row(numbers: list[float]) -> str:
    return " ".join(str(number) for number in numbers)


def read_performance(path: Path) -> dict[str, Any]:
    rows = []
    for number, line in enumerate(read_text(path, limit_mb=20).splitlines(), start=1):
        if line.strip() and not line.lstrip().startswith("#"):
            try:
                rows.append([float(_number(word)) for word in line.split()])
            except ValueError:
                raise InputError(f"{path}, line {number}: expected numbers of a rotor performance table.") from None
    pitch, ratios, body = (rows[0], rows[1], rows[3:]) if len(rows) > 3 else ([], [], [])
    if min(len(pitch), len(ratios)) < 2 or len(body) != 3 * len(ratios) or {len(row) for row in body} != {len(pitch)}:
        raise InputError(f"{path}: expected power, thrust and torque tables over pitch and tip-speed ratio.")
    if (np.diff(pitch) <= 0).any() or (np.diff(ratios) <= 0).any():
        raise InputError(f"{path}: its pitch angles and its tip-speed ratios must each ascend.")
    tables = np.reshape(body, (3, len(ratios), len(pitch)))
    return {"pitch": pitch, "tip_speed_ratio": ratios} | dict(zip(_COEFFICIENTS, tables.tolist(), strict=True))


def performance_text(performance: dict[str, Any]) -> str:
    """The table in the layout that ROSCO reads by counting lines."""
    lines = ["# Rotor performance", "#", "", "# Pitch angle vector (deg)", _row(performance["pitch"])]
    lines += ["# TSR vector (-)", _row(performance["tip_speed_ratio"]), "# Wind speed (unused)", "0.0"]
    for name in _COEFFICIENTS:
        lines += ["", f"# {name.capitalize()} coefficient", "", *map(_row, performance[name]), ""]
    return "\n".join(lines) + "\n"
