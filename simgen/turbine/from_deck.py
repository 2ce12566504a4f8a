"""Take the rotor, nacelle and controller out of a user's deck of OpenFAST 3, 4 or 5."""

import io
import re
from pathlib import Path
from typing import Any

from monopile_loads.errors import InputError, log
from monopile_loads.reading.text import read_text
from simgen.turbine import rosco
from simgen.turbine.model import Controller, Turbine
from simgen.turbine.older_decks import FILE_LIMIT_MB, read_older_deck
from simgen.turbine.openfast_io import fixed_settings, private_module

# What we can't carry over: module, key, the values that we can, and the remedy.
_REQUIRED = (
    ("Fst", "NRotors", (1,), "Only one rotor is supported."),
    ("Fst", "MHK", (0,), "Only wind turbines are supported."),
    ("Fst", "CompElast", (1, 2), "Set it to 1, for ElastoDyn's blades."),
    ("Fst", "CompAero", (2,), "Set it to 2, for AeroDyn."),
    ("Fst", "CompServo", (1,), "Set it to 1: the turbine needs its controller."),
    ("ElastoDyn", "NumBl", (3,), "Only three blades are supported."),
    ("ElastoDyn", "Furling", (False,), "Furling is not supported."),
    ("AeroDyn", "Wake_Mod", (1,), "Set it to 1, for blade-element momentum."),
    ("AeroDyn", "TFinAero", (False,), "A tail fin is not supported."),
    ("AeroDyn", "AFTabMod", (1,), "Set it to 1: one polar per airfoil is supported."),
    ("ServoDyn", "PCMode", (5,), "Set it to 5: the controller must be a Bladed-style library."),
    ("ServoDyn", "VSContrl", (5,), "Set it to 5: the controller must be a Bladed-style library."),
    ("ServoDyn", "NumBStC", (0,), "Dampers in the blades are not supported."),
    ("ServoDyn", "NumNStC", (0,), "Dampers in the nacelle are not supported: put their effect into zeta1."),
)
_DROPPED = re.compile(r"BldNd_|af_|ac$|OLAF$|AFNames|NumAFfiles|ADBlFile|BldFile|TwrFile|DLL_(FileName|InFile)|InCol_")


class _Opened(io.StringIO):
    """A deck's file that knows its line, and ends the reader's endless wait for more lines at its end."""

    def __init__(self, path: Path) -> None:
        super().__init__(read_text(path, FILE_LIMIT_MB))
        self.path, self.number, self.reads_past_end = path, 0, 0

    def readline(self, size: int = -1) -> str:  # type: ignore[override]
        line = super().readline(size)
        self.number += bool(line)
        self.reads_past_end += not line
        if self.reads_past_end > 100:
            raise EOFError
        return line


def turbine_from_deck(path: Path) -> Turbine:
    deck = _read(path, _is_version_5(path))
    if deck["Fst"]["CompElast"] == 2:
        log.warning(
            "%s: its blades are BeamDyn's, and those of its ElastoDyn file are used. They don't twist, so the thrust "
            "and the pitch may differ from the deck's own.",
            path,
        )
    aero, servo = deck["AeroDyn"], deck["ServoDyn"]
    if servo["NumTStC"] or servo["NumSStC"]:
        log.warning(
            "%s: the tower and the substructure are replaced, so their dampers are left out. Include their effect in "
            "zeta1.",
            path,
        )
    if not aero["NumTwrNds"]:
        raise InputError(f"{path}: AeroDyn lists no tower nodes. Give some: they set the top's diameter and the drag.")

    def own(module: str) -> dict[str, Any]:
        fixed = fixed_settings()[module]
        return {key: value for key, value in deck[module].items() if key not in fixed and not _DROPPED.match(key)}

    # Shape coordinates serve only pictures and acoustics, and Cpmin only cavitation.
    airfoils = [{k: v for k, v in tables[0].items() if k not in ("NumCoords", "Cpmin")} for tables in aero["af_data"]]
    for airfoil in airfoils:
        airfoil["Cm"] = [value or 0.0 for value in airfoil["Cm"]]
    return Turbine(
        name=path.stem,
        tower_top_diameter=aero["TwrDiam"][-1],
        tower_drag_coefficient=aero["TwrCd"][-1],
        mechanics=own("ElastoDyn"),
        blade_structure=deck["ElastoDynBlade"],
        aerodynamics=own("AeroDyn"),
        blade_shape=deck["AeroDynBlade"],
        airfoils=airfoils,
        servo=own("ServoDyn"),
        controller=_controller(Path(servo["DLL_InFile"]), Path(servo["DLL_FileName"])),
    )


def _is_version_5(path: Path) -> bool:
    words = set(re.findall(r"\w+", read_text(path, FILE_LIMIT_MB).lower()))
    if "compelast" not in words:
        raise InputError(f"{path} is not an OpenFAST main file (it may be of FAST 7). Give the deck's .fst file.")
    if "calcsteady" not in words:
        raise InputError(
            f"{path} is a deck of OpenFAST 2.3 or older, and version 3, 4 or 5 is needed. "
            "Update it by the 'API changes between versions' page of OpenFAST's manual."
        )
    return words >= {"nrotors", "modcoupling", "compsoil"}  # a title line says nothing reliable


