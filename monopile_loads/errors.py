"""The two ways in which work ends badly, and how a doubt is voiced."""

import logging
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import Any

log = logging.getLogger("monopile_loads")
ONLY_THE_FIRST = {"only_the_first": True}
"""As a warning's `extra`: each of an export's many files would repeat it, and hide the warnings that matter."""


class InputError(ValueError):
    """Bad input. The message names the file, the place, the cause and the remedy."""


class SimulationError(RuntimeError):
    """A case that gave no whole, finite series."""


_flag_of: ContextVar[Callable[[str], str] | None] = ContextVar("flag_of", default=None)
_keys: ContextVar[Mapping[str, str] | None] = ContextVar("keys", default=None)


def argument(name: str, value: object = None) -> str:
    """A public function's argument as a message names it: `slope=5` in Python, and --slope 5 on the command line."""
    if (keys := _keys.get()) is not None:
        return f"`{keys.get(name, name)}`" if value is None else f"`{keys.get(name, name)}: {value}`"
    if (flag_of := _flag_of.get()) is None:
        return f"`{name}`" if value is None else f"`{name}={value!r}`"
    words = [] if value is None or value is True else value if isinstance(value, tuple | list) else [value]
    return " ".join([flag_of(name), *(f"{word:g}" if isinstance(word, float) else str(word) for word in words)])


def argument_source() -> str:
    """What a message calls the place that the arguments came from."""
    return "The arguments" if _flag_of.get() is None else "The command line"


@contextmanager
def _holding(variable: ContextVar[Any], value: object) -> Iterator[None]:
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)


def arguments_as_flags(flag_of: Callable[[str], str]) -> AbstractContextManager[None]:
    """Within the block, messages name each argument by the flag that sets it."""
    return _holding(_flag_of, flag_of)


def arguments_as_keys(keys: Mapping[str, str]) -> AbstractContextManager[None]:
    """Within the block, messages name each argument as a file's key: its own name, unless `keys` has another."""
    return _holding(_keys, keys)


@contextmanager
def _reaching_filters() -> Iterator[None]:
    """A program that silences logging must not take the warnings out of a report. They still reach no handler."""
    if log.isEnabledFor(logging.WARNING):
        yield
        return
    disabled, log.disabled = log.disabled, False
    vars(log).update(isEnabledFor=lambda level: level >= logging.WARNING, callHandlers=lambda _: None)
    try:
        yield
    finally:
        del log.isEnabledFor, log.callHandlers
        log.disabled = disabled


@contextmanager
def gathered_warnings() -> Iterator[list[str]]:
    """Yield a list that gets each warning of the block, so that a report or JSON can carry them too."""
    warnings: list[str] = []
    templates: set[str] = set()

    def gather(record: logging.LogRecord) -> bool:
        if hasattr(record, "only_the_first") and record.msg in templates:
            return False
        templates.add(record.msg)
        if record.levelno >= logging.WARNING and record.getMessage() not in warnings:
            warnings.append(record.getMessage())
        return True

    log.addFilter(gather)
    try:
        with _reaching_filters():
            yield warnings
    finally:
        log.removeFilter(gather)
