"""Score emulators on detailed sites that none of them was trained on.

    python scripts/verification/compare_emulators.py FOLDER [--turbine nrel5mw|iea15mw] [--only shipped|...]
        [--paper-cases 30000]

FOLDER is that of scripts/release/pretrain.py. Simulations and emulators that it already holds are used again.
Each row gives the median site's MAPE and absolute long-term error, and the coverage over all sites.
"""

import argparse
from dataclasses import replace
from functools import cache
from pathlib import Path

import pandas as pd

from monopile_loads.structure.site_file import write_site
from monopile_loads.table.info import info_of, with_info
from scripts.release.pretrain import RECIPE, pretraining_study, pretraining_table, simulated, with_ideal_sensors
from simgen.study.sampling import sample_structures
from simgen.study.settings import load_study
from simgen.turbine.model import SHIPPED_TURBINES
from surrogate.model.storage import load_model, locate, save_model
from surrogate.training.settings import DetailedRecipe
from surrogate.training.shapes import NetworkShape
from surrogate.training.train import train
from surrogate.validation.validate import validate

CASES_PER_SITE, SITE_SEED = 128, 11
TARGETS = ("dem_fa", "dem_ss")
OURS = replace(RECIPE, optional=(), targets=TARGETS, repeats=1)


def write_sites(folder, turbine_name, count, seed):
    """Detailed designs within the turbine's default ranges."""
    study, turbine = load_study(None, turbine=turbine_name, structures=count, seed=seed, detailed_share=1)
    paths = [folder / f"{turbine_name}_site{number:02d}.yaml" for number in range(count)]
    for site, path in zip(sample_structures(study, turbine).sites, paths, strict=True):
        write_site(site.model_copy(update={"name": path.stem}), "A random design.", path)
    return paths


def site_tables(folder, turbine, count):
    """Real operation and seas, read by the real sensors of the pretraining study and by ideal ones."""
    study, sites = (
        pretraining_study(folder / "sites" / "study.yaml"),
        write_sites(folder / "sites", turbine, count, SITE_SEED),
    )
    tables = [
        simulated(site.with_suffix(""), study, site=site, cases=CASES_PER_SITE, seed=n) for n, site in enumerate(sites)
    ]
    return with_info(pd.concat(tables, ignore_index=True), info_of(tables[0]))


def contenders(folder, turbine, paper_cases):
    """By label: how to get the emulator, and what it is given."""

    @cache
    def ours():
        return with_ideal_sensors(pretraining_table(folder, turbine))

    def few_structures():
        return simulated(folder / f"{turbine}-82", turbine=turbine, structures=82, cases=paper_cases)

    def paper():
        # Its 100 epochs, on the columns as they are.
        shape = NetworkShape(4, 256, 1e-3, 0.0, 100 * paper_cases // 256)
        recipe = DetailedRecipe(
            loss="minkowski",
            targets=TARGETS,
            shape=shape,
            physical_features=False,
            linear_trend=False,
            remove_bias=False,
        )
        return train(few_structures(), recipe, "paper")

    def single_site():
        site = write_sites(folder / "single", turbine, 1, SITE_SEED + 1)[0]
        return train(simulated(site.with_suffix(""), site=site, cases=1500), OURS, "site")

    def variant(**changes):
        return lambda: train(ours(), replace(OURS, **changes), "ours")

    def without(*columns):
        return lambda table: with_ideal_sensors(table).drop(columns=list(columns))

    return {
        "shipped": (turbine, without()),
        "no-waves": (turbine, without("hs", "tp", "wave_misalignment")),
        "no-tower-mass": (turbine, without("tower_mass")),
        "real-sensors": (turbine, lambda table: table),
        "real-sensors-field": (f"{turbine}-field", lambda table: table),
        "msle": (variant(), without()),
        "minkowski": (variant(loss="minkowski"), without()),
        "lightgbm": (variant(kind="lightgbm"), without()),
        "no-accelerations": (variant(without=("accelerations",)), without()),
        "single-site": (single_site, without()),
        "paper": (paper, without()),
        "ours-on-paper-table": (lambda: train(few_structures(), OURS, "ours"), without()),
    }


def figures(model, table):
    validation = validate(model, table, "the sites")
    row = {}
    for target in TARGETS:
        by_site = pd.DataFrame(validation.scores(target, rows) for rows in validation.groupings["structure"].values())
        long_term = by_site["long_term_error"].abs()
        row |= {
            (target, "MAPE"): by_site["mape"].median(),
            (target, "long-term"): long_term.median(),
            (target, "worst"): long_term.max(),
        }
        row[target, "coverage"] = validation.scores(target)["coverage"]
    return row


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--turbine", action="append")
    parser.add_argument("--sites", type=int, default=20)
    parser.add_argument("--only", action="append")
    parser.add_argument("--paper-cases", type=int, default=30_000)
    arguments = parser.parse_args()
    for turbine in arguments.turbine or SHIPPED_TURBINES:
        table, rows = site_tables(arguments.folder, turbine, arguments.sites), {}
        for label, (source, given) in contenders(arguments.folder, turbine, arguments.paper_cases).items():
            if not arguments.only or label in arguments.only:
                path = locate(source) if isinstance(source, str) else arguments.folder / f"{turbine}-{label}.emulator"
                if not path.exists():
                    save_model(source(), path)
                rows[label] = figures(load_model(path), given(table))
        print(f"\n{turbine}, in %\n{pd.DataFrame(rows).T.round(2).to_string()}")


if __name__ == "__main__":
    main()
