"""Fatigue loads of offshore wind monopiles from 10-minute SCADA."""

import importlib
from typing import TYPE_CHECKING, Any

from simgen.errors import InputError

if TYPE_CHECKING:
    from surrogate.emulator import Emulator
    from surrogate.thrust_model import ThrustModel

__all__ = ["Emulator", "InputError", "ThrustModel"]
_HOMES = {"Emulator": "surrogate.emulator", "ThrustModel": "surrogate.thrust_model"}


def __getattr__(name: str) -> Any:
    # On first use, so that the command's --help doesn't wait for pandas.
    if name in _HOMES:
        return getattr(importlib.import_module(_HOMES[name]), name)
    raise AttributeError(f"module 'surrogate' has no attribute '{name}'")
