"""Simulated rows: reduced series joined with their structures and conditions."""

import pandas as pd

from simgen.arrays import Series
from simgen.columns import SEA, STRUCTURE, fold_misalignment
from simgen.reduction import reduce_window
from simgen.study import Fatigue
from simgen.table import TableInfo, with_info


def reduce_case(series: Series, fatigue: Fatigue) -> dict[str, float]:
    exponents = list(dict.fromkeys([fatigue.wohler_exponent, *fatigue.further_exponents]))
    return reduce_window(series, exponents, fatigue.reference_cycles)


def simulated_table(
    cases: pd.DataFrame, structures: pd.DataFrame, reduced: pd.DataFrame, fatigue: Fatigue, turbine: str, engine: str
) -> pd.DataFrame:
    """One row per case. Seeds and simulation settings stay out: no operator knows them."""
    cases = cases.reset_index(drop=True)
    structure = structures.set_index("structure").loc[cases["structure"], list(STRUCTURE)].reset_index(drop=True)
    parts = [cases.filter(["case", "structure", "state"]), structure, cases.filter(list(SEA))]
    table = pd.concat([*parts, reduced.reset_index(drop=True), cases.filter(["weight"])], axis=1)
    if "wave_misalignment" in table:
        table["wave_misalignment"] = fold_misalignment(table["wave_misalignment"].to_numpy())
    numbers = fatigue.model_dump(include={"wohler_exponent", "reference_cycles"})
    return with_info(table, TableInfo(**numbers, turbine=turbine, engine=engine))
