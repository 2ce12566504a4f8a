"""Run ruff, mypy, import-linter and pytest, and build the docs site.

Arguments go to pytest. With `--install-only`, nothing is run.
"""

import os
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor

from environment import install_controller, prepare, run, run_program

prepare("dev", "docs")
if shutil.which("openfast") or os.environ.get("REQUIRE_OPENFAST"):
    install_controller()
if sys.argv[1:] == ["--install-only"]:
    sys.exit()
run("ruff", "check", ".")
run("ruff", "format", "--check", ".")
# Two files at a time, each on one thread: threads that wait for a busy core are slower than none.
os.environ |= {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
with ThreadPoolExecutor(1) as beside:  # the first tests often wait, which leaves these a core
    others = [beside.submit(run_program, "lint-imports", "--no-cache")]
    others += [beside.submit(run, "mypy"), beside.submit(run, "mkdocs", "build")]
    run("pytest", "--numprocesses", 2, "--dist", "loadfile", "--no-loadscope-reorder", *sys.argv[1:])
    for each in others:
        each.result()
