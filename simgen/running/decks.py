"""A run folder's cases as OpenFAST decks that can be moved."""

import os
import shutil
from collections.abc import Sequence
from pathlib import Path

from monopile_loads.errors import InputError, argument, log
from monopile_loads.output.progress import progress
from monopile_loads.output.wording import listed
from simgen.engines.openfast.deck import case_deck, write_deck
from simgen.engines.openfast.programs import find_controller
from simgen.running.folder import load_plan

LIBRARY_FOLDER = Path("controller", "lib")


def write_decks(folder: Path, names: Sequence[str], out: Path) -> list[Path]:
    """A self-contained folder per case under `out`; all cases if none is named."""
    plan = load_plan(folder)
    cases = {case.case: case for case in plan.case_list()}
    if unknown := [name for name in names if name not in cases]:
        raise InputError(f"{folder} has no case {listed(unknown)}. Its cases are {listed(cases, 3)}.")
    targets = {name: out / name for name in names or cases}
    if taken := [target for target in targets.values() if target.exists()]:
        raise InputError(
            f"{listed(taken, 3)} exists, and would be overwritten. Remove it or choose another {argument('out')}."
        )
    try:
        library = find_controller(plan.study.openfast, plan.turbine)
        parts = _library_parts(library)
    except InputError as error:
        library, parts = Path("libdiscon.so"), {}
        log.warning("%s The decks expect it in %s.", error, LIBRARY_FOLDER)

    with progress("Writing decks", len(targets)) as advance:
        for name, target in targets.items():
            case, unfinished = cases[name], out / f".{name}.tmp"
            shutil.rmtree(unfinished, ignore_errors=True)
            named = (LIBRARY_FOLDER / library.name).as_posix()
            write_deck(case_deck(*plan.machine(case.structure), plan.site(case.structure), case, named), unfinished)
            for place, source in parts.items():
                _link_or_copy(source, unfinished / place, link=source.is_relative_to(out))
            unfinished.rename(target)
            parts = {place: target / place for place in parts}
            advance(1)
    return list(targets.values())


def _library_parts(library: Path) -> dict[Path, Path]:
    """The library by its place in a deck, with those that the `rosco` wheel's looks for two folders up."""
    bundled = library.parent.parent.parent / "rosco.libs"
    parts = {Path(bundled.name, path.name): path for path in bundled.glob("*")}
    return parts | {LIBRARY_FOLDER / library.name: library}


def _link_or_copy(source: Path, target: Path, link: bool) -> None:
    """Hard links let thousands of decks share one copy, and survive a move."""
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        (os.link if link else shutil.copy)(source, target)
    except OSError:
        shutil.copy(source, target)
