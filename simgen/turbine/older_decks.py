"""The turbine of an OpenFAST 3 or 4 deck, as version 5 holds it.

openfast-io reads version 5 alone, by each line's place. Here the settings are found by their names, and those that
version 5 renamed or added are made from them.
"""

import re
from pathlib import Path
from typing import Any

from monopile_loads.errors import InputError
from monopile_loads.reading.text import read_text
from simgen.turbine.catalogue import DEFAULT_TURBINE
from simgen.turbine.model import shipped_turbine

FILE_LIMIT_MB = 20
_WORDS = re.compile(r'"[^"]*"|[^\s,]+')
# Settings that older decks lack, and whose values in the default turbine change nothing.
_ADDED = re.compile(
    r"PitchDOF|PBrIner|BlPIner|HubIner_Teeter|M_|sig_v|OmgCut|Pit(Neut|Spr|Damp)|AfC_|Gen(Spd|Trq)_TLU|NacelleDrag|BEM_Mod"
    r"|SkewMomCorr|SectAvg|IntegrationMethod|UA(Start|End)Rad|Vol(Hub|Nac)|HubCenBx|Nac(CenB|Area|Cd|DragAC)"
)
_MODE_SHAPES = ("BldFl1Sh", "BldFl2Sh", "BldEdgSh")
_BLADE_COLUMNS = ("BlFract", "StrcTwst", "BMassDen", "FlpStff", "EdgStff")
_SHAPE_COLUMNS = ("BlSpn", "BlCrvAC", "BlSwpAC", "BlCrvAng", "BlTwist", "BlChord", "BlAFID")


class _File:
    """Lines of 'value name - description', and tables under a row of names."""

    def __init__(self, path: Path) -> None:
        self.path, self._lines = (
            path,
            [_WORDS.findall(line[:2000]) for line in read_text(path, FILE_LIMIT_MB).splitlines()],
        )
        self._places: dict[str, tuple[int, int]] = {}
        for number, words in enumerate(self._lines[2:], start=2):
            name = next((n for n, word in enumerate(words) if n and not re.match(r"[-+.\d]", word)), 0)
            if name and not words[0].startswith(("--", "==", "!")):
                self._places.setdefault(_key(words[name]), (number, name))

    def __contains__(self, name: str) -> bool:
        return _key(name) in self._places

    def _place(self, name: str) -> tuple[int, int]:
        if name not in self:
            raise InputError(f"{self.path} has no line for {name}. Check that the deck runs in its own OpenFAST.")
        return self._places[_key(name)]

    def value(self, name: str, like: Any = 0.0) -> Any:
        """Of the kind of `like`. Where that is text, as 'default' is, a number will do too."""
        number, count = self._place(name)
        words = self._lines[number][:count]
        if isinstance(like, list):
            return words
        word = words[0].strip('"')
        if word.lower().strip(".") in ("true", "t", "false", "f"):
            return (bool if isinstance(like, bool | str) else int)(word.lower().strip(".").startswith("t"))
        if isinstance(like, str) and not re.fullmatch(r"[-+.\d]+([de][-+]?\d+)?", word, re.IGNORECASE):
            return word
        if count > 1:
            raise InputError(f"{self.path}, line {number + 1}: {name} takes one number. Decimals take a point.")
        found = self._number(word, number)
        return int(found) if isinstance(like, int) or (isinstance(like, str) and word.isdigit()) else found

    def _number(self, word: str, line: int) -> float:
        try:
            if abs(number := float(word.lower().replace("d", "e"))) < 1e30:
                return number
        except ValueError:
            pass
        raise InputError(f"{self.path}, line {line + 1}: '{word[:40]}' is not a number.")

    def values(self, usual: dict[str, Any]) -> dict[str, Any]:
        return {
            name: like if name not in self and _ADDED.match(name) else self.value(name, like)
            for name, like in usual.items()
        }

    def named_file(self, name: str, following: int = 0) -> Path:
        """The file that a setting names, or that stands so many lines below it."""
        words = self._lines[min(self._place(name)[0] + following, len(self._lines) - 1)] or [""]
        return self.path.parent / words[0].strip('"').replace("\\", "/")

    def table(self, names: tuple[str, ...], rows: int) -> dict[str, list[float]]:
        """The rows begin below the names and their units."""
        wanted = [_key(name) for name in names]
        for number, words in enumerate(self._lines):
            if set(wanted) <= set(headings := [_key(word) for word in words]) and headings[0] == wanted[0]:
                lines, columns = range(number + 2, number + 2 + rows), [headings.index(name) for name in wanted]
                if short := [n for n in lines if n >= len(self._lines) or len(self._lines[n]) <= max(columns)][:1]:
                    raise InputError(f"{self.path}, line {short[0] + 1}: the table of {names[0]} ends too soon.")
                return {
                    name: [self._number(self._lines[line][column], line) for line in lines]
                    for name, column in zip(names, columns, strict=True)
                }
        raise InputError(f"{self.path} has no table with the columns {', '.join(names)}.")


