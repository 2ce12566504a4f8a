"""Check an emulator against one turbine's strain gauges, and correct it.

The simulated accelerometers read 8 % high, which the check finds.
"""

from common import DATA, OUT, run

table, leader = OUT / "measured.parquet", ("--structure", "A1", "--site", DATA / "A1.yaml")
files = (DATA / "scada.csv", DATA / "waves.csv", DATA / "gauges.csv")
run("surrogate", "ingest", *files, "--map", DATA / "map_with_gauges.yaml", "--out", table)
run("surrogate", "validate", "nrel5mw-field", table, *leader, "--report", OUT / "check.html")
run("surrogate", "calibrate", "nrel5mw-field", table, *leader, "--out", OUT / "farm.emulator")
