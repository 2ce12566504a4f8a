"""Whole cases in the OpenFAST that is installed, from the study to the table's row and beside the built-in engine."""

import numpy as np
import pytest
from conftest import command, needs_openfast

from monopile_loads.table.columns import LOADS, SCADA
from simgen import read_table
from simgen.turbine.model import SHIPPED_TURBINES

HEADER = "state,wind_speed,turbulence_intensity,shear_exponent,hs,tp,wave_misalignment\n"
# An idling rotor at twice the usual step is the cheapest whole case: under a minute.
QUICK = ("simulation: {lead_in: 20, grid_points: 7}\nopenfast: {time_step: 0.05}", "idling,12,0.12,0.1,2,6,40\n")
LONG = ("seed: 1", "production,8,0.12,0.1,1.2,5.5,20\nproduction,17,0.11,0.1,3,7.5,-50\nidling,28,0.1,0.1,6,10,10\n")


@needs_openfast
@pytest.mark.parametrize(
    ("turbine", "study", "cases"),
    [
        # CI has time for one turbine. The other's decks run there for a few seconds, in test_openfast_decks.py.
        pytest.param("iea15mw", *QUICK, id="quick-iea15mw"),
        pytest.param("nrel5mw", *QUICK, id="quick-nrel5mw", marks=pytest.mark.long),
        *(pytest.param(name, *LONG, id=f"long-{name}", marks=pytest.mark.long) for name in SHIPPED_TURBINES),
    ],
)
def test_a_deck_runs_to_its_row_and_the_built_in_engine_follows_it(write, tmp_path, turbine, study, cases):
    folder, flags = tmp_path / "run", ("--turbine", turbine, "--engine", "openfast", "--structures", 1)
    given = write("given.csv", HEADER + cases)
    command("simgen", "build", write("study.yaml", study), "--out", folder, "--conditions", given, *flags)
    command("simgen", "run", folder, "--keep-series")
    table = read_table(folder / "table.parquet")
    assert len(table) == cases.count("\n")
    assert np.isfinite(table[[*SCADA, *LOADS]]).all(axis=None)
    assert ((table["power_mean"] > 0) == (table["state"] == "production")).all()

    channels = command("simgen", "verify", folder, "--json").json()["channels"]
    assert {name: error for name in LOADS if not (error := channels[name]["median_error"]) < 5} == {}
    assert "data:image/png" in (folder / "verify/report.html").read_text("utf-8")
