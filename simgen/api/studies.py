"""Starting a study, and planning it."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypedDict, Unpack

import pandas as pd

from monopile_loads.errors import InputError, argument
from monopile_loads.output.results import Result, plain_data
from monopile_loads.output.wording import size
from monopile_loads.reading.frames import as_origin
from simgen.api.options import check_keywords
from simgen.running.build import build_folder
from simgen.study.starting_files import write_example, write_study_file


@dataclass(frozen=True, repr=False)
class StartingFile(Result):
    """A commented file to edit."""

    path: Path
    _next: str

    def _blocks(self) -> list[str]:
        return [f"Wrote {self.path}. Edit it, and then {self._next}."]

    def to_dict(self) -> dict[str, Any]:
        """Return the `path`."""
        return {"path": str(self.path)}


def init(
    file: str | Path, *, turbine: str | Path | None = None, site: bool = False, datasheet: bool = False
) -> StartingFile:
    """Write a study file with every setting at its default, or a site file or a datasheet to edit.

    Parameters
    ----------
    file : str or Path
        The file to write. It must not exist.
    turbine : str or Path, optional
        A shipped turbine's name, "any", a datasheet, or the .fst file of an OpenFAST deck. By default nrel5mw.
    site : bool
        Write a commented site file instead.
    datasheet : bool
        Write a commented datasheet of a turbine instead.

    Returns
    -------
    StartingFile
        The `path` written.

    Examples
    --------
    >>> import simgen
    >>> "turbine: iea15mw" in simgen.init("runs/study.yaml", turbine="iea15mw").path.read_text("utf-8")
    True
    """
    if site and datasheet:
        raise InputError(f"Give one of {argument('site', True)} and {argument('datasheet', True)}.")
    if site or datasheet:
        write_example(Path(file), "site" if site else "datasheet", turbine)
        return StartingFile(Path(file), f"run `simgen modes {file}`" if site else "name it as a site file's turbine")
    write_study_file(Path(file), turbine)
    return StartingFile(Path(file), f"run `simgen build {file} --out DIR`")


class StudySettings(TypedDict, total=False):
    """The keys of a study file that `build` can override."""

    turbine: str | Path | None
    engine: str | None
    structures: int | None
    cases: int | None
    seed: int | None
    wide: bool | None
    plain: bool | None
    detailed_share: float | None
    levels: Sequence[str | float] | None
    profile: bool | None


@dataclass(frozen=True, repr=False)
class PlannedRun(Result):
    """A run folder whose cases are planned."""

    folder: Path
    turbine: str
    structures: int
    cases: int
    replaced: int | None
    """Draws of structures that could not be tuned. None for a given site."""
    kept: int
    """Cases that were already done in the folder."""
    core_hours: float
    """Expected, of the cases that are not done."""
    disk_bytes: float
    series_bytes: float
    """What keeping the series would add."""
    assumed: list[str]
    """What a datasheet's turbine has beyond its datasheet."""
    _cases: pd.DataFrame

    def _blocks(self) -> list[str]:
        lines = [f"Planned {self.cases:,} cases on {self.structures:,} structures of {self.turbine} in {self.folder}."]
        if self.replaced is not None:
            lines.append(f"{self.replaced:,} draws could not be tuned within physical bounds, and were replaced.")
        if self.assumed:
            lines += [f"Assumed for {self.turbine}:", *(f"  {sentence}" for sentence in self.assumed)]
        if self.kept:
            lines.append(f"{self.kept:,} cases are done already, and were kept.")
        hours = format(self.core_hours, ",.0f" if self.core_hours >= 10 else ".2g")
        series = f"{argument('keep_series', True)} adds {size(self.series_bytes)}"
        return [*lines, f"Expect about {hours} core-hours and {size(self.disk_bytes)} of disk; {series}."]

    def to_dict(self) -> dict[str, Any]:
        """Return the counts and the expected cost, under the attributes' names."""
        figures = {name: value for name, value in vars(self).items() if not name.startswith("_")}
        return dict(plain_data(figures | {"folder": str(self.folder)}))

    def to_frame(self) -> pd.DataFrame:
        """Return a row for each case, with the columns of `cases.csv`."""
        return self._cases.copy()


def build(
    study: str | Path | None = None,
    *,
    out: str | Path,
    site: str | Path | None = None,
    conditions: str | Path | pd.DataFrame | None = None,
    overwrite: bool = False,
    **settings: Unpack[StudySettings],
) -> PlannedRun:
    """Plan a study: sample its structures and cases, and estimate their cost. Nothing is simulated.

    Parameters
    ----------
    study : str or Path, optional
        A study file. Without one, the study is that which `init` writes, with real operation, wakes and seas.
    out : str or Path
        The run folder to write.
    site : str or Path, optional
        One detailed design instead of sampled structures.
    conditions : str, Path or DataFrame, optional
        Given cases instead of sampled ones, with at least `wind_speed` (m/s), `turbulence_intensity` (a fraction),
        `hs` (m) and `tp` (s).
    overwrite : bool
        Discard the results that the folder holds.
    **settings : optional
        These override the study file's keys of the same names: `turbine` (as `init` takes it), `engine` ("builtin"
        or "openfast"), `structures` and `cases` (how many), `seed`, `wide` (add the wider statistics), `plain` (only
        production and idling, in free wind and long-crested waves), `detailed_share` (of the structures, which get
        cans and layered soil), `levels` (in m above LAT, at which the table also gets the loads), and `profile` (add
        what an emulator needs to give the loads at any level).

    Returns
    -------
    PlannedRun
        The `folder`, its counts and its expected cost. `to_frame()` gives the cases.

    Examples
    --------
    >>> import simgen
    >>> planned = simgen.build(out="runs/ten", structures=2, cases=10, seed=3)
    >>> planned.to_frame()["structure"].value_counts().tolist()
    [5, 5]
    """
    check_keywords(settings, StudySettings.__annotations__)
    study_file, site_file = (Path(path) if path else None for path in (study, site))
    flags: dict[str, Any] = dict(settings)
    given = None if conditions is None else as_origin(conditions, "The table of conditions")
    plan, replaced, kept, cost = build_folder(study_file, Path(out), site_file, given, overwrite, **flags)
    return PlannedRun(
        folder=Path(out),
        turbine=plan.turbine.name,
        structures=len(plan.sites),
        cases=len(plan.cases),
        replaced=None if site else replaced,
        kept=kept,
        core_hours=cost.core_seconds / 3600,
        disk_bytes=cost.disk_bytes,
        series_bytes=cost.series_bytes,
        assumed=plan.turbine.assumed,
        _cases=plan.cases,
    )
