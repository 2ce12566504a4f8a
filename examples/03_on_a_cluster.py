"""A study through Slurm: python 03_on_a_cluster.py --slurm [--partition NAME ...]

Without flags, it runs as two shards, which any other scheduler would start side by side.
"""

import sys

from common import OUT, run

folder = OUT / "cluster"
run("simgen", "build", "--out", folder, "--structures", 2, "--cases", 8, "--overwrite")
if sys.argv[1:]:
    run("simgen", "run", folder, *sys.argv[1:], "--wait")
else:
    for shard in ("1/2", "2/2"):
        run("simgen", "run", folder, "--shard", shard, "--jobs", 1)
run("simgen", "status", folder)
