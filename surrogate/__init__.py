"""Fatigue loads of offshore wind monopiles from 10-minute SCADA."""

from typing import TYPE_CHECKING, Any

from simgen.errors import InputError

if TYPE_CHECKING:
    from surrogate.emulator import Emulator

__all__ = ["Emulator", "InputError"]


def __getattr__(name: str) -> Any:
    # On first use, so that the command's --help doesn't wait for pandas.
    if name == "Emulator":
        from surrogate.emulator import Emulator

        return Emulator
    raise AttributeError(f"module 'surrogate' has no attribute '{name}'")
