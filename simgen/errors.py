"""The two ways in which work ends badly, and how a doubt is voiced."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

log = logging.getLogger("monopile_loads")


class InputError(ValueError):
    """Bad input. The message names the file, the place, the cause and the mend."""


class SimulationError(RuntimeError):
    """A case that gave no whole, finite series."""


@contextmanager
def gathered_warnings() -> Iterator[list[str]]:
    """Yield a list that gets each warning of the block, so that a report or JSON can carry them too."""
    warnings: list[str] = []

    def gather(record: logging.LogRecord) -> bool:
        if record.levelno >= logging.WARNING and record.getMessage() not in warnings:
            warnings.append(record.getMessage())
        return True

    log.addFilter(gather)
    try:
        yield warnings
    finally:
        log.removeFilter(gather)
