"""Emulated DEMs at ten levels of detailed sites that no emulator was trained on, against the built-in engine.

    python scripts/verification/check_levels.py FOLDER [--sites 10] [--cases 96] [--seed 1712] [EMULATOR]...

Each shipped turbine gets that many random sites, with real operation and seas. Three of the levels are in the soil.
It fails unless the median site's MAPE is within 5 % and its long-term error within 2 %, over all levels and both axes.
"""

import argparse
import logging
import sys
from pathlib import Path

import numpy as np
import pandas as pd

import surrogate
from monopile_loads.structure.site_file import read_site
from scripts.release.pretrain import pretraining_study, simulated, with_ideal_sensors
from scripts.verification.compare_emulators import write_sites
from simgen.turbine.model import SHIPPED_TURBINES

TOWER, WATER, SOIL = (0.95, 0.6, 0.25), (0.5, -0.15, -0.5, -0.85), (0.5, 1.0, 2.0)
NAMES = [
    *(f"{share:.0%} up the tower" for share in TOWER),
    *("halfway from LAT to the interface", *(f"{-share:.0%} of the depth" for share in WATER[1:])),
    *(f"{diameters:g} D below the mudline" for diameters in SOIL),
]


def levels_of(site):
    tower = site.interface_level + np.multiply(TOWER, site.top_level - site.interface_level)
    water = [share * (site.interface_level if share > 0 else -site.mudline_level) for share in WATER]
    soil = site.mudline_level - np.multiply(SOIL, site.monopile[0].diameter[0])
    return [f"{level:.2f}" for level in (*tower, *water, *soil)]


def site_scores(folder, turbine, emulators, arguments):
    study = pretraining_study(folder / "study.yaml", profile=False)
    for number, path in enumerate(write_sites(folder, turbine, arguments.sites, arguments.seed)):
        levels, seed = levels_of(read_site(path)), arguments.seed + number
        table = simulated(path.with_suffix(""), study, site=path, cases=arguments.cases, seed=seed, levels=levels)
        for emulator in emulators:
            rows = table if emulator.endswith("-field") else with_ideal_sensors(table)
            scores = surrogate.validate(emulator.replace("own", turbine), rows, site=path).to_frame()
            for level, name in zip(levels, NAMES, strict=True):
                for way in ("fa", "ss"):
                    yield {"emulator": emulator, "level": name, "way": way} | dict(scores.loc[f"dem_{way}_at_{level}"])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("emulators", nargs="*", default=["own"], help="own or own-field stand for each turbine's")
    parser.add_argument("--sites", type=int, default=10)
    parser.add_argument("--cases", type=int, default=96)
    parser.add_argument("--seed", type=int, default=1712)
    arguments = parser.parse_args()
    logging.disable()
    rows = [
        row for name in SHIPPED_TURBINES for row in site_scores(arguments.folder, name, arguments.emulators, arguments)
    ]
    scores = pd.DataFrame(rows).eval("long_term = abs(long_term_error)")
    shown = ["mape", "long_term", "coverage"]
    print(scores.groupby(["emulator", "level", "way"], sort=False)[shown].median().unstack("way").round(1).to_string())
    print(overall := scores.groupby("emulator")[shown].median().round(2))
    return int(((overall["mape"] > 5) | (overall["long_term"] > 2)).any())


if __name__ == "__main__":
    sys.exit(main())
