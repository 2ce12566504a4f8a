"""The names of the shipped turbines. It imports nothing heavy, so that `--help` can list them."""

from monopile_loads.constants import FAMILY as FAMILY
from monopile_loads.shipped import shipped

DEFAULT_TURBINE = "nrel5mw"
SCALING_TURBINES = (DEFAULT_TURBINE, "iea15mw")
"""A user's turbine gets defaults scaled through these, so that shipping another changes nobody's study."""

_FOUND = {path.stem for path in shipped("templates", "").glob("[!.]*.json")}
SHIPPED_TURBINES = (*SCALING_TURBINES, *sorted(_FOUND.difference(SCALING_TURBINES)))
"""One for each `templates/NAME.json`.

Its ranges are in `templates/NAME.yaml`, and its wind grid is in `turbsim_inputs/NAME.yaml`.
"""
