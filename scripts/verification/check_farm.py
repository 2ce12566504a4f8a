"""The shipped emulators on the farm of simulated_farm.py: calibrating on its leader, and ranking its turbines.

python scripts/verification/check_farm.py FOLDER
"""

import argparse
import logging
import sys
from pathlib import Path

import pandas as pd

import surrogate
from monopile_loads.table.storage import read_table, write_table
from scripts.release.pretrain import with_ideal_sensors
from scripts.verification.simulated_farm import LEADER, PLANTED
from surrogate.life.sectors import sector_squares
from surrogate.model.storage import load_model, locate
from surrogate.training.calibrate import calibrate
from surrogate.validation.validate import validate

LONG_TERM_LIMIT, LEAST_SPEARMAN = 3.0, 0.95


def long_term_errors(model, table):
    validation = validate(model, table, "the farm")
    by_turbine = validation.groupings["structure"]
    return pd.DataFrame(
        {
            target: {name: validation.scores(target, rows)["long_term_error"] for name, rows in by_turbine.items()}
            for target in ("dem_fa", "dem_ss")
        }
    ).drop(LEADER)


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("folder", type=Path)
arguments = parser.parse_args()
folder = arguments.folder
logging.disable()
farm, field = read_table(folder / "farm.parquet"), load_model(locate("nrel5mw-field"))
calibrated = calibrate(field, read_table(folder / "leader.parquet"), "the leader")[0]
errors = {"before": long_term_errors(field, farm), "after": long_term_errors(calibrated, farm)}
print("The other turbines' long-term errors, in %", pd.concat(errors, axis=1).round(1), sep="\n")
print(pd.concat(errors, axis=1).agg(["min", "median", "max"]).round(1))
passed = errors["after"].abs().max(axis=None) <= LONG_TERM_LIMIT

truth = {
    name: (sum(sector_squares(*rows[["dem_fa", "dem_ss", "wind_direction"]].to_numpy().T)) ** 1.75).mean(axis=0).max()
    for name, rows in farm.groupby("structure")
}
write_table(with_ideal_sensors(farm), folder / "ideal.parquet")
for name, scada in (("nrel5mw", "ideal.parquet"), ("nrel5mw-field", "farm.parquet")):
    weld = surrogate.Weld(diameter=6, thickness=0.036, log_a=13)
    turbines = surrogate.farm(name, folder / scada, folder / "turbines.csv", weld).to_frame().set_index("structure")
    spearman, flagged = turbines["damage_per_year"].corr(pd.Series(truth), "spearman"), turbines.query("outlier != ''")
    print(f"{name} on {scada}: Spearman {spearman:.3f}; flagged {flagged['outlier'].to_dict()}; planted {PLANTED}")
    passed &= spearman >= LEAST_SPEARMAN and PLANTED in flagged.index
sys.exit(not passed)
