"""What the two commands share: exit statuses, messages without tracebacks, and JSON."""

import json
import logging
import sys
import warnings
from collections.abc import Iterator
from typing import Annotated, Any

import typer

from monopile_loads.errors import InputError, SimulationError, arguments_as_flags, log
from monopile_loads.output.results import Result, plain_data
from monopile_loads.threads import start_blas_with_one_thread

SOME_WORK_FAILED, BAD_INPUT = 1, 2

Json = Annotated[bool, typer.Option("--json", help="Print JSON alone on standard output.")]
Wide = Annotated[bool, typer.Option("--wide", help="Add the wider statistics of 1 s SCADA and accelerometers.")]
WohlerExponent = Annotated[
    float | None, typer.Option(help="The DEMs' Wöhler exponent m, where the table doesn't state it [default: 3.5].")
]
ReferenceCycles = Annotated[
    float | None,
    typer.Option(help="The DEMs' reference number of cycles, N_eq, where the table doesn't state it [default: 600]."),
]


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
    start_blas_with_one_thread()
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")  # a Windows pipe can't take ζ
    log.handlers, log.propagate = [_ToStandardError()], False
    log.setLevel(logging.INFO)
    warnings.filterwarnings("ignore", "DataFrame is highly fragmented")  # columns are kept apart to save copies
    try:
        with arguments_as_flags(lambda name: _flag_of(typer.main.get_command(app), name)):
            app()
    except InputError as error:
        _fail(str(error), BAD_INPUT)
    except SimulationError as error:
        _fail(f"{error}.", SOME_WORK_FAILED)
    except (FileNotFoundError, FileExistsError, NotADirectoryError, IsADirectoryError, PermissionError) as error:
        _fail(f"{error.filename}: {error.strerror}. Check the path and its permissions.", BAD_INPUT)
    except OSError as error:
        cause = ": ".join(str(part) for part in (error.filename, error.strerror or error) if part)
        _fail(f"{cause}. Finished work is kept: correct this and run the command again.", SOME_WORK_FAILED)


def _options(command: Any) -> Iterator[Any]:
    yield from (parameter for parameter in command.params if parameter.param_type_name == "option")
    for each in getattr(command, "commands", {}).values():
        yield from _options(each)


def _flag_of(command: Any, name: str) -> str:
    """A command's parameter has the name of the argument that it sets, even where its flag is spelt otherwise."""
    return next((option.opts[0] for option in _options(command) if option.name == name), f"--{name.replace('_', '-')}")


def _fail(message: str, status: int) -> None:
    print(f"Error: {message}", file=sys.stderr)
    sys.exit(status)


def print_json(value: Any) -> None:
    print(json.dumps(plain_data(value), indent=2, allow_nan=False))


def print_result(result: Result, as_json: bool = False) -> None:
    print_json(result.to_dict()) if as_json else print(result)
