"""A farm's SCADA, read once in blocks: its sensors are checked, and its sound rows are stored by turbine."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from monopile_loads.arrays import Array
from monopile_loads.constants import WINDOW_SECONDS
from monopile_loads.errors import InputError
from monopile_loads.output.progress import progress
from monopile_loads.output.wording import listed
from monopile_loads.reading.formats import rows_in
from monopile_loads.reading.frames import Origin
from monopile_loads.table.assumptions import has_loads, warn_of_assumptions
from monopile_loads.table.columns import (
    ACCELERATION_FORMS,
    BEAM,
    INPUTS,
    STRUCTURE,
    TURBINE,
    is_load,
    is_moment,
    plain_load,
)
from monopile_loads.table.info import TableInfo, info_of
from monopile_loads.table.storage import iter_tables
from monopile_loads.table.stored_warnings import repeat_warnings
from monopile_loads.threads import read_ahead
from surrogate.life.binning import WIND
from surrogate.life.damage import NOT_IN_DOMAIN
from surrogate.life.farm.left_out import LeftOut
from surrogate.life.farm.store import RowStore
from surrogate.life.screening import Exclusion, flagged
from surrogate.model.findings import Finding
from surrogate.model.input_check import InputCheck
from surrogate.model.inputs import in_own_terms, naming_for, take_inputs
from surrogate.model.model import Model

_EXACT = ("time", "state", "weight", "yaw", "wind_direction", WIND)


class Gathered(NamedTuple):
    """What holds for all the rows that went into the store."""

    start: float
    end: float
    """In s since 1970: the first row's start, and the last one's end."""
    left_out: LeftOut
    findings: list[Finding]
    """What is wrong with the turbines' sensors and foundations."""
    info: TableInfo | None
    """Of the tables that have loads of their own."""
    predicted: bool
    """Whether an emulator gave those."""


def gather(
    model: Model | None, scada: Sequence[Origin], turbines: pd.DataFrame, further: Collection[str], store: RowStore
) -> Gathered:
    """The store gets the conditions, the `further` columns, and the emulator's inputs or else the tables' loads."""
    left_out, ends, check, info, predicted = LeftOut(), [], InputCheck(model), None, False
    inputs = {*INPUTS, *ACCELERATION_FORMS, *(model.domain.ranges if model else ())} - set(fixed_columns(turbines))
    blocks = ((str(origin), block) for origin in scada for block in iter_tables(origin))
    with progress("Reading", sum(map(rows_in, scada))) as advance:
        for source, (rows, turbine) in read_ahead(
            (name, _with_structures(each, turbines, name)) for name, each in blocks
        ):
            advance(len(rows))
            if model and len(rows):
                naming_for(model, rows := in_own_terms(model, rows, source), source)
                check.add(rows, source)  # with the flagged rows: cleaning takes a dead sensor for a frozen one
            if has_loads(rows):
                info = _agreeing(info, info_of(rows), source, strictly=not model)
                predicted |= "in_domain" in rows or any(str(name).endswith("_low") for name in rows)
            undated = Exclusion("without a time", rows["time"].isna().to_numpy(), ordinary=True)
            if not (sound := left_out.keep(rows["structure"], [flagged(rows), undated])).any():
                continue
            if model:
                take_inputs(model, rows[:: len(rows) // 20_000 + 1] if sound.all() else rows[sound], source)
            else:
                repeat_warnings(rows)
            kept = _kept(rows, inputs, further, with_loads=not model)
            kept, turbine = (kept, turbine) if sound.all() else (kept[sound], turbine[sound])
            ends += [kept["time"].min().timestamp(), kept["time"].max().timestamp() + WINDOW_SECONDS]
            store.add(kept, turbine)
    return Gathered(min(ends, default=0.0), max(ends, default=0.0), left_out, check.findings(), info, predicted)


def _agreeing(earlier: TableInfo | None, info: TableInfo, source: str, strictly: bool) -> TableInfo:
    if strictly:
        warn_of_assumptions(info.model_dump(), source, in_memory=False)
        for key in ("wohler_exponent", "reference_cycles"):
            if earlier and getattr(earlier, key) != getattr(info, key):
                raise InputError(f"{source} has another {key} than the tables before it. Assess them separately.")
    return earlier if earlier and (earlier.emulator_error or 0) >= (info.emulator_error or 0) else info


def _kept(rows: pd.DataFrame, inputs: Collection[str], further: Collection[str], with_loads: bool) -> pd.DataFrame:
    """Files may differ in their columns, so those with a default get it here. Inputs take single precision."""
    kept = {name: rows[name].astype(np.float32) for name in rows if name in inputs and rows[name].dtype.kind == "f"}
    kept |= {name: rows[name] for name in (*_EXACT, *further) if name in rows}
    if with_loads:
        own = [name for name in map(str, rows) if (is_load(name) or is_moment(name)) and name == plain_load(name)]
        kept |= {name: rows[name] for name in own}
        kept["in_domain"] = (
            ~rows["in_domain"].astype(str).str.lower().isin(NOT_IN_DOMAIN) if "in_domain" in rows else True
        )
    return pd.DataFrame(kept | {"weight": rows.get("weight", 1.0), "state": rows.get("state", "")}, copy=False)


def _with_structures(rows: pd.DataFrame, turbines: pd.DataFrame, source: str) -> tuple[pd.DataFrame, Array]:
    """The rows with their turbines' structures, and each row's place in the table of turbines."""
    if "structure" not in rows and len(turbines) == 1:
        rows = rows.assign(structure=turbines.index[0])
    if lacking := [name for name in ("structure", "time") if name not in rows]:
        raise InputError(
            f"{source} lacks the column {listed(lacking)}. `surrogate ingest` makes such a table of an export."
        )
    codes, names = pd.factorize(rows["structure"], use_na_sentinel=False)
    turbine = turbines.index.get_indexer(names)[codes]
    if (turbine < 0).any():  # a turbine that the table lacks matters only if it has a row that would count
        kept = (turbine >= 0) | (~flagged(rows).rows & rows["time"].notna().to_numpy())
        rows, turbine = rows[kept].reset_index(drop=True), turbine[kept]
    if (turbine < 0).any():
        raise InputError(
            f"{source} has the turbine {listed(rows['structure'][turbine < 0].unique())}, which the table of turbines "
            f"lacks. Its turbines are: {listed(turbines.index)}."
        )
    stated = {}
    for name in _described(turbines):
        # A block of one turbine, as in an export with a file for each, needs no room for these.
        own = np.broadcast_to(turbines[name].to_numpy()[turbine[:1] if len(names) == 1 else turbine], len(rows))
        stated[name] = np.where(np.isnan(own), rows[name], own) if name in rows else own
    joined = pd.concat([rows.drop(columns=list(stated), errors="ignore"), pd.DataFrame(stated, copy=False)], axis=1)
    joined.attrs = rows.attrs
    return joined, turbine


def _described(turbines: pd.DataFrame) -> list[str]:
    return [name for name in (*STRUCTURE, *TURBINE, *BEAM) if name in turbines]


def fixed_columns(turbines: pd.DataFrame) -> list[str]:
    """The emulator's inputs that the table of turbines gives for every turbine, and that need not be stored."""
    return [name for name in _described(turbines) if turbines[name].notna().all()]
