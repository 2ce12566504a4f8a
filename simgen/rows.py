"""Simulated rows: reduced series joined with their structures and conditions."""

import numpy as np
import pandas as pd

from simgen.arrays import Series
from simgen.columns import SEA, STRUCTURE, fold_misalignment
from simgen.engines import Case
from simgen.reduction import reduce_window
from simgen.sensors import SENSED_SEA, Sensors, sense_sea, sense_series
from simgen.study import Fatigue, Study
from simgen.table import TableInfo, with_info


def reduce_case(series: Series, fatigue: Fatigue) -> dict[str, float]:
    exponents = list(dict.fromkeys([fatigue.wohler_exponent, *fatigue.further_exponents]))
    return reduce_window(series, exponents, fatigue.reference_cycles)


def sensed_row(series: Series, case: Case, study: Study) -> dict[str, float]:
    """The case's row as the study's sensors see it. What ideal ones would have given is kept under `ideal_...`."""
    row = reduce_case(series, study.fatigue)
    if study.sensors == Sensors():
        return row
    generator = np.random.default_rng([case.wind_seed % 2**32, case.wave_seed % 2**32, 2])
    sea = {name: getattr(case, name) for name in SENSED_SEA}
    sensed = reduce_window(sense_series(series, study.sensors, generator), [], 1.0) | sense_sea(
        sea, study.sensors, generator
    )
    return row | sensed | {f"ideal_{name}": (row | sea)[name] for name in sensed}


def simulated_table(
    cases: pd.DataFrame, structures: pd.DataFrame, reduced: pd.DataFrame, fatigue: Fatigue, turbine: str, engine: str
) -> pd.DataFrame:
    """One row per case. Seeds and simulation settings stay out: no operator knows them."""
    cases = cases.reset_index(drop=True)
    structure = structures.set_index("structure").loc[cases["structure"], list(STRUCTURE)].reset_index(drop=True)
    parts = [
        cases.filter(["case", "structure", "state"]),
        structure,
        cases.filter([name for name in SEA if name not in reduced]),
    ]
    table = pd.concat([*parts, reduced.reset_index(drop=True), cases.filter(["weight"])], axis=1)
    if "wave_misalignment" in table:
        table["wave_misalignment"] = fold_misalignment(table["wave_misalignment"].to_numpy())
    numbers = fatigue.model_dump(include={"wohler_exponent", "reference_cycles"})
    return with_info(table, TableInfo(**numbers, turbine=turbine, engine=engine))
