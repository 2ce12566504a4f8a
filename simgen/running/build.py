"""Plan a study: its structures and cases. Nothing is simulated here."""

import shutil
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from monopile_loads.arrays import Array
from monopile_loads.errors import InputError, argument, log
from monopile_loads.output.wording import listed
from monopile_loads.reading.frames import Origin
from monopile_loads.structure.cuts import cuts_of
from monopile_loads.structure.properties import structure_columns
from monopile_loads.structure.site import resolve_turbine
from monopile_loads.structure.site_file import read_site
from monopile_loads.table.states import State
from monopile_loads.threads import one_blas_thread
from simgen.engines.builtin.scope import approximations, check_modelled
from simgen.engines.selection import make_engine
from simgen.running import folder as files
from simgen.running.capabilities import check_capabilities, within_capabilities
from simgen.running.cost import Cost, expected_cost
from simgen.running.folder import Plan, fingerprint, save_plan
from simgen.running.journal import DONE, Ledger
from simgen.running.queue import known_tasks
from simgen.study.case import BASIC_CONDITIONS, FEATURES
from simgen.study.climate import BREAKING_HS_PER_DEPTH
from simgen.study.conditions import SEEDS, TO_SIMULATE, read_conditions, resolved_states
from simgen.study.sampling import (
    Structures,
    case_names,
    draw_seeds,
    pair_with_structures,
    sample_cases,
    sample_structures,
)
from simgen.study.settings import MOST_CASES, Study, load_study, new_study, written_turbine
from simgen.turbine.catalogue import DEFAULT_TURBINE, FAMILY, SHIPPED_TURBINES
from simgen.turbine.inertia import rotor_nacelle
from simgen.turbine.loading import load_site
from simgen.turbine.model import Turbine

DEFAULT_CONDITIONS = {"shear_exponent": 0.14, "wave_misalignment": 0.0, "water_level": 0.0}
_REPLACED = "{} replaces the sampled {}, so {} has no meaning. Leave one out."


class Built(NamedTuple):
    plan: Plan
    replaced: int
    """Draws of structures that could not be tuned."""
    kept: int
    """Cases that were already done in the folder."""
    cost: Cost


def _turbine_on(site: Path, study_file: Path | None, asked: object) -> object:
    """The one that was asked for, or else the site's. A study file's gives way to both."""
    named = read_site(site).turbine
    if asked and resolve_turbine(str(asked), Path()) != named:
        log.warning("%s names the turbine %s; it gets %s, as %s says.", site, named, asked, argument("turbine"))
    if not asked and study_file and (own := written_turbine(study_file)) not in (named, DEFAULT_TURBINE):
        log.warning(
            "The turbine of %s, %s, is simulated in place of the study's. To simulate the study's, give %s.",
            site,
            named,
            argument("turbine", own),
        )
    return asked or named


@one_blas_thread()
def build_folder(
    study_file: Path | None,
    out: Path,
    site: Path | None = None,
    conditions: Origin | None = None,
    overwrite: bool = False,
    **flags: object,
) -> Built:
    if site and flags.get("structures"):
        raise InputError(_REPLACED.format(argument("site"), "structures", argument("structures")))
    if conditions and flags.get("cases"):
        raise InputError(_REPLACED.format(argument("conditions"), "cases", argument("cases")))
    if site:
        flags["turbine"] = _turbine_on(site, study_file, flags.get("turbine"))
    study, turbine = load_study(study_file, **flags) if study_file else new_study(**flags)
    if site and study.is_family:
        raise InputError(
            f"A site has one turbine, not a family. Name that turbine, or its datasheet, in place of '{study.turbine}'."
        )
    if study.engine == "builtin":
        check_modelled(turbine)
        if study.turbine not in (*SHIPPED_TURBINES, FAMILY):
            make_engine(study, turbine)  # which loads Numba, and refuses now what it would refuse in the run
        for approximation in approximations(turbine):
            log.warning(
                "For %s, the built-in engine uses %s. `simgen verify` shows the effect.", turbine.name, approximation
            )
    given = read_conditions(conditions, TO_SIMULATE) if conditions else None
    if given is not None and len(given) > MOST_CASES:
        raise InputError(f"{conditions} has {len(given):,} cases, past the limit of {MOST_CASES:,}. Split it.")

    structures = _one_site(site, turbine) if site else sample_structures(study, turbine)
    for each in structures.sites if study.levels else ():
        cuts_of(each, study.places)  # refuses a level that is not on it
    if not study.is_family:
        study.simulation.fitted_grid_size(turbine, structures.table["hub_height"].min())
    if given is None:
        study = within_capabilities(study, turbine)
        cases = sample_cases(study, structures.table, turbine, structures.members)
    else:
        cases = _complete(given, study, structures.table, str(conditions))
        check_capabilities(cases, turbine, str(conditions))
    study = study.model_copy(update={"structures": len(structures.sites), "cases": len(cases)})
    sites = {site.name: site.model_dump_json() for site in structures.sites}
    plan = Plan(study, turbine, sites, structures.table, cases, fingerprint(study, turbine), structures.members)

    ledger = _make_room(out, plan, overwrite)
    save_plan(plan, out)
    return Built(plan, structures.replaced, len(ledger.having(DONE)), expected_cost(plan, ledger))


