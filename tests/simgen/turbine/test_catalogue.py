"""Shipping a turbine means adding files."""

import json
import os
import shutil
import subprocess
import sys

import yaml
from conftest import ROOT

from simgen.study.settings import turbine_defaults
from simgen.turbine.model import shipped_turbine

SCRIPT = """
import json, simgen.cli.options
from simgen.study.settings import load_study, turbine_defaults
from simgen.turbine.model import SHIPPED_TURBINES, shipped_turbine
simgen.init("study.yaml", turbine="a10mw")
found = {name: turbine_defaults(shipped_turbine(name)) for name in SHIPPED_TURBINES}
found["deck"] = turbine_defaults(shipped_turbine("a10mw").model_copy(update={"tower_top_diameter": 5.0}))
print(json.dumps([found, simgen.cli.options.TurbineOption.__metadata__[0].help, load_study(None)[1].name]))
"""


def test_a_third_turbine_needs_only_its_files_and_changes_no_other_default(tmp_path):
    for folder in ("monopile_loads", "simgen", "templates", "turbsim_inputs"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("*.nb?"))
    (tmp_path / "pyproject.toml").touch()
    small = shipped_turbine("nrel5mw")
    third = small.model_copy(update={"name": "a10mw", "mechanics": small.mechanics | {"TipRad": 89.0}})
    (tmp_path / "templates/a10mw.json").write_text(third.to_json())
    (tmp_path / "templates/a10mw.yaml").write_text("f1: [0.2, 0.21]")
    (tmp_path / "turbsim_inputs/a10mw.yaml").write_text("{grid_points: 21, grid_size: 199, lead_in: 170}")
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    printed = subprocess.check_output([sys.executable, "-c", SCRIPT], cwd=tmp_path, env=environment)
    defaults, help_text, default_turbine = json.loads(printed)

    assert help_text.startswith("nrel5mw, iea15mw, a10mw, any") and default_turbine == "nrel5mw"
    study = (tmp_path / "study.yaml").read_text("utf-8")
    assert "iea15mw, a10mw, any" in study and "f1: [0.2, 0.21]" in study and "lead_in: 170" in study
    for name in ("nrel5mw", "iea15mw"):
        own = [
            yaml.safe_load((ROOT / folder / f"{name}.yaml").read_text()) for folder in ("templates", "turbsim_inputs")
        ]
        assert list(defaults[name].values()) == own
    assert defaults["deck"] == turbine_defaults(third) != defaults["a10mw"]
