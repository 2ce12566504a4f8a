"""The docs and the docstrings say what the product does, and their examples run."""

import doctest
import inspect
import re
import shlex
import shutil
import subprocess
import sys
import tomllib

import pytest
from conftest import ROOT
from promises import all_commands, public_objects


def test_each_command_has_an_example_with_its_own_flags_and_is_in_the_docs():
    reference = (ROOT / "docs/commands.md").read_text("utf-8")
    for path, each in all_commands().items():
        assert each.epilog.startswith(f"Example: {path}")
        if not hasattr(each, "commands"):
            flags = {option for one in each.params for option in one.opts if option.startswith("--")}
            assert {word for word in shlex.split(each.epilog) if word.startswith("--")} <= flags
            assert f"`{path}`" in reference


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


DOCUMENTED = {name: each for name, each in public_objects().items() if each is not None}
OWN_EXAMPLES = {name: each for name, each in DOCUMENTED.items() if name.count(".") == 1 and "InputError" not in name}


@pytest.mark.parametrize("name", DOCUMENTED)
def test_a_public_docstring_describes_every_parameter(name):
    member, text = DOCUMENTED[name], inspect.getdoc(DOCUMENTED[name])
    assert text
    if inspect.isfunction(member) or inspect.ismethod(member):
        described = ", ".join(re.findall(r"^([\w, *]+) : ", text, re.MULTILINE)).replace("*", "").split(", ")
        assert set(inspect.signature(member).parameters) - {"self"} <= set(described)


@pytest.fixture(scope="module")
def example_folder(tmp_path_factory):
    """Examples are written to run in a checkout, and write only into `runs`."""
    folder = tmp_path_factory.mktemp("docstrings")
    shutil.copytree(ROOT / "examples", folder / "examples")
    return folder


@pytest.mark.parametrize("name", OWN_EXAMPLES)
def test_a_public_docstrings_example_runs(name, example_folder, monkeypatch):
    monkeypatch.chdir(example_folder)
    shutil.rmtree("runs", ignore_errors=True)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    for example in doctest.DocTestFinder().find(OWN_EXAMPLES[name], name, globs={}):
        runner.run(example)
    assert runner.tries > 0
    assert runner.failures == 0


def test_the_commands_in_the_docs_exist_with_their_flags():
    commands, checked = all_commands(), 0
    for page in (ROOT / "README.md", *ROOT.glob("docs/*.md")):
        for line in re.findall(r"^(?:simgen|surrogate) .*", page.read_text("utf-8"), re.MULTILINE):
            words = shlex.split(line, comments=True)
            each = commands.get(" ".join(words[:3])) or commands[" ".join(words[:2])]
            flags = {option for one in each.params for option in one.opts}
            assert {word for word in words if word.startswith("--")} <= flags, (page.name, line)
            checked += 1
    assert checked > 50


def test_the_light_install_lacks_tensorflow_alone():
    full = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    light = [line for line in (ROOT / "requirements-light.txt").read_text("utf-8").splitlines() if line[0] != "#"]
    assert light == [each for each in full if not each.startswith(("tensorflow", "keras"))]


def test_an_assessment_needs_no_tensorflow():
    script = (
        "import sys; sys.modules.update(tensorflow=None, keras=None, keras_tuner=None); import surrogate; "
        "print(surrogate.assess('examples/data/one-turbine/assessment.yaml'))"
    )
    printed = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True)
    assert "The first to reach its fatigue limit" in printed.stdout
