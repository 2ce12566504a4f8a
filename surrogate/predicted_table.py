"""A table with an emulator's predictions added to it."""

from pathlib import Path

import pandas as pd

import simgen
from simgen.columns import STRUCTURE
from simgen.errors import InputError, log
from simgen.progress import progress
from simgen.table import info_of, with_info
from simgen.wording import listed
from surrogate.model.model import Model
from surrogate.model.prediction import Trust, predict_rows


def site_columns(site: Path, turbine: str | None) -> dict[str, float]:
    """The structure's columns of a site file. `turbine` is the one that it must name."""
    values = simgen.modes(site)
    if turbine and str(values["turbine"]).lower() != turbine.lower():
        raise InputError(
            f"{site} is of the turbine {values['turbine']}, and the emulator of {turbine}. Use that turbine's emulator."
        )
    return {name: values[name] for name in STRUCTURE}


def with_site(table: pd.DataFrame, site: Path, turbine: str | None) -> pd.DataFrame:
    """The site's structure on every row."""
    columns = site_columns(site, turbine)
    if replaced := [name for name in STRUCTURE if name in table]:
        log.warning("The table's own %s give way to those of %s.", listed(replaced, 8), site)
    if "structure" in table and (count := table["structure"].nunique()) > 1:
        log.warning("All %d turbines of the table get the structure of %s.", count, site)
    return table.assign(**columns)


def predict_with_progress(model: Model, table: pd.DataFrame, source: str) -> tuple[pd.DataFrame, Trust]:
    with progress("Predicting", len(table)) as advance:
        loads, trust = predict_rows(model, table, source, advance=advance)
    for note in trust.notes():
        log.warning("%s", note)
    return loads, trust


def predicted_table(model: Model, table: pd.DataFrame, source: str) -> pd.DataFrame:
    """The rows, their order and their columns are kept; a DEM that the table had becomes `..._true`."""
    loads, _ = predict_with_progress(model, table, source)
    # In a table that was predicted before, the plain names hold those predictions and not the truth.
    true_names = {
        name: f"{name}_true"
        for name in loads
        if f"{name}_low" in loads and name in table and f"{name}_low" not in table
    }
    if taken := [name for name in true_names.values() if name in table]:
        raise InputError(f"{source} has {listed(taken)} already, which would be overwritten. Rename or remove it.")
    kept = table.rename(columns=true_names).drop(columns=loads.columns, errors="ignore")
    stated = info_of(loads).model_dump(exclude={"format_version", "turbine", "engine"})
    return with_info(pd.concat([kept, loads], axis=1), info_of(table).model_copy(update=stated))
