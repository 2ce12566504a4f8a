"""Progress on standard error: a bar in a terminal, a line now and then in a log."""

import logging
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from simgen.errors import log
from simgen.wording import duration

SECONDS_BETWEEN_LINES = 20.0


@contextmanager
def progress(title: str, total: int) -> Iterator[Callable[[int], None]]:
    """Yield a function that is told how many more items are finished."""
    if sys.stderr.isatty() and log.isEnabledFor(logging.INFO):
        from rich.console import Console
        from rich.progress import MofNCompleteColumn, Progress

        columns = (*Progress.get_default_columns(), MofNCompleteColumn())
        with Progress(*columns, console=Console(stderr=True), transient=True) as bar:
            task = bar.add_task(title, total=total)
            yield lambda count: bar.advance(task, count)
        return

    started = shown = time.monotonic()
    finished = 0

    def advance(count: int) -> None:
        nonlocal finished, shown
        finished += count
        now = time.monotonic()
        if now - shown >= SECONDS_BETWEEN_LINES and 0 < finished < total:
            shown = now
            left = (now - started) * (total - finished) / finished
            log.info("%s: %d of %d, about %s left", title, finished, total, duration(left))

    yield advance