def _one_site(path: Path, turbine: Turbine) -> Structures:
    site, _ = load_site(path, turbine)
    site = site.model_copy(update={"turbine": turbine.name, "name": " ".join(site.name.split()) or "site"})
    return Structures(
        [site], pd.DataFrame([{"structure": site.name} | structure_columns(site, rotor_nacelle(turbine))]), replaced=0
    )


def _complete(given: pd.DataFrame, study: Study, structures: pd.DataFrame, source: str) -> pd.DataFrame:
    """Given conditions, with what they leave out filled in."""
    count, names = len(given), structures["structure"].to_numpy()
    operable = given["wind_speed"].between(study.operation.cut_in, study.operation.cut_out)
    defaults = DEFAULT_CONDITIONS | {
        "state": np.where(operable, State.PRODUCTION, State.IDLING),
        "case": case_names(count),
    }
    if assumed := [f"{key} {value}" for key, value in DEFAULT_CONDITIONS.items() if key not in given and value]:
        log.warning("%s has no such column, so every case gets %s.", source, listed(assumed))
    cases = given.assign(**{key: value for key, value in defaults.items() if key not in given})
    cases["state"] = _states(cases, source)
    if "structure" not in cases or len(names) == 1:
        cases["structure"] = names[pair_with_structures(count, len(names), study.seed)]
    elif unknown := sorted(set(cases["structure"]) - set(names)):
        raise InputError(
            f"{source}: the study has no structure {listed(unknown)}. Remove the column, or give {argument('site')}."
        )
    for name, drawn in draw_seeds(count, study.seed).items():
        cases[name] = np.where(cases[name].isna(), drawn, cases[name]) if name in cases else drawn

    own = structures.set_index("structure").loc[cases["structure"]]
    depth = cases["water_level"].to_numpy() - own["mudline_level"].to_numpy()
    flooded = cases["water_level"].to_numpy() > own["interface_level"].to_numpy() - 0.5
    if (wrong := flooded | (depth < 2)).any():
        case = cases["case"][np.argmax(wrong)]
        raise InputError(f"{source}, case {case}: the water_level is not between the mudline and the interface.")
    hs = np.hypot(cases["hs"], cases["swell_hs"].fillna(0) if "swell_hs" in cases else 0).to_numpy()
    if (breaking := hs > BREAKING_HS_PER_DEPTH * depth).any():
        log.warning(
            "%s: waves break in %s; the simulated waves are linear, and don't.", source, listed(cases["case"][breaking])
        )
    order = [*BASIC_CONDITIONS, *(name for name in cases if name not in BASIC_CONDITIONS)]
    return cases[order].astype(dict.fromkeys(SEEDS, np.int64))


def _states(cases: pd.DataFrame, source: str) -> Array:
    """Each case's state as it is simulated, with a warning where that is not what the row seems to ask for."""
    states, features = resolved_states(cases), cases.reindex(columns=list(FEATURES))
    doubts = {
        "are curtailed without a power_limit below 1, or transient without a stop_time or start_time, so they simply "
        "produce": cases["state"].isin([State.CURTAILED, State.TRANSIENT]) & (states == State.PRODUCTION),
        "idle, so their power_limit and stop_time have no effect": (states == State.IDLING)
        & (features["stop_time"].notna() | (features["power_limit"] < 1)),
    }
    for doubt, rows in doubts.items():
        if rows.any():
            log.warning("%s: the cases %s %s.", source, listed(cases["case"][rows]), doubt)
    return states


def _make_room(out: Path, plan: Plan, overwrite: bool) -> Ledger:
    """Keep the results that the new plan would repeat, and refuse to lose any other unless told to."""
    if out.exists() and not out.is_dir():
        raise InputError(f"{out} is a file. Give a folder to {argument('out')}.")
    own = (files.TURBINE, files.SITES, files.STRUCTURES, files.CASES, files.TABLE)
    is_run = any((out / name).exists() for name in (files.MANIFEST, files.SITES))
    if not is_run and (
        others := [name for name in (*own, files.RESULTS, files.FAILED, files.SERIES) if (out / name).exists()]
    ):
        raise InputError(f"{out} is not a run folder, and its {listed(others)} would be lost. Choose another folder.")
    if known_tasks(out):
        raise InputError(f"{out} has tasks in Slurm's queue. Wait for them, or end them with `simgen cancel {out}`.")
    if overwrite:
        for name in (files.RESULTS, files.FAILED, files.SERIES, files.VERIFY, files.SLURM):
            shutil.rmtree(out / name, ignore_errors=True)
        (out / files.TABLE).unlink(missing_ok=True)
    ledger = Ledger(out, plan)
    kept = len(ledger.having(DONE))
    if ledger.stale or ledger.unplanned or (not kept and (out / files.TABLE).exists()):
        raise InputError(
            f"{out} holds results of another study. "
            f"Choose a new folder, or add {argument('overwrite', True)} to discard them. "
            f"A folder that release 0.1 built without a study file is built again with {argument('plain', True)}."
        )
    if kept < len(plan.cases):
        (out / files.TABLE).unlink(missing_ok=True)
    return ledger
