"""Sample monopiles and sea states, simulate them, and reduce the series to a 10-minute table."""

import importlib
from typing import TYPE_CHECKING, Any

from simgen.errors import InputError

if TYPE_CHECKING:
    from simgen.structure.properties import modes
    from simgen.table import read_table

__all__ = ["InputError", "modes", "read_table"]
_HOMES = {"modes": "simgen.structure.properties", "read_table": "simgen.table"}


def __getattr__(name: str) -> Any:
    # On first use, so that the command's --help doesn't wait for SciPy and pandas.
    if name in _HOMES:
        return getattr(importlib.import_module(_HOMES[name]), name)
    raise AttributeError(f"module 'simgen' has no attribute '{name}'")
