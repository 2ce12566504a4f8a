"""Run ruff, mypy and pytest. Arguments go to pytest."""

import shutil
import sys

from environment import prepare, run

# ROSCO brings over a hundred packages, and is of use only beside OpenFAST.
prepare("dev", *(["openfast"] if shutil.which("openfast") else []))
run("ruff", "check", ".")
run("ruff", "format", "--check", ".")
run("mypy")
run("pytest", *sys.argv[1:])
