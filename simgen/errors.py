"""The two ways in which work ends badly, and how a doubt is voiced."""

import logging

log = logging.getLogger("monopile_loads")


class InputError(ValueError):
    """Bad input. The message names the file, the place, the cause and the mend."""


class SimulationError(RuntimeError):
    """A case that gave no whole, finite series."""
