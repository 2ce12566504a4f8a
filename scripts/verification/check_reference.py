"""The built-in engine on the reference sites: with its own wind and waves, and against each site's simplified twin.

    python scripts/verification/check_reference.py REFERENCE_FOLDER [--sets 30]

REFERENCE_FOLDER has a folder per site, with site.yaml, cases.csv and OpenFAST's table.csv. Sites of other turbines than
the shipped ones are passed over.
"""

import argparse
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from monopile_loads.signals.reduction import reduce_case
from monopile_loads.structure.site_file import read_site
from monopile_loads.table.columns import LOADS
from monopile_loads.table.storage import read_table
from simgen.engines.builtin.engine import BuiltinEngine
from simgen.running.build import build_folder
from simgen.study.simplified import Design, tune
from simgen.turbine.catalogue import SHIPPED_TURBINES

TOLERANCE = 3.0  # %


def long_term(rows):
    return (pd.DataFrame(rows)[list(LOADS)] ** 3.5).mean() ** (1 / 3.5)


def twin_of(plan):
    """The same seven parameters and tower mass, with everything else at the middle of its range."""
    known = plan.structures.iloc[0]
    design = Design(
        *(known[name] if name in known else float(np.mean(getattr(plan.study.ranges, name))) for name in Design._fields)
    )
    return tune(design, plan.turbine, "twin")[0]


def check_site(folder, sets):
    with tempfile.TemporaryDirectory() as scratch:
        plan = build_folder(None, Path(scratch), folder / "site.yaml", folder / "cases.csv", plain=True).plan
    engine, cases = BuiltinEngine(plan.study, plan.turbine), plan.case_list()
    seeded = [
        [case._replace(wind_seed=1000 * n + i, wave_seed=1000 * n + i) for i, case in enumerate(cases)]
        for n in range(sets)
    ]

    def rows_on(site, chosen):
        return [
            [reduce_case(engine.simulate(site, case), plan.study.fatigue) for case in one_set] for one_set in chosen
        ]

    detailed = rows_on(plan.site(cases[0].structure), seeded)
    errors = 100 * (
        pd.DataFrame([long_term(rows) for rows in detailed]) / long_term(read_table(folder / "table.csv")) - 1
    )
    twin, paired = rows_on(twin_of(plan), seeded[:10]), detailed[:10]
    twin_error = 100 * (
        long_term([row for rows in twin for row in rows]) / long_term([row for rows in paired for row in rows]) - 1
    )
    allowed = TOLERANCE + 2 * errors.std()
    figures = {
        "mean error %": errors.mean(),
        "sets' std %": errors.std(),
        "allowed %": allowed,
        "twin error %": twin_error,
    }
    print(f"\n{folder.name}\n{pd.DataFrame(figures).round(1)}")
    return (errors.mean().abs() <= allowed).all() and (twin_error[["dem_fa", "dem_ss"]].abs() <= TOLERANCE).all()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("reference", type=Path)
    parser.add_argument("--sets", type=int, default=30)
    arguments = parser.parse_args()
    sites = [
        path for path in sorted(arguments.reference.glob("*/site.yaml")) if read_site(path).turbine in SHIPPED_TURBINES
    ]
    passed = [check_site(site.parent, arguments.sets) for site in sites]
    sys.exit(0 if passed and all(passed) else 1)
