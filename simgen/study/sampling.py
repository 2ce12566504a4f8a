"""Scrambled Sobol designs of structures and cases. A longer design begins with the shorter one."""

import warnings
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from monopile_loads.arrays import Array
from monopile_loads.errors import InputError
from monopile_loads.output.progress import progress
from monopile_loads.structure.properties import structure_columns
from monopile_loads.structure.site import Site
from simgen.study.climate import DIMENSIONS, sample_states, spread
from simgen.study.detailed import detailed_site
from simgen.study.feature_sampling import with_features
from simgen.study.settings import Study
from simgen.study.simplified import Design, tune
from simgen.turbine.inertia import rotor_nacelle
from simgen.turbine.model import Turbine

MOST_DRAWS_PER_STRUCTURE = 40
LARGEST_SEED = 2**31 - 1
_STRUCTURES, _STATES, _PAIRING, _SEEDS, _FEATURES, _MASS_DAMPERS, _DETAILS = range(7)  # streams of one study seed


class Structures(NamedTuple):
    sites: list[Site]
    table: pd.DataFrame
    replaced: int
    """Draws that could not be tuned."""


def sobol_points(count: int, dimensions: int, generator: np.random.Generator) -> Array:
    from scipy.stats import qmc

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The balance properties")  # they hold best at powers of two
        return qmc.Sobol(dimensions, rng=generator).random(count)


def sample_structures(study: Study, turbine: Turbine) -> Structures:
    ranges = [getattr(study.ranges, name) for name in Design._fields]
    most_draws = MOST_DRAWS_PER_STRUCTURE * (study.structures + 5)
    points = sobol_points(most_draws, len(ranges), np.random.default_rng([study.seed, _STRUCTURES]))
    has_damper = (
        np.random.default_rng([study.seed, _MASS_DAMPERS]).random(most_draws) < study.equipment.mass_damper_share
    )
    sites: list[Site] = []
    rows = []
    with progress("Tuning structures", study.structures) as advance:
        for drawn, point in enumerate(points, start=1):
            design = Design(*(float(spread(value, limits)) for value, limits in zip(point, ranges, strict=True)))
            if has_damper[drawn - 1]:
                damping = spread(point[Design._fields.index("zeta1")], study.equipment.mass_damper_zeta1)
                design = design._replace(zeta1=float(damping))
            if found := _structure(design, study, turbine, len(sites), drawn):
                sites.append(found[0])
                rows.append(found[1])
                advance(1)
            if len(sites) == study.structures:
                return Structures(sites, pd.DataFrame(rows), replaced=drawn - len(sites))
            if drawn >= MOST_DRAWS_PER_STRUCTURE * (len(sites) + 5):
                break
    raise InputError(
        f"ranges: only {len(sites)} of {drawn} draws could be tuned to their f1 and alpha_lat with real "
        "steel and soil. "
        "Widen the ranges, or bring f1, alpha_lat and tower_mass nearer to what such levels and diameters give."
    )


def _structure(
    design: Design, study: Study, turbine: Turbine, number: int, draw: int
) -> tuple[Site, dict[str, Any]] | None:
    """The study's structure of that number and its row of structures.csv, unless the design can't be built."""
    name, about = f"s{number:04d}", design._asdict()
    # The kind goes by the number, so that the share holds however often each kind is rejected.
    if int((number + 1) * study.detailed_share) > int(number * study.detailed_share):
        site = detailed_site(design, study.ranges, turbine, name, np.random.default_rng([study.seed, _DETAILS, draw]))
        about = {}
    elif tuned := tune(design, turbine, name):
        targets = {f"{key}_target": about[key] for key in ("f1", "zeta1", "alpha_lat")}
        site, about = tuned[0], targets | about | tuned[1]._asdict()
    else:
        return None
    if site is None:
        return None
    achieved = structure_columns(site, rotor_nacelle(turbine))
    return site, {"structure": name} | achieved | {key: value for key, value in about.items() if key not in achieved}


def sample_cases(study: Study, structures: pd.DataFrame, turbine: Turbine | None = None) -> pd.DataFrame:
    """Without the turbine, no case gets an exclusion zone."""
    chosen = structures.iloc[pair_with_structures(study.cases, len(structures), study.seed)]
    points = sobol_points(study.cases, DIMENSIONS, np.random.default_rng([study.seed, _STATES]))
    hub_height, depth = chosen["hub_height"].to_numpy(), -chosen["mudline_level"].to_numpy()
    states = sample_states(points, study.climate, study.operation, study.emphasis, hub_height, depth)
    names = {"case": case_names(study.cases), "structure": chosen["structure"].to_numpy()}
    cases = pd.DataFrame(names | states | draw_seeds(study.cases, study.seed))
    generator = np.random.default_rng([study.seed, _FEATURES])
    return with_features(cases, study, chosen, turbine.rotor_speeds if turbine else None, generator)


def case_names(count: int) -> list[str]:
    return [f"c{number:06d}" for number in range(count)]


def pair_with_structures(cases: int, structures: int, seed: int) -> Array:
    """Each round of cases visits every structure once, in a new order: a fixed one would lock onto Sobol's bits."""
    rounds = np.random.default_rng([seed, _PAIRING]).random((-(-cases // structures), structures))
    return np.argsort(rounds, axis=1).ravel()[:cases]


def draw_seeds(count: int, seed: int) -> dict[str, Array]:
    seeds = np.random.default_rng([seed, _SEEDS]).integers(1, LARGEST_SEED, size=(count, 2))
    return {"wind_seed": seeds[:, 0], "wave_seed": seeds[:, 1]}
