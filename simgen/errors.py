"""The two ways in which work ends badly, and how a doubt is voiced."""

import difflib
import logging
from collections.abc import Iterable

log = logging.getLogger("monopile_loads")


class InputError(ValueError):
    """Bad input. The message names the file, the place, the cause and the mend."""


class SimulationError(RuntimeError):
    """A case that gave no whole, finite series."""


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest of the known words, or else all of them."""
    choices = sorted(known)
    nearest = difflib.get_close_matches(word.lower(), choices, n=1)
    return f"Did you mean '{nearest[0]}'?" if nearest else f"Choose from: {listed(choices, 20)}."


def listed(words: Iterable[object], most: int = 6) -> str:
    """Words joined by commas, cut short when there are many."""
    texts = [str(word) for word in words]
    rest = f" and {len(texts) - most} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + rest