def _key(name: str) -> str:
    return re.sub(r"[()]", "", name).lower()


def read_older_deck(path: Path) -> dict[str, Any]:
    """By module, as openfast-io gives them, with `AFNames` in place of the airfoils."""
    main, usual = _File(path), shipped_turbine(DEFAULT_TURBINE)
    switches = {name: main.value(name, 0) for name in ("CompElast", "CompAero", "CompServo")}
    deck: dict[str, Any] = {
        "Fst": switches | {"NRotors": 1, "MHK": main.value("MHK", 0) if "MHK" in main else 0, "MirrorRotor": []}
    }
    if (switches["CompAero"], switches["CompServo"]) != (2, 1):  # which the caller refuses
        return deck
    elasto, aero, servo = (_File(main.named_file(name)) for name in ("EDFile", "AeroFile", "ServoFile"))
    deck["ElastoDyn"] = elasto.values(usual.mechanics) | {"Furling": elasto.value("Furling", False)}
    deck["ElastoDynBlade"] = [_blade(_File(elasto.named_file(f"BldFile{n}")), usual.blade_structure) for n in (1, 2, 3)]
    deck["AeroDynBlade"] = [_shape(_File(aero.named_file(f"ADBlFile{n}")), usual.blade_shape) for n in (1, 2, 3)]
    deck["AeroDyn"] = _aerodynamics(aero, usual.aerodynamics)
    dampers = {
        name: servo.value(name, 0) if name in servo else 0 for name in ("NumBStC", "NumNStC", "NumTStC", "NumSStC")
    }
    files = {name: str(servo.named_file(name)) for name in ("DLL_InFile", "DLL_FileName")}
    deck["ServoDyn"] = (
        servo.values(usual.servo) | dampers | files | {"DLL_NumTrq": 0, "GenSpd_TLU": [], "GenTrq_TLU": []}
    )
    return deck


def _blade(file: _File, usual: dict[str, Any]) -> dict[str, Any]:
    values = file.values({name: like for name, like in usual.items() if not isinstance(like, list)})
    shapes = {name: [file.value(f"{name}({power})") for power in range(2, 7)] for name in _MODE_SHAPES}
    return values | file.table(_BLADE_COLUMNS, values["NBlInpSt"]) | shapes


def _shape(file: _File, usual: dict[str, Any]) -> dict[str, Any]:
    columns = file.table(_SHAPE_COLUMNS, count := file.value("NumBlNds", 0))
    return {name: [0.0] * count for name in usual} | {"NumBlNds": count} | columns


def _aerodynamics(file: _File, usual: dict[str, Any]) -> dict[str, Any]:
    renamed: dict[str, Any] = {}
    if "WakeMod" in file:  # version 3
        wake, unsteady, skew = (file.value(name, 0) for name in ("WakeMod", "AFAeroMod", "SkewMod"))
        renamed = {
            "Wake_Mod": 1 if wake == 2 else wake,
            "DBEMT_Mod": file.value("DBEMT_Mod", 0) if wake == 2 else 0,
            "UA_Mod": file.value("UAMod", 0) if unsteady == 2 else 0,
            "AoA34": unsteady == 2,
            "Skew_Mod": int(skew > 1),
            "SkewRedistr_Mod": int(skew > 1),
            "SkewRedistrFactor": file.value("SkewModFactor", "default"),
        }
    values = file.values({name: like for name, like in usual.items() if name not in renamed}) | renamed
    names = ("InCol_Alfa", "InCol_Cl", "InCol_Cd", "InCol_Cm", "InCol_Cpmin", "NumAFfiles", "NumTwrNds")
    values |= {name: file.value(name, 0) for name in names}
    values["TFinAero"] = "TFinAero" in file and file.value("TFinAero", False)
    values["AFNames"] = [str(file.named_file("AFNames", line)) for line in range(min(values["NumAFfiles"], 1000))]
    return values | file.table(("TwrElev", "TwrDiam", "TwrCd"), values["NumTwrNds"])
