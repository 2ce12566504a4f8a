import ast
import doctest
import json
import re
import shlex
import shutil
import subprocess
import sys

import pytest
from conftest import ROOT
from promises import all_commands, interface, results_of

import surrogate.emulator

DATA = ROOT / "tests/data"


def test_no_name_command_or_flag_is_lost_or_changed():
    promised, offered = json.loads((DATA / "interface.json").read_text()), interface()
    assert {name: offered.get(name) for name in promised} == promised
    assert not offered.keys() - promised.keys(), (
        "promise these with `scripts/store_promises.py interface`, or hide them"
    )


@pytest.mark.parametrize("folder", sorted((DATA / "stored").iterdir()), ids=lambda folder: folder.name)
def test_what_a_release_stored_gives_the_same_results(folder, tmp_path):
    found = results_of(shutil.copytree(folder, tmp_path / "copy"))
    for name, expected in json.loads((folder / "results.json").read_text()).items():
        assert found[name] == pytest.approx(expected, rel=1e-4), name


def test_each_command_has_an_example_with_its_own_flags_and_is_in_the_docs():
    reference = (ROOT / "docs/commands.md").read_text("utf-8")
    for path, each in all_commands().items():
        assert each.epilog.startswith(f"Example: {path}")
        if not hasattr(each, "commands"):
            flags = {option for one in each.params for option in one.opts if option.startswith("--")}
            assert {word for word in shlex.split(each.epilog) if word.startswith("--")} <= flags
            assert f"`{path}`" in reference


def test_help_loads_no_heavy_library():
    script = "import sys, simgen.cli, surrogate.cli; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert not {"numpy", "pandas", "pydantic", "scipy"} & set(loaded)


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize(
    ("files", "forbidden"),
    [
        ("simgen/**/*.py", r"surrogate"),
        ("simgen/signals/*.py", r"simgen\.(engines|running|table|reading|files|study)"),
        ("simgen/engines/**/*.py", r"simgen\.(running|verification|table)"),
        ("surrogate/model/*.py", r"surrogate\.(?!model)|tensorflow|keras|lightgbm|sklearn|numba|scipy"),
        ("surrogate/training/*.py", r"surrogate\.(campaign|thrust|lifetime|farm|comparison|report)"),
        ("surrogate/lifetime/*.py", r"surrogate\.(farm|training|report)"),
        ("s*e*/[!c]*/*.py", r"(simgen|surrogate)\.cli"),
    ],
)
def test_imports_point_one_way(files, forbidden):
    paths = list(ROOT.glob(files))
    assert paths
    assert [(path.name, name) for path in paths for name in imports_of(path) if re.match(forbidden, name)] == []


def test_the_docs_links_lead_somewhere():
    for page in (ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("examples/*.md")):
        for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            linked = page.parent / target if target else page
            assert linked.exists(), (page.name, target)
            if anchor:
                headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.MULTILINE)
                assert anchor in [re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings], (
                    page.name,
                    anchor,
                )


def test_the_docstrings_example_runs():
    assert tuple(doctest.testmod(surrogate.emulator)) == (0, 1)