def _read(path: Path, version_5: bool) -> dict[str, Any]:
    """The turbine's modules alone: those of the support structure are replaced, so they may be absent or outdated."""
    opened: list[_Opened] = []

    def open_text(name: str, mode: str = "r") -> _Opened:
        opened.append(_Opened(Path(str(name).replace("\\", "/"))))
        return opened[-1]

    module = private_module("FAST_reader")
    module.open = open_text  # type: ignore[attr-defined]
    reader = module.InputReader_OpenFAST()
    reader.FAST_directory, reader.FAST_InputFile = str(path.resolve().parent), path.name
    reader.read_AeroDynCoord = reader.read_AeroDynOLAF = lambda *_: None
    deck = reader.fst_vt
    try:
        if version_5:
            _read_modules(reader, path)
        else:
            deck |= (older := read_older_deck(path))
            for name in older:
                _check_required(deck, name, path)
            reader.read_AeroDynPolar()
    except InputError:
        raise
    except (ValueError, IndexError, KeyError, TypeError, EOFError, MemoryError, OverflowError):
        if not opened:
            raise InputError(
                f"{path}: its modules' files can't be read. Check that the deck runs in OpenFAST."
            ) from None
        file = next((file for file in reversed(opened) if not file.closed), opened[-1])
        cause = "the file ends too soon" if file.reads_past_end else "this is not what OpenFAST has here"
        raise InputError(f"{file.path}, line {file.number}: {cause}. Check that the deck runs in OpenFAST.") from None
    for key in ("ElastoDynBlade", "AeroDynBlade"):
        if isinstance(deck[key], list):
            if any(blade != deck[key][0] for blade in deck[key]):
                raise InputError(f"{path}: the three blades differ ({key}). Only identical blades are supported.")
            deck[key] = deck[key][0]
    _check_numbers(deck, path)
    return deck


def _read_modules(reader: Any, path: Path) -> None:
    deck = reader.fst_vt
    reader.read_MainInput()
    _check_required(deck, "Fst", path)
    for key in ("EDFile", "AeroFile", "ServoFile"):
        deck["Fst"][key] = deck["Fst"][key].replace("\\", "/")
        deck["Fst"][f"{key}_path"] = str(Path(deck["Fst"][key]).parent)
    elastodyn = path.parent / deck["Fst"]["EDFile"]
    reader.read_ElastoDyn(elastodyn)
    _check_required(deck, "ElastoDyn", elastodyn)
    for blade in range(3):
        reader.read_ElastoDynBlade(elastodyn.parent / deck["ElastoDyn"][f"BldFile{blade + 1}"], blade)
    reader.read_AeroDyn()
    _check_required(deck, "AeroDyn", path.parent / deck["Fst"]["AeroFile"])
    reader.read_ServoDyn()
    _check_required(deck, "ServoDyn", path.parent / deck["Fst"]["ServoFile"])


def _check_required(deck: dict[str, Any], module: str, path: Path) -> None:
    for owner, key, allowed, remedy in _REQUIRED:
        if owner == module and deck[module][key] not in allowed:
            raise InputError(f"{path}: {key} is {deck[module][key]}. {remedy}")
    if module == "Fst" and any(str(flag).lower().startswith("t") for flag in deck[module]["MirrorRotor"]):
        raise InputError(f"{path}: MirrorRotor is on. Only rotors that turn clockwise are supported.")


def _check_numbers(deck: dict[str, Any], path: Path) -> None:
    """The reader hands back as text whatever it can't read as a number."""
    for module in ("ElastoDyn", "ElastoDynBlade"):
        for key, value in deck[module].items():
            is_text = key in fixed_settings()["ElastoDyn"] or _DROPPED.match(key)
            if not is_text and any(isinstance(item, str) for item in (value if isinstance(value, list) else [value])):
                raise InputError(f"{path}: {key} of {module} is {value!r}, not a number. Decimals take a point.")


def _controller(input_file: Path, library: Path) -> Controller:
    input_file, library = (Path(str(path).replace("\\", "/")) for path in (input_file, library))
    text = read_text(input_file, FILE_LIMIT_MB)
    settings = rosco.parse_settings(text, input_file)
    if not settings and not library.is_file():
        raise InputError(f"{library} does not exist, and {input_file.name} is not ROSCO's. Correct DLL_FileName.")
    performance = {}
    if settings:
        performance = rosco.read_performance(input_file.parent / str(settings["PerfFileName"]).replace("\\", "/"))
    own_library = str(library.resolve()) if library.is_file() else None
    if settings and not own_library and (newer := rosco.upgraded(settings)) != settings:
        log.info("%s is of an earlier ROSCO. Its settings are carried over to ROSCO 2.10.", input_file)
        return Controller(settings=newer, performance=performance)
    return Controller(settings=settings, performance=performance, input_text=text, library=own_library)
