"""What a release offers, and what its stored files give. scripts/store_promises.py records both."""

import enum
import inspect
import typing

import numpy as np
import typer.main
from conftest import command

import simgen
import simgen.cli
import surrogate
import surrogate.cli
from simgen.running.series import load_series
from simgen.table import info_of


def commands(group, path):
    yield path, group
    for name, each in getattr(group, "commands", {}).items():
        yield from commands(each, f"{path} {name}")


def all_commands():
    return {
        path: each
        for package in (simgen, surrogate)
        for path, each in commands(typer.main.get_command(package.cli.app), package.__name__)
    }


def signature(member):
    if not (inspect.isfunction(member) or inspect.ismethod(member)):
        return "class" if inspect.isclass(member) else "property"
    plain = [each.replace(annotation=each.empty) for each in inspect.signature(member).parameters.values()]
    return str(inspect.Signature(plain))


def spelt(kind):
    if isinstance(kind, enum.EnumMeta):
        return "|".join(kind)
    parts = " ".join(spelt(part) for part in typing.get_args(kind) if part is not type(None))
    return f"{parts}{'...' * (typing.get_origin(kind) is list)}" or kind.__name__


def interface():
    """A line for each name, command, argument and flag."""
    offered = {}
    for package in (simgen, surrogate):
        for name in package.__all__:
            member = getattr(package, name)
            offered[f"{package.__name__}.{name}"] = signature(member)
            for part in vars(member) if inspect.isclass(member) else ():
                if not part.startswith("_"):
                    offered[f"{package.__name__}.{name}.{part}"] = signature(getattr(member, part))
    for path, each in all_commands().items():
        offered[path] = " ".join(
            f"{one.name}{'...' * (one.nargs < 0)}{'?' * (not one.required)}"
            for one in each.params
            if one.param_type_name == "argument"
        )
        for option in (one for one in each.params if one.param_type_name == "option"):
            kind = spelt(typing.get_type_hints(each.callback)[option.name])
            default = "required" if option.required else f"default {option.default}"
            offered[f"{path} {option.opts[0]}"] = f"{kind}, {default}"
    return offered


def results_of(folder):
    """Lists of numbers from each stored sample. It writes into the folder."""

    def numbers(path):
        table = simgen.read_table(path)
        stated = info_of(table)
        return [
            stated.wohler_exponent,
            stated.reference_cycles,
            stated.emulator_error or 0,
            *table.select_dtypes("number").sum(),
        ]

    results = {name: numbers(folder / name) for name in ("table.parquet", "table.csv", "predicted.csv")}
    (folder / "run/table.parquet").unlink()
    assert "Running" not in command("simgen", "run", folder / "run").err
    results["run"], results["series"] = (
        numbers(folder / "run/table.parquet"),
        [each.sum() for each in load_series(folder, "short").values()],
    )
    command("simgen", "build", folder / "study.yaml", "--out", folder / "again", "--structures", 3, "--cases", 6)
    results["study"] = numbers(folder / "again/cases.csv")
    results["site"] = [simgen.modes(folder / "site.yaml")[name] for name in ("f1", "zeta1", "alpha_lat", "tower_mass")]
    table = simgen.read_table(folder / "table.parquet")
    for kind in ("network", "lightgbm"):
        emulator = surrogate.Emulator.load(folder / f"{kind}.emulator")
        results[kind] = [*emulator.predict(table).sum(), *emulator.predict(table.drop(columns="tower_mass")).sum()]
    seconds = {
        "wind_speed": np.linspace(9, 10, 8),
        "power": np.linspace(2500, 2700, 8),
        "pitch": 0,
        "rotor_speed": 10.5,
    }
    results["thrust"] = surrogate.ThrustModel.load(folder / "model.thrust").predict(seconds)["thrust"][5:]
    command(
        "surrogate",
        "ingest",
        folder / "moments.parquet",
        "--map",
        folder / "map.yaml",
        "--out",
        folder / "ingested.csv",
    )
    results["map"] = numbers(folder / "ingested.csv")
    life = command(
        "surrogate",
        "lifetime",
        folder / "cycles.parquet",
        "--diameter",
        6,
        "--thickness",
        0.03,
        "--curve",
        "D-air",
        "--json",
    ).json()
    results["cycles"] = [life["life_years"], life["slow_cycles"]["dem_fa"]]
    return {name: [float(value) for value in values] for name, values in results.items()}
