"""Read measured files into a 10-minute table."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from monopile_loads.errors import InputError, argument, gathered_warnings, log
from monopile_loads.output.results import Result, plain_data
from monopile_loads.output.wording import listed
from monopile_loads.output.writing import check_writable, expand, refuse_overwriting
from monopile_loads.reading.frames import Origin, as_origin
from monopile_loads.table.storage import check_ending, write_table
from surrogate.api.thrust_model import ThrustModel
from surrogate.campaign.draft.writing import draft_map
from surrogate.campaign.ingest import ingest as read_campaign

Export: TypeAlias = str | Path | pd.DataFrame


@dataclass(frozen=True, repr=False, eq=False)
class Ingested(Result):
    """What `ingest` returns: the 10-minute table and what is doubtful in it, or else a draft of a column map.

    Attributes
    ----------
    draft : str or None
        The YAML of a first column map, if `ingest` was given none.
    """

    draft: str | None
    _table: pd.DataFrame | None = None
    _findings: dict[str, Any] | None = None
    _out: Path | None = None

    @property
    def table(self) -> pd.DataFrame:
        """The 10-minute table, in each turbine's order of time, with `state` and `flags`."""
        if self._table is None:
            raise InputError(
                f"Without a column map, only a draft of one was made. Edit it, and give it as {argument('column_map')}."
            )
        return self._table

    def to_frame(self) -> pd.DataFrame:
        """Return the 10-minute table."""
        return self.table

    def to_dict(self) -> dict[str, Any]:
        """Return `rows`, `states`, `flags`, `missing_windows`, `missing_values` and `warnings`, or the `draft`."""
        return dict(plain_data(self._findings or {"draft": self.draft}))

    def _blocks(self) -> Sequence[str]:
        if self._findings is None:
            return str(self.draft).splitlines()
        found = self._findings
        done = f"Wrote {found['rows']:,} rows to {self._out}" if self._out else f"Read {found['rows']:,} rows"
        return [
            f"{done}. Gaps between them hold {found['missing_windows']:,} windows.",
            *(
                f"{title}: {listed((f'{name} {count:,}' for name, count in found[key].items()), 20) or 'none'}."
                for title, key in (("States", "states"), ("Flags", "flags"), ("Empty cells", "missing_values"))
            ),
        ]


def ingest(
    files: Export | Iterable[Export] | Mapping[str, pd.DataFrame],
    column_map: str | Path | Mapping[str, Any] | None = None,
    *,
    out: str | Path | None = None,
    keep_cycles: str | Path | None = None,
    wide: bool = False,
    thrust: str | Path | ThrustModel | None = None,
) -> Ingested:
    """Read measured files into a 10-minute table, and flag what is doubtful. No row is dropped.

    Parameters
    ----------
    files : str, Path or DataFrame, or a list of them
        Exports of 10-minute statistics or raw series, as CSV, xlsx or Parquet. A file's name may hold ``*``.
        A dictionary of DataFrames gives each a name, which the map's patterns take for its file's name.
    column_map : str, Path or dict, optional
        A YAML file, or its contents, that says which column holds what, in which unit and time zone.
        Without one, the result has only a `draft` of a map, with ``?`` wherever the files leave a doubt.
    out : str or Path, optional
        A file to write the table to, ending in ``.parquet`` or ``.csv``.
    keep_cycles : str or Path, optional
        A Parquet file in which to keep the rainflow cycles and residues of the series, in kN·m.
    wide : bool
        Whether to add the wider statistics of 1 s SCADA and accelerometers.
    thrust : str, Path or ThrustModel, optional
        A thrust model, to add the wider statistics of the estimated thrust, in kN.

    Returns
    -------
    Ingested
        Its `table` is in the product's units (kW, m/s, deg, rpm, m/s², kN·m), with each window's start in UTC.

    Examples
    --------
    >>> import surrogate
    >>> files = ["examples/data/scada.csv", "examples/data/waves.csv"]
    >>> result = surrogate.ingest(files, "examples/data/map.yaml")
    >>> len(result.table), result.table["structure"].nunique()
    (2880, 8)
    >>> print(surrogate.ingest("examples/data/scada.csv").draft)
    # A draft for "scada.csv"...
    """
    origins = _origins(files)
    if column_map is None:
        draft = draft_map(origins)
        log.info("No table was written. Save this draft, edit it, and give it as %s.", argument("column_map"))
        return Ingested(draft)
    table_file, cycle_file = (Path(path) if path else None for path in (out, keep_cycles))
    if table_file:
        check_ending(table_file)
    if table_file and cycle_file and table_file.resolve() == cycle_file.resolve():
        raise InputError(f"{argument('out')} and {argument('keep_cycles')} name the same file. Give each its own.")
    for written in filter(None, (table_file, cycle_file)):
        refuse_overwriting(written, *(each for each in (*origins, column_map, thrust) if isinstance(each, str | Path)))
        check_writable(written)
    model = ThrustModel.load(thrust) if isinstance(thrust, str | Path) else thrust
    given_map = column_map if isinstance(column_map, Mapping) else Path(column_map)
    with gathered_warnings() as warnings:
        table, findings = read_campaign(origins, given_map, cycle_file, wide, model._network if model else None)
    if table_file:
        write_table(table, table_file)
    return Ingested(None, table, findings | {"warnings": warnings}, table_file)


def _origins(files: Export | Iterable[Export] | Mapping[str, pd.DataFrame]) -> list[Origin]:
    if isinstance(files, Mapping):
        given = [as_origin(each, str(name)) for name, each in files.items()]
    elif isinstance(files, str | pd.DataFrame) or not isinstance(files, Iterable):
        given = [as_origin(files)]
    else:
        given = [as_origin(each, f"DataFrame {number}") for number, each in enumerate(files, start=1)]
    origins: list[Origin] = []
    for each in given:
        origins += expand([each]) if isinstance(each, Path) else [each]
    if not origins:
        raise InputError("There is nothing to read. Give at least one file or DataFrame.")
    return origins
