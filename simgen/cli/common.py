"""What the two commands share: exit statuses, messages without tracebacks, and JSON."""

import json
import logging
import math
import sys
import warnings
from pathlib import Path
from typing import Annotated, Any

import typer

from simgen.errors import InputError, SimulationError, log

SOME_WORK_FAILED, BAD_INPUT = 1, 2

Json = Annotated[bool, typer.Option("--json", help="Print JSON alone on standard output.")]
Wide = Annotated[bool, typer.Option("--wide", help="Add the wider statistics of 1 s SCADA and accelerometers.")]
WohlerExponent = Annotated[float | None, typer.Option(help="m of a table that doesn't state it [default: 3.5].")]
ReferenceCycles = Annotated[float | None, typer.Option(help="N_eq of a table that doesn't state it [default: 600].")]


def make_app(summary: str, example: str) -> typer.Typer:
    return typer.Typer(
        help=summary,
        epilog=f"Example: {example}",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )


class _ToStandardError(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self.warned: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        message = record.getMessage()
        if record.levelno >= logging.WARNING:
            if message in self.warned:  # as each block of a long file would
                return
            self.warned.add(message)
            message = f"Warning: {message}"
        print(message, file=sys.stderr, flush=True)


def run_app(app: typer.Typer) -> None:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")  # a Windows pipe can't take ζ
    log.handlers, log.propagate = [_ToStandardError()], False
    log.setLevel(logging.INFO)
    warnings.filterwarnings("ignore", "DataFrame is highly fragmented")  # columns are kept apart to save copies
    try:
        app()
    except InputError as error:
        _fail(str(error), BAD_INPUT)
    except SimulationError as error:
        _fail(f"{error}.", SOME_WORK_FAILED)
    except (FileNotFoundError, FileExistsError, NotADirectoryError, IsADirectoryError, PermissionError) as error:
        _fail(f"{error.filename}: {error.strerror}. Check the path and its permissions.", BAD_INPUT)
    except OSError as error:
        cause = ": ".join(str(part) for part in (error.filename, error.strerror or error) if part)
        _fail(f"{cause}. Finished work is kept: mend this and run the command again.", SOME_WORK_FAILED)


def _fail(message: str, status: int) -> None:
    print(f"Error: {message}", file=sys.stderr)
    sys.exit(status)


def print_json(value: Any) -> None:
    print(json.dumps(_strict(value), indent=2, allow_nan=False))


def _strict(value: Any) -> Any:
    """JSON has no NaN or infinity: a figure that doesn't exist is null."""
    if isinstance(value, dict):
        return {str(key): _strict(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_strict(item) for item in value]
    value = value.item() if hasattr(value, "item") else value
    return None if isinstance(value, float) and not math.isfinite(value) else value


def expand(paths: list[Path]) -> list[Path]:
    """Wildcards that the shell left alone, as Windows' does."""
    found = []
    for path in paths:
        found += [path] if path.exists() or "*" not in path.name else sorted(path.parent.glob(path.name)) or [path]
    return found


def refuse_overwriting(out: Path, *inputs: Path | str | None) -> None:
    for source in expand([Path(each) for each in inputs if each]):
        if out.exists() and source.exists() and out.samefile(source):
            raise InputError(f"{out} is also an input, and would be overwritten. Give another name to write.")


def print_rows(headings: list[str], rows: list[list[str]]) -> None:
    """A table with its first column to the left and the others to the right."""
    cells = [headings, *rows]
    widths = [max(len(row[column]) for row in cells) for column in range(len(headings))]
    for row in cells:
        print(
            "  ".join(
                cell.rjust(width) if n else cell.ljust(width)
                for n, (cell, width) in enumerate(zip(row, widths, strict=True))
            )
        )
