"""Run the commands of the tutorials as they are written, each tutorial in an empty folder.

    python scripts/verification/check_tutorials.py FOLDER [owner] [engineer]

The engineer's tutorial needs OpenFAST and Slurm, and about a quarter of an hour of two cores.
"""

import re
import subprocess
import sys
import time
from pathlib import Path

DOCS = Path(__file__).parents[2] / "docs"

for reader in sys.argv[2:] or ("owner", "engineer"):
    (folder := Path(sys.argv[1], reader)).mkdir(parents=True)
    blocks = re.findall(r"^```sh\n(.*?)```", (DOCS / f"tutorial-{reader}.md").read_text("utf-8"), re.DOTALL | re.M)
    for line in "".join(blocks).splitlines():
        print(f"\n$ {line}", flush=True)
        started = time.monotonic()
        subprocess.run(line, shell=True, cwd=folder, check=True)
        print(f"({time.monotonic() - started:.0f} s)", flush=True)
