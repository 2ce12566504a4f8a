"""The emulators for any turbine, on turbines that they never saw.

    python scripts/verification/check_any_turbine.py reference REFERENCE_FOLDER [EMULATOR]
    python scripts/verification/check_any_turbine.py family FOLDER [EMULATOR] [--turbines 50] [--cases 96] [--seed 1803]
    python scripts/verification/check_any_turbine.py one-rotor REFERENCE_FOLDER PRETRAINING_FOLDER [--rotor NAME]

`reference` scores OpenFAST runs of true decks, of which the emulator gets a datasheet and the site alone. `family`
scores new members of the family with real sensors, by state and by set of sensors. `one-rotor` trains on the members
that stem from one shipped rotor, and scores the other's reference site. Each fails where a figure is past its limit.
"""

import argparse
import logging
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

import simgen
import surrogate
from monopile_loads.constants import FAMILY
from monopile_loads.output.writing import write_text
from monopile_loads.structure.site_file import read_site, write_site
from scripts.release import pretrain
from simgen.running.folder import load_plan
from simgen.turbine.blade_modes import blade_masses
from simgen.turbine.inertia import rotor_nacelle
from simgen.turbine.model import SHIPPED_TURBINES, shipped_turbine
from surrogate.model.sensor_sets import ACCELEROMETERS, SCADA_FORMS, SENSOR_GROUPS
from surrogate.model.storage import load_model, locate, save_model
from surrogate.training.data import join_tables
from surrogate.validation.validate import validate

TARGETS = ("dem_fa", "dem_ss")
GAUGES = {"mid": 0.475, "upper": 0.725}  # of the way up the tower
LIMITS = {"mape": 6.0, "long_term_error": 4.0, "mape at levels": 8.0, "median long_term_error": 2.0}


def described_by_datasheet(path, folder):
    """The site, with a shipped turbine's brochure figures in place of its name."""
    if (site := read_site(path)).turbine not in SHIPPED_TURBINES:
        return path
    carried = rotor_nacelle(turbine := shipped_turbine(site.turbine))
    sheet = {
        "rated_power": round(carried.rated_power),
        "rotor_diameter": round(2 * carried.rotor_radius),
        "rotor_speed": [round(speed, 2) for speed in carried.rotor_speeds],
        "top_mass": round(carried.top.mass / 1000),
        "blade_mass": round(float(blade_masses(turbine).mass.sum()) / 1000, 1),
        "hub_offset": round(carried.hub_offset, 3),
    }
    write_text(folder / "datasheet.yaml", yaml.safe_dump(sheet))
    write_site(site.model_copy(update={"turbine": str(folder / "datasheet.yaml")}), "", folder / "site.yaml")
    return folder / "site.yaml"


def reference_scores(folder, emulator):
    table, site = simgen.read_table(folder / "table.csv"), read_site(folder / "site.yaml")
    levels = {name: site.interface_level + up * (site.top_level - site.interface_level) for name, up in GAUGES.items()}
    gauged = {
        f"true_{name}_{way}": f"dem_{way}_at_{level:.2f}"
        for name, level in (levels | {"lat": 0}).items()
        for way in ("fa", "ss")
    }
    with tempfile.TemporaryDirectory() as scratch:
        path = described_by_datasheet(folder / "site.yaml", Path(scratch))
        scores = surrogate.validate(emulator, table.rename(columns=gauged), site=path).to_frame()
    print(f"\n{folder.name}\n{scores[['n', 'mape', 'long_term_error', 'coverage']].round(2).to_string()}")
    main = scores.loc[list(TARGETS), ["mape", "long_term_error"]].abs()
    at_levels = scores["mape"].filter(like="_at_")
    return all((main[name] <= LIMITS[name]).all() for name in main) and (at_levels <= LIMITS["mape at levels"]).all()


def reference_sites(folder):
    return [path.parent for path in sorted(folder.glob("*/site.yaml")) if (path.parent / "table.csv").exists()]


def reference(arguments):
    passed = [reference_scores(folder, arguments.emulator) for folder in reference_sites(arguments.folder)]
    return bool(passed) and all(passed)


def medians(validation, rows):
    """The median turbine's MAPE and long-term error, and the coverage of all rows."""
    found = {}
    for target in TARGETS:
        parts = (np.intersect1d(own, rows) for own in validation.groupings["structure"].values())
        scores = pd.DataFrame(validation.scores(target, part) for part in parts if len(part))
        long_term = scores["long_term_error"]
        found |= {
            (target, "MAPE"): scores["mape"].median(),
            (target, "long-term"): long_term.abs().median(),
            (target, "rms"): np.sqrt(np.mean(np.log1p(long_term / 100) ** 2)) * 100,
            (target, "coverage"): validation.scores(target, rows)["coverage"],
        }
    return found


