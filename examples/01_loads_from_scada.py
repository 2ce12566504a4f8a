"""Loads from a shipped emulator for an operator's SCADA: by command, and then in Python."""

from common import DATA, OUT, example_scada, run

import simgen
from surrogate import Emulator

scada, site = example_scada(), DATA / "A1.yaml"
run("surrogate", "predict", "nrel5mw-field", scada, "--structure", "A1", "--site", site, "--out", OUT / "loads.csv")

rows = simgen.read_table(scada).query("structure == 'A1'").assign(**simgen.modes(site))
loads = Emulator.load("nrel5mw-field").predict(rows, targets=["dem_fa", "dem_ss"])
print(loads.set_index(rows["time"]).round())
