"""An emulator of your own turbine: python 02_own_emulator.py [DECK.fst]

This study is tiny, so as to end within a minute. A useful one has 100 structures and 1,500 cases, or more.
"""

import sys

from common import OUT, run

turbine, folder = sys.argv[1] if len(sys.argv) > 1 else "nrel5mw", OUT / "own"
run("simgen", "build", "--out", folder, "--turbine", turbine, "--structures", 10, "--cases", 100, "--overwrite")
run("simgen", "run", folder)
run(
    "surrogate",
    "train",
    folder / "table.parquet",
    "--target",
    "dem_fa",
    "--model",
    "lightgbm",
    "--out",
    OUT / "own.emulator",
)
