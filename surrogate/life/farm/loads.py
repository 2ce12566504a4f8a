"""A farm's SCADA through an emulator, block by block, into the few columns that its lives need."""

from collections import Counter
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from monopile_loads.arrays import Array
from monopile_loads.constants import REFERENCE_CYCLES, WINDOW_SECONDS
from monopile_loads.errors import InputError, log
from monopile_loads.output.progress import progress
from monopile_loads.output.wording import listed
from monopile_loads.reading.formats import rows_in
from monopile_loads.reading.frames import Origin
from monopile_loads.table.columns import BEAM, STRUCTURE, TURBINE
from monopile_loads.table.storage import iter_tables
from monopile_loads.threads import read_ahead
from surrogate.life.binning import WIND
from surrogate.life.farm.breakdown import EXPLAINING
from surrogate.life.farm.left_out import LeftOut
from surrogate.life.farm.store import RowStore
from surrogate.life.screening import Exclusion, flagged, impossible_inputs
from surrogate.model.findings import Finding
from surrogate.model.input_check import InputCheck
from surrogate.model.inputs import in_own_terms, naming_for
from surrogate.model.model import Model, Target
from surrogate.model.prediction import Trust, predict_rows

_KEPT = ("time", "state", "weight", "yaw", "wind_direction", WIND, "diameter_lat")


class Predicted(NamedTuple):
    """What holds for all the rows that went into the store."""

    emulator_error: float
    seconds: float
    """From the first row's start to the last one's end."""
    left_out: LeftOut
    outside: Counter[str]
    """Rows outside the domain, by cause."""
    findings: list[Finding]
    """What is wrong with the turbines' sensors and foundations."""


def predict_farm(
    model: Model,
    scada: Sequence[Origin],
    turbines: pd.DataFrame,
    targets: list[Target],
    further: Collection[str],
    store: RowStore,
) -> Predicted:
    """The store gets the DEMs at the usual N_eq as `fa` and `ss`, `in_domain`, the conditions and `further` columns."""
    error, left_out, outside, ends = 0.0, LeftOut(), Counter[str](), []
    check, total, without, absent = InputCheck(model), sum(map(rows_in, scada)), Counter[str](), dict[str, None]()
    blocks = ((str(origin), block) for origin in scada for block in iter_tables(origin))
    with progress("Predicting", total) as advance:
        for source, (rows, turbine) in read_ahead(
            (name, _with_structures(each, turbines, name)) for name, each in blocks
        ):
            advance(len(rows))
            rows = in_own_terms(model, rows, source)
            check.add(rows, source)  # with the flagged rows: cleaning takes a dead sensor for a frozen one
            undated = Exclusion("without a time", rows["time"].isna().to_numpy(), ordinary=True)
            sound = left_out.keep(rows["structure"], [flagged(rows), undated])
            if not sound.all():
                rows, turbine = rows[sound].reset_index(drop=True), turbine[sound]
            if rows.empty:
                continue
            ends += [rows["time"].min(), rows["time"].max()]
            naming = naming_for(model, rows, source)
            names = [naming.columns[model.targets.index(target)] for target in targets]
            loads, trust = predict_rows(model, rows, source, names, check_inputs=False, whole_rows=total)
            error = max(error, trust.error)
            outside.update(trust.outside_because)
            without.update(trust.empty)
            absent |= dict.fromkeys(trust.left_out)

            cycles = (naming.reference_cycles / REFERENCE_CYCLES) ** (1 / targets[0].exponent)
            fa, ss = (cycles * loads[name].to_numpy(float) for name in names)
            kept = _conditions(rows, further).assign(fa=fa, ss=ss, in_domain=loads["in_domain"])
            impossible = impossible_inputs(rows, ~loads["in_domain"].to_numpy())
            lacking = [
                Exclusion(f"without {name}", np.isnan(fa) & ~np.isfinite(rows[name].to_numpy(float)), ordinary=True)
                for name in trust.missing_because
            ]
            sound = left_out.keep(
                rows["structure"], [*impossible, *lacking, Exclusion("without a load", ~np.isfinite(fa + ss))]
            )
            store.add(kept[sound], turbine[sound])
    for note in Trust(total, 0, {}, 0, {}, list(absent), dict(without.most_common()), []).notes():
        log.info("%s", note)  # as in `predict`: the intervals allow for it
    seconds = (max(ends) - min(ends)).total_seconds() + WINDOW_SECONDS if ends else 0.0
    return Predicted(error, seconds, left_out, outside, check.findings())


def _conditions(rows: pd.DataFrame, further: Collection[str]) -> pd.DataFrame:
    """Files may differ in their columns, so those with a default get it here."""
    kept = rows[[name for name in dict.fromkeys((*_KEPT, *EXPLAINING, *further)) if name in rows]]
    if {"wind_speed_std", WIND} <= set(rows):
        kept = kept.assign(turbulence=rows["wind_speed_std"] / rows[WIND].clip(lower=1))
    return kept.assign(weight=rows.get("weight", 1.0), state=rows.get("state", ""))


def _with_structures(rows: pd.DataFrame, turbines: pd.DataFrame, source: str) -> tuple[pd.DataFrame, Array]:
    """The rows with their turbines' structures, and each row's place in the table of turbines."""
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
            f"lacks. That has: {listed(turbines.index)}."
        )
    for name in {*STRUCTURE, *TURBINE, *BEAM} & set(turbines):
        stated = turbines[name].to_numpy()[turbine]
        rows[name] = np.where(np.isnan(stated), rows[name], stated) if name in rows else stated
    return rows, turbine
