"""What the examples share. They write into runs/examples under the current folder."""

import subprocess
import sys
from pathlib import Path

DATA = Path(__file__).resolve().parent / "data"
OUT = Path("runs", "examples")


def run(*command):
    """A command of the toolkit, as a shell would run it."""
    print("\n$", *command, flush=True)
    subprocess.run([sys.executable, "-m", *map(str, command)], check=True)


def example_scada():
    """The simulated export, as a 10-minute table."""
    table = OUT / "scada.parquet"
    if not table.exists():
        run("surrogate", "ingest", DATA / "scada.csv", DATA / "waves.csv", "--map", DATA / "map.yaml", "--out", table)
    return table
