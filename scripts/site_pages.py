"""MkDocs hooks: the pages that are made from the code, and equations that need no script in the browser."""

import html
import importlib
import re
from pathlib import Path

import typer
from latex2mathml.converter import convert
from mkdocs.structure.files import File

PACKAGES = ("surrogate", "simgen")
CHANGELOG = Path(__file__).parent.parent / "CHANGELOG.md"


def api_page(package):
    names = sorted(importlib.import_module(package).__all__, key=lambda name: (name[0].isupper(), name))
    introduction = f"# The API of `{package}`\n\n[The page on Python](python.md) shows how these work together.\n\n"
    return introduction + "\n\n".join(f"::: {package}.{name}" for name in names)


def command_sections(name, command):
    if hasattr(command, "commands"):
        for word, each in command.commands.items():
            yield from command_sections(f"{name} {word}", each)
        return
    yield f"## {name}\n\n{command.help}\n\n```\n{command.epilog.removeprefix('Example: ')}\n```\n"
    yield "| argument | meaning |\n| --- | --- |"
    context = command.context_class(command)
    for usage, meaning in (each.get_help_record(context) for each in command.params):
        yield f"| `{usage.replace('|', ', ')}` | {html.escape(meaning)} |"
    yield ""


def flags_page():
    apps = {package: importlib.import_module(f"{package}.cli").app for package in PACKAGES}
    lines = (line for name, app in apps.items() for line in command_sections(name, typer.main.get_command(app)))
    return "# Flags\n\nThis is what each command's `--help` prints.\n\n" + "\n".join(lines)


def on_files(files, config):
    pages = {f"api-{package}.md": api_page(package) for package in PACKAGES}
    pages |= {"flags.md": flags_page(), "changelog.md": CHANGELOG.read_text("utf-8").replace("](docs/", "](")}
    for name, content in pages.items():
        files.append(File.generated(config, name, content=content))
    return files


def on_page_markdown(markdown, **_):
    def as_mathml(found):
        return f'<div class="equation">{convert(found[1], display="block")}</div>'

    return re.sub(r"^```math\n(.*?)\n```$", as_mathml, markdown, flags=re.MULTILINE | re.DOTALL)
