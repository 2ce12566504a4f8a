"""How the functions that train and use emulators take their tables, and check their outputs before long work."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from monopile_loads.errors import InputError, argument
from monopile_loads.output.writing import check_writable, expand, refuse_overwriting
from monopile_loads.reading.frames import as_origin
from monopile_loads.table.rows import of_structures
from monopile_loads.table.storage import as_table
from surrogate.model.model import Model
from surrogate.training.settings import as_names

SeriesFiles = str | Path | Iterable[str | Path]


class TableOptions(NamedTuple):
    """Which of a table's rows are wanted, and what the table doesn't state itself."""

    structures: str | Sequence[str] | None = None
    wohler_exponent: float | None = None
    reference_cycles: float | None = None
    site: str | Path | None = None
    turbines: str | Path | pd.DataFrame | None = None

    def read(
        self, table: str | Path | pd.DataFrame, turbine: str | None = None, name: str = "The table"
    ) -> tuple[pd.DataFrame, str]:
        """The rows, and what messages call them. `turbine` is the one that the site must name."""
        rows, source = as_table(
            table, name, wohler_exponent=self.wohler_exponent, reference_cycles=self.reference_cycles
        )
        if structures := as_names(self.structures, "structures"):
            rows = of_structures(rows, structures, source)
        if self.turbines is not None:
            from surrogate.api.wakes import placed_in_farm

            rows = placed_in_farm(rows, source, as_origin(self.turbines, "The table of turbines"), turbine)
        if self.site:
            from surrogate.campaign.sites import with_site

            rows = with_site(rows, Path(self.site), turbine)
        return rows, source


def gauged_model(model: Model, site: str | Path | None, rows: pd.DataFrame) -> Model:
    """With targets at the levels of the rows' own loads."""
    if not any("_at_" in str(name) for name in rows):  # spares loading the beam model
        return model
    from surrogate.campaign.sites import for_gauges

    return for_gauges(model, site, rows)


def checked_output(path: str | Path | None, *inputs: object) -> Path | None:
    """The file to write, if any. It may be none of those inputs that are files."""
    if path is None:
        return None
    refuse_overwriting(Path(path), *(Path(each) for each in inputs if isinstance(each, str | os.PathLike)))
    check_writable(Path(path))
    return Path(path)


def series_paths(series: SeriesFiles, hint: str = "") -> list[Path]:
    """One path or several, with their patterns expanded."""
    is_one = isinstance(series, str | pd.DataFrame) or not isinstance(series, Iterable)
    paths: list[Any] = [series] if is_one else list(series)  # type: ignore[arg-type]
    if not paths or not all(isinstance(path, str | os.PathLike) for path in paths):
        raise InputError(f"{argument('series')} takes the paths of files or run folders. {hint}".strip())
    return expand([Path(path) for path in paths])


def name_of(given: object, otherwise: str) -> str:
    """What a report's title calls an argument."""
    return Path(given).name if isinstance(given, str | os.PathLike) else otherwise
