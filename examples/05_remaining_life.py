"""A farm's ranking, and then one turbine's life in the site's long-term wind."""

from common import DATA, OUT, example_scada, run

scada, loads = example_scada(), OUT / "loads.parquet"
weld = ("--diameter", 6, "--thickness", 0.036, "--curve", "D-air", "--slope", 5, "--thickness-effect", "--age", 12)
run(
    "surrogate",
    "farm",
    "nrel5mw-field",
    scada,
    "--turbines",
    DATA / "turbines.csv",
    *weld,
    "--report",
    OUT / "farm.html",
)

run("surrogate", "predict", "nrel5mw-field", scada, "--structure", "A1", "--site", DATA / "A1.yaml", "--out", loads)
run("surrogate", "lifetime", loads, *weld, "--weibull", 11, 2.2, "--fill", "nearest", "--report", OUT / "life.html")
