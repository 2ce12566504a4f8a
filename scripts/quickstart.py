"""The main job on a made-up farm: every weld's remaining life, in a report. Then a small emulator is trained.

With `--engine openfast`, a dozen training cases run in OpenFAST instead. That takes about 20 minutes on two cores, and
gives too few rows for a useful emulator.
"""

import argparse
import time
from pathlib import Path

from environment import ROOT, prepare, run


def assess_a_farm(folder):
    if not (ROOT / folder / "assessment.yaml").exists():
        run("surrogate", "init", folder)
    run("surrogate", "assess", folder / "assessment.yaml", "--out", folder / "report")
    return folder / "report" / "report.html"


def train_an_emulator(folder, engine):
    """It is validated on a detailed site that the training never saw."""
    structures, cases, site_cases = (100, 1500, 200) if engine == "builtin" else (5, 10, 2)
    study, site, emulator = folder / "study", folder / "site", folder / "my.emulator"
    build, design = ("simgen", "build", "--engine", engine), Path("templates", "site.yaml")
    run(*build, "--out", study, "--turbine", "nrel5mw", "--structures", structures, "--cases", cases)
    run("simgen", "run", study)
    run("surrogate", "train", study / "table.parquet", "--out", emulator, "--target", "dem_fa", "--target", "dem_ss")
    run(*build, "--out", site, "--site", design, "--cases", site_cases, "--seed", 2)
    run("simgen", "run", site)
    run("surrogate", "validate", emulator, site / "table.parquet", "--report", folder / "report.html")
    return folder / "report.html"


parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--engine", choices=["builtin", "openfast"], default="builtin")
engine = parser.parse_args().engine
prepare(*(["openfast"] if engine == "openfast" else []))

started = time.monotonic()
lives = assess_a_farm(Path("runs", "north-bank"))
scores = train_an_emulator(Path("runs", "quickstart" if engine == "builtin" else "quickstart-openfast"), engine)
print(f"\nDone in {time.monotonic() - started:.0f} s. The new emulator's scores are in {scores}.")
print(f"For the farm's remaining life, open {lives} in a browser.")
