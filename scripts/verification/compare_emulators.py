"""Compare ways of training with Restrepo et al.'s recipe, on detailed sites that no emulator was trained on.

    python scripts/verification/compare_emulators.py FOLDER [--turbine nrel5mw] [--only paper|msle|...] [--cases 30000]

All cases have real operation and seas. All but `single-site` learn from one table of 82 simplified monopiles.
Simulations and emulators that FOLDER already holds are used again. Each row gives the median site's MAPE and absolute
long-term error, and the coverage over all sites.
"""

import argparse
import logging
from dataclasses import replace
from functools import cache
from pathlib import Path

import pandas as pd

from monopile_loads.structure.site_file import write_site
from monopile_loads.table.info import info_of, with_info
from scripts.release.pretrain import simulated
from simgen.study.sampling import sample_structures
from simgen.study.settings import load_study
from surrogate.model.storage import load_model, save_model
from surrogate.training.settings import DetailedRecipe
from surrogate.training.shapes import NetworkShape
from surrogate.training.train import train
from surrogate.validation.validate import validate

CASES_PER_SITE, SITE_SEED = 128, 11
TARGETS = ("dem_fa", "dem_ss")
OURS = DetailedRecipe(targets=TARGETS)


def write_sites(folder, turbine_name, count, seed):
    """Detailed designs within the turbine's default ranges."""
    study, turbine = load_study(None, turbine=turbine_name, structures=count, seed=seed, detailed_share=1)
    paths = [folder / f"{turbine_name}_site{number:02d}.yaml" for number in range(count)]
    for site, path in zip(sample_structures(study, turbine).sites, paths, strict=True):
        write_site(site.model_copy(update={"name": path.stem}), "A random design.", path)
    return paths


def site_tables(folder, turbine, count):
    sites = write_sites(folder / "sites", turbine, count, SITE_SEED)
    tables = [simulated(site.with_suffix(""), site=site, cases=CASES_PER_SITE, seed=n) for n, site in enumerate(sites)]
    return with_info(pd.concat(tables, ignore_index=True), info_of(tables[0]))


def contenders(folder, turbine, cases):
    """By label: a function that gives the training table, and the recipe."""

    @cache
    def many_structures():
        return simulated(folder / f"{turbine}-82", turbine=turbine, structures=82, cases=cases)

    def single_site():
        site = write_sites(folder / "single", turbine, 1, SITE_SEED + 1)[0]
        return simulated(site.with_suffix(""), site=site, cases=1500)

    # The paper's 100 epochs, on the columns as they are.
    paper = DetailedRecipe(
        loss="minkowski",
        targets=TARGETS,
        shape=NetworkShape(4, 256, 1e-3, 0.0, 100 * cases // 256),
        physical_features=False,
        linear_trend=False,
        remove_bias=False,
    )
    return {
        "paper": (many_structures, replace(paper, select=True, search="bayesian", trials=20)),
        "paper-network": (many_structures, paper),
        "msle": (many_structures, OURS),
        "minkowski": (many_structures, replace(OURS, loss="minkowski")),
        "lightgbm": (many_structures, replace(OURS, kind="lightgbm")),
        "no-accelerations": (many_structures, replace(OURS, without=("accelerations",))),
        "single-site": (single_site, OURS),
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
    parser.add_argument("--turbine", default="nrel5mw")
    parser.add_argument("--sites", type=int, default=20)
    parser.add_argument("--only", action="append")
    parser.add_argument("--cases", type=int, default=30_000)
    arguments = parser.parse_args()
    logging.basicConfig(level=logging.INFO, format="%(message)s")
    folder, turbine = arguments.folder, arguments.turbine
    sites, rows = site_tables(folder, turbine, arguments.sites), {}
    for label, (table, recipe) in contenders(folder, turbine, arguments.cases).items():
        if not arguments.only or label in arguments.only:
            if not (path := folder / f"{turbine}-{label}.emulator").exists():
                save_model(train(table(), recipe, label), path)
            rows[label] = figures(load_model(path), sites)
    print(f"\n{turbine}, in %\n{pd.DataFrame(rows).T.round(2).to_string()}")


if __name__ == "__main__":
    main()