def family(arguments):
    study = pretrain.pretraining_study(arguments.folder / "study.yaml", **pretrain.CHANGES[FAMILY])
    size = {"structures": arguments.turbines, "cases": arguments.turbines * arguments.cases, "seed": arguments.seed}
    table = pretrain.as_makers_build(pretrain.simulated(arguments.folder / "run", study, turbine=FAMILY, **size))
    model, everything = load_model(locate(arguments.emulator)), np.arange(len(table))
    if not arguments.emulator.removesuffix(".emulator").endswith("-field"):
        table = pretrain.with_ideal_sensors(table)
    best = {*ACCELEROMETERS["all statistics"], *SCADA_FORMS["all statistics"]}
    sets = {
        **{f"accelerations: {name}": {*own, *SCADA_FORMS["all statistics"]} for name, own in ACCELEROMETERS.items()},
        **{f"SCADA: {name}": {*own, *ACCELEROMETERS["all statistics"]} for name, own in SCADA_FORMS.items()},
        "means alone, and no acceleration": set(),
    }
    whole = validate(model, table, "the family")
    by_state = {"all": medians(whole, everything)}
    by_state |= {state: medians(whole, rows) for state, rows in whole.groupings["state"].items()}
    by_set, targets = {}, [target for target in model.targets if target in [(name, 3.5) for name in TARGETS]]
    for name, groups in sets.items() if model.encoder.sets else ():
        if groups != best:
            absent = [column for group, own in SENSOR_GROUPS.items() if group not in groups for column in own]
            rows = table.drop(columns=[*absent, "acc_fa_rms", "acc_ss_rms", "acc_resultant_std"])
            allowed = model.long_term_error(model.encoder.pattern(rows.columns), targets)
            by_set[name] = medians(validate(model, rows, name), everything) | {("either", "allowed"): 100 * allowed}
    print(f"{len(table)} cases, {100 * whole.loads['in_domain'].mean():.1f} % in the domain")
    print(f"allowed for: {100 * model.long_term_error(model.encoder.pattern(table.columns), targets):.1f} %")
    for figures in (by_state, by_set):
        print(pd.DataFrame(figures).T.round(1).to_string())
    states = pd.DataFrame(by_state).T.swaplevel(axis=1)
    within = (states["MAPE"] <= LIMITS["mape"]) & (states["long-term"] <= LIMITS["median long_term_error"])
    return (within & (states["coverage"] >= 85) & (states["coverage"] <= 95)).all(axis=None)


def one_rotor(arguments):
    passed = []
    for rotor in arguments.rotor or SHIPPED_TURBINES:
        if not (path := arguments.pretraining / f"from-{rotor}.emulator").exists():
            tables = {}
            for run in sorted(each.parent for each in arguments.pretraining.glob(f"{FAMILY}*/table.parquet")):
                table, members = simgen.read_table(run / "table.parquet"), load_plan(run).members
                own = [name for name, text in members.items() if f'"makeup":["{rotor}"' in text]
                tables[run.name] = table[table["structure"].isin(own)]
            rows = pretrain.as_makers_build(pretrain.with_ideal_sensors(join_tables(tables)))
            recipe = replace(pretrain.RECIPE, optional=(), targets=TARGETS)
            save_model(pretrain.train(rows, recipe, path.stem), path)
        for folder in reference_sites(arguments.folder):
            if read_site(folder / "site.yaml").turbine in set(SHIPPED_TURBINES) - {rotor}:
                print(f"\nFrom the rotor of {rotor} alone:", end="")
                passed.append(reference_scores(folder, path))
    return all(passed)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    checks = parser.add_subparsers(required=True)
    own = {check: checks.add_parser(check.__name__.replace("_", "-")) for check in (reference, family, one_rotor)}
    for check, each in own.items():
        each.add_argument("folder", type=Path)
        each.set_defaults(check=check)
    own[reference].add_argument("emulator", nargs="?", default=FAMILY)
    own[family].add_argument("emulator", nargs="?", default=f"{FAMILY}-field")
    for flag, default in {"--turbines": 50, "--cases": 96, "--seed": 1803}.items():
        own[family].add_argument(flag, type=int, default=default)
    own[one_rotor].add_argument("pretraining", type=Path)
    own[one_rotor].add_argument("--rotor", action="append")
    arguments = parser.parse_args()
    logging.disable()
    sys.exit(int(not arguments.check(arguments)))
