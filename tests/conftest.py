import contextlib
import importlib.util
import io
import json
import shutil
import sys
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import pytest
from hypothesis import HealthCheck, settings

import simgen.cli
import surrogate.cli
from simgen.errors import log

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"
EXAMPLE_SITE = ROOT / "examples" / "site.yaml"

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=60, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

needs_shared = pytest.mark.skipif(
    not SHARED.is_dir(), reason="the reference runs and public data (../shared) are absent"
)
needs_rosco = pytest.mark.skipif(not importlib.util.find_spec("rosco"), reason="the rosco package is not installed")
needs_openfast = pytest.mark.skipif(
    not (shutil.which("openfast") and shutil.which("turbsim") and importlib.util.find_spec("rosco")),
    reason="OpenFAST and TurbSim are not on PATH, or the rosco package is not installed",
)


def command(program, *arguments, status=0):
    """Run `simgen` or `surrogate` in this process, and check its exit status."""
    out, err, handlers = io.StringIO(), io.StringIO(), (log.handlers, log.propagate)
    main = {"simgen": simgen.cli.main, "surrogate": surrogate.cli.main}[program]
    with (
        mock.patch.object(sys, "argv", [program, *map(str, arguments)]),
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
        pytest.raises(SystemExit) as ended,
    ):
        main()
    log.handlers, log.propagate = handlers
    assert (ended.value.code or 0) == status, out.getvalue() + err.getvalue()
    return SimpleNamespace(out=out.getvalue(), err=err.getvalue(), json=lambda: json.loads(out.getvalue()))


def refusal(program, *arguments):
    return command(program, *arguments, status=2).err


@pytest.fixture(scope="session")
def small_run(tmp_path_factory):
    """A finished built-in study, for tests to read or copy."""
    folder = tmp_path_factory.mktemp("small") / "run"
    command("simgen", "build", "--out", folder, "--structures", 24, "--cases", 480)
    command("simgen", "run", folder)
    return folder


@pytest.fixture
def write(tmp_path):
    def write_file(name, content):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write_file
