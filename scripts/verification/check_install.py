"""Install the committed project outside the checkout, and time a new user's first commands there.

    python scripts/verification/check_install.py FOLDER [wheel] [git] [light]

Each way gets a new environment in FOLDER. It fails unless the first report is there five minutes after the install.
"""

import os
import subprocess
import sys
import time
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
MOST_SECONDS = 300
OWNER = ("surrogate init farm", "surrogate assess farm/assessment.yaml --out report")
ENGINEER = (
    "simgen build --out run --structures 10 --cases 100",
    "simgen run run",
    "surrogate train run/table.parquet --target dem_fa --out my.emulator",
)
INSTALLS = {
    "wheel": ("pip wheel --no-deps --wheel-dir dist ../clone", "pip install dist/*.whl"),
    "git": (f"pip install git+{ROOT.as_uri()}",),
    "light": ("pip install -r ../clone/requirements-light.txt", "pip install --no-deps ../clone"),
}


def seconds_for(commands, folder):
    variables = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    variables |= {"PATH": f"{folder / 'venv' / 'bin'}{os.pathsep}{os.environ['PATH']}", "PIP_QUIET": "1"}
    started = time.monotonic()
    for command in commands:
        subprocess.run(command, shell=True, cwd=folder, env=variables, check=True)
    return time.monotonic() - started


top = Path(sys.argv[1]).resolve()
subprocess.run(["git", "clone", "--quiet", ROOT, top / "clone"], check=True)
for way in sys.argv[2:] or INSTALLS:
    venv.create((folder := top / way) / "venv", with_pip=True)
    install = seconds_for(INSTALLS[way], folder)
    size = sum(path.lstat().st_size for path in (folder / "venv").rglob("*")) / 1e9
    report, training = seconds_for(OWNER, folder), seconds_for(ENGINEER, folder)
    print(f"{way}: {size:.2f} GB in {install:.0f} s; a report after {report:.0f} s; an emulator in {training:.0f} s")
    if report > MOST_SECONDS or not (folder / "report" / "report.pdf").exists():
        sys.exit(f"{way}: there is no report within {MOST_SECONDS} s.")
