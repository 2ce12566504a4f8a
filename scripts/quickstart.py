"""The main job, small: sample, simulate, train, and validate on a detailed site that training never saw.

With `--engine openfast`, a dozen cases run in OpenFAST instead. That takes about 20 minutes on two cores, and gives
too few rows for a useful emulator.
"""

import argparse
import time
from pathlib import Path

from environment import prepare, run

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--engine", choices=["builtin", "openfast"], default="builtin")
engine = parser.parse_args().engine
structures, cases, site_cases = (100, 1500, 200) if engine == "builtin" else (5, 10, 2)
prepare(*(["openfast"] if engine == "openfast" else []))

started, folder = time.monotonic(), Path("runs", "quickstart" if engine == "builtin" else "quickstart-openfast")
study, site, emulator = folder / "study", folder / "site", folder / "my.emulator"
run(
    "simgen",
    "build",
    "--out",
    study,
    "--engine",
    engine,
    "--turbine",
    "nrel5mw",
    "--structures",
    structures,
    "--cases",
    cases,
)
run("simgen", "run", study)
run("surrogate", "train", study / "table.parquet", "--out", emulator, "--target", "dem_fa", "--target", "dem_ss")
run(
    "simgen",
    "build",
    "--out",
    site,
    "--engine",
    engine,
    "--site",
    Path("templates", "site.yaml"),
    "--cases",
    site_cases,
    "--seed",
    2,
)
run("simgen", "run", site)
run("surrogate", "validate", emulator, site / "table.parquet", "--report", folder / "report.html")
print(f"\nDone in {time.monotonic() - started:.0f} s. Open {folder / 'report.html'} in a browser.")
