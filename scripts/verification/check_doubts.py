"""How often a sound record draws a doubt about its life, and how far a missing winter moves that life.

    python scripts/verification/check_doubts.py FOLDER [--structures 2] [--records 10] [--seed 0]

Each sampled structure of the two shipped turbines is simulated in a pool of conditions, storms included. A record is
one or two years of seasonal weather with a few gaps, each window taking the loads of a near case of the pool with some
scatter. What FOLDER already holds is not run again.
"""

import argparse
import json
import logging
import sys
from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.spatial import KDTree
from scipy.special import ndtr

import simgen
import surrogate
from monopile_loads.errors import log
from scripts.release.pretrain import simulated
from scripts.verification.simulated_farm import correlated
from simgen.study.climate import Climate, Emphasis, Operation, sample_states

YEAR, POOL, STORMS = 52_596, 150, 50
MEMORY_HOURS = (20, 12, 12, 8, 1, 6, 6, 3, 20)
SEASON, SCATTER = 0.35, 0.08  # winter's shift of the wind's normal score, and the DEM's scatter in one condition


def weather(generator, windows):
    time = pd.date_range("2022-01-01", periods=windows, freq="10min", tz="UTC")
    scores = np.column_stack([correlated(generator, windows, hours) for hours in MEMORY_HOURS])
    scores[:, 0] = np.sqrt(1 - SEASON**2 / 2) * scores[:, 0] + SEASON * np.cos(2 * np.pi * np.arange(windows) / YEAR)
    heights = np.full(windows, 95.0), np.full(windows, 18.0)
    states = pd.DataFrame(sample_states(ndtr(scores), Climate(), Operation(), Emphasis(), *heights))
    return states.drop(columns="weight").assign(time=time, wind_direction=235 + 70 * correlated(generator, windows, 15))


def coordinates(conditions):
    columns = [conditions["wind_speed"], 2 * conditions["hs"], conditions["tp"] / 2]
    return np.column_stack([*columns, 100.0 * (conditions["state"] == "idling")])


def record(generator, conditions, pool, years):
    own = weather(generator, years * YEAR)
    near = KDTree(coordinates(conditions)).query(coordinates(own), 3)[1]
    rows = pool.filter(regex="^dem_.*m5$|^moment_|diameter_lat").iloc[
        near[own.index, generator.integers(3, size=len(own))]
    ]
    rows = rows.assign(time=own["time"].array, wind_direction=own["wind_direction"].array % 360)
    rows["wind_speed_mean"] = own["wind_speed"].array
    for name in rows.filter(like="dem_"):
        rows[name] *= generator.lognormal(0, SCATTER, len(rows))
    return rows[correlated(generator, len(rows), 30) < 1.6]


def structures(folder, count, seed):
    """Each one's name, its pool's conditions and rows, and its two welds."""
    generator = np.random.default_rng(seed)
    for turbine in ("nrel5mw", "iea15mw"):
        drawn = folder / f"{turbine}-{seed}"
        simgen.build(out=drawn, turbine=turbine, structures=count, cases=count, seed=seed, overwrite=True)
        for site in map(json.loads, (drawn / "sites.jsonl").read_text("utf-8").splitlines()):
            name, year = f"{drawn.name}-{site['name']}", weather(generator, YEAR).drop(columns="time")
            stormy = year.nlargest(YEAR // 50, "hs").sample(STORMS, random_state=seed)
            conditions = pd.concat([year.sample(POOL, random_state=seed), stormy], ignore_index=True)
            conditions["wind_direction"] %= 360
            (path := folder / f"{name}.yaml").write_text(json.dumps(site), "utf-8")
            cans = {"interface": site["tower"][0], "mudline": site["monopile"][0]}
            common = {"curve": "D-air", "slope": 5, "thickness_effect": True}
            welds = [
                surrogate.Weld(level=level, diameter=can["diameter"][0], thickness=can["thickness"][0], **common)
                for level, can in cans.items()
            ]
            yield name, conditions, simulated(folder / name, site=path, conditions=conditions), welds


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--structures", type=int, default=2, help="of each turbine")
    parser.add_argument("--records", type=int, default=10, help="of each structure")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    log.addHandler(logging.NullHandler())
    generator, quick = np.random.default_rng([arguments.seed, 1]), surrogate.Resampling(iterations=100)
    doubted, count, winters = Counter(), 0, []
    for name, conditions, pool, welds in structures(arguments.folder, arguments.structures, arguments.seed):
        for number in range(arguments.records):
            rows, weld = record(generator, conditions, pool, 1 + (number % 5 == 4)), welds[number % 2]
            life, count = surrogate.lifetime(rows, weld, resampling=quick), count + 1
            doubted.update({f"{name}, {weld.level}: {life.warnings}": 1} if life.warnings else {})
            if number < 2:
                summer, wind = (
                    rows[rows["time"].dt.month.between(3, 10)],
                    surrogate.LongTermWind(record=rows, fill="nearest"),
                )
                lives = [surrogate.lifetime(summer, weld, wind=each, resampling=quick) for each in (None, wind)]
                winters.append([each.life_years / life.life_years for each in lives])
                section = f"{weld.diameter:.1f} m by {1000 * weld.thickness:.0f} mm"
                print(f"{name}, {weld.level}, {section}: {life.life_years:,.0f} years", flush=True)
    print(f"{doubted.total()} of {count} sound records drew a warning.", *doubted, sep="\n")
    ratios = pd.DataFrame(winters, columns=["as they stand", "with the long-term wind"])
    print(
        "Life without November to February, over the whole year's",
        ratios.agg(["min", "median", "max"]).round(2),
        sep="\n",
    )
    sys.exit(doubted.total() > 0.05 * count)
