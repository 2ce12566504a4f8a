"""The 10-minute table of OpenFAST outputs that were made elsewhere."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from simgen.conditions import read_conditions
from simgen.engines.openfast.outputs import read_window
from simgen.errors import InputError, log
from simgen.progress import progress
from simgen.rows import reduce_case, simulated_table, wide_row
from simgen.sensors import Sensors
from simgen.structure.properties import load_site, structure_columns
from simgen.study import Fatigue
from simgen.wording import listed


def post(outputs: Sequence[Path], site: Path, conditions: Path, fatigue: Fatigue, wide: bool = False) -> pd.DataFrame:
    """A row per output, in their order. Every faulty file is named before any table is made."""
    design, turbine = load_site(site)
    cases = read_conditions(conditions, required=["case"]).assign(structure=design.name)
    row_of = {name.lower(): row for row, name in enumerate(cases["case"])}
    faults, reduced = [], []
    sources: dict[int, Path] = {}
    with progress("Reducing outputs", len(outputs)) as advance:
        for path in outputs:
            try:
                window, row = read_window(path), row_of.get(path.stem.lower())
                if row is None:
                    raise InputError(f"{path}: no case '{path.stem}' in {conditions}. Add its row, or rename the file.")
                if row in sources:
                    raise InputError(f"{path} and {sources[row]} are the same case. Give one of them.")
                sources[row] = path
                reduced.append(
                    reduce_case(window, fatigue)
                    | (wide_row(window, Sensors(), np.random.default_rng(0)) if wide else {})
                )
            except InputError as error:
                faults.append(str(error))
            advance(1)
    if faults:
        raise InputError("\n".join(faults))
    if unused := cases["case"].drop(list(sources)).tolist():
        log.warning("%s: no output was given for %s.", conditions, listed(unused))
    structure = pd.DataFrame([{"structure": design.name} | structure_columns(design, turbine)])
    return simulated_table(
        cases.iloc[list(sources)], structure, pd.DataFrame(reduced), fatigue, turbine.name, "openfast"
    )
