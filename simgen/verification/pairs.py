"""Run cases in both engines, the built-in one on OpenFAST's own wind and waves."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import joblib
import numpy as np
import pandas as pd

from monopile_loads.arrays import Series
from monopile_loads.errors import InputError, SimulationError
from monopile_loads.output.progress import progress
from monopile_loads.output.wording import listed
from monopile_loads.signals.reduction import reduce_case
from monopile_loads.structure.site import Site
from monopile_loads.table.columns import LOADS
from simgen.engines.builtin.engine import BuiltinEngine
from simgen.engines.openfast.engine import OpenFastEngine
from simgen.engines.openfast.environment import openfast_environment
from simgen.running.folder import FAILED, VERIFY, Plan, load_plan
from simgen.running.series import load_series, save_series, series_path
from simgen.study.case import Case
from simgen.study.settings import Study
from simgen.turbine.model import Turbine
from simgen.verification.features import errors_by_feature

DEFAULT_CASES = 4
RATIOS = {"dem_fa_per_acc": ("dem_fa", "acc_fa_std"), "dem_ss_per_acc": ("dem_ss", "acc_ss_std")}
COMPARED = (*LOADS, "acc_fa_std", "acc_ss_std", *RATIOS, "power_mean", "rotor_speed_mean", "pitch_std")
# A relative error of next to nothing says nothing.
_NEGLIGIBLE = {"power_mean": 1.0, "rotor_speed_mean": 0.5, "pitch_std": 0.1}


class Pair(NamedTuple):
    case: Case
    builtin: Series
    openfast: Series


class Verification(NamedTuple):
    plan: Plan
    pairs: list[Pair]
    failures: dict[str, str]

    def values(self, engine: str) -> pd.DataFrame:
        rows = pd.DataFrame(
            {pair.case.case: reduce_case(getattr(pair, engine), self.plan.study.fatigue) for pair in self.pairs}
        ).T
        return rows.assign(**{name: rows[load] / rows[spread] for name, (load, spread) in RATIOS.items()})[
            list(COMPARED)
        ]

    def summary(self) -> dict[str, Any]:
        result: dict[str, Any] = {"channels": {}, "cases": {}, "features": {}, "failures": self.failures}
        if self.pairs:
            exponent = self.plan.study.fatigue.wohler_exponent
            result |= compare(self.values("builtin"), self.values("openfast"), exponent)
            result["features"] = errors_by_feature((pair.case for pair in self.pairs), result["cases"])
        return result


def compare(builtin: pd.DataFrame, openfast: pd.DataFrame, exponent: float) -> dict[str, Any]:
    """The built-in engine's errors in percent, by case and over all cases."""
    floor = pd.Series(_NEGLIGIBLE).reindex(openfast.columns, fill_value=0.0)
    errors = 100 * (builtin / openfast.where(openfast.abs() > floor) - 1)
    channels = {}
    for name, error in errors.items():
        known = error.dropna()
        sizes = {"median_error": known.abs().median(), "largest_error": known.abs().max()} if len(known) else {}
        channels[name] = {
            "n": len(known),
            "median_error": np.nan,
            "largest_error": np.nan,
            "mean_error": known.mean(),
        } | sizes
        if name in LOADS:
            ratio = (builtin[name] ** exponent).mean() / (openfast[name] ** exponent).mean()
            channels[name]["long_term_error"] = 100 * (ratio ** (1 / exponent) - 1)
    return {"channels": channels, "cases": errors.to_dict("index")}


def run_pairs(
    folder: Path, names: Sequence[str] = (), count: int | None = None, jobs: int | None = None, **openfast: Any
) -> Verification:
    """The named cases, or else the first `count`. OpenFAST's series are kept, and those that exist are used."""
    plan = load_plan(folder)
    study = plan.study.with_flags("openfast", **openfast)
    rows = {name: row for row, name in enumerate(plan.cases["case"])}
    if unknown := [name for name in names if name not in rows]:
        raise InputError(f"{folder} has no case {listed(unknown)}. Its cases are {listed(rows, 3)}.")
    chosen = np.array([rows[name] for name in dict.fromkeys(names)] or range(min(count or DEFAULT_CASES, len(rows))))
    BuiltinEngine(study, plan.turbine)
    OpenFastEngine(study, plan.turbine).check()

    tasks = []
    for case, key in zip(plan.case_list(chosen), plan.keys[chosen], strict=True):
        kept = study.engine == "openfast" and series_path(folder, case.case).exists()
        # Under a name that changes with the inputs, so that a series from an earlier plan is never taken.
        store = (
            (folder, case.case)
            if kept
            else (folder / VERIFY, f"{case.case}-{plan.fingerprint}-{key:x}-{study.openfast.time_step:g}")
        )
        turbine = plan.machine(case.structure)[1]
        tasks.append(
            joblib.delayed(_pair)(
                study.for_turbine(turbine),
                turbine,
                plan.site(case.structure),
                case,
                store,
                folder / VERIFY / FAILED / case.case,
            )
        )
    pairs, failures = [], {}
    with progress("Verifying", len(tasks)) as advance:
        for name, outcome in joblib.Parallel(min(jobs or joblib.cpu_count(), len(tasks)), return_as="generator")(tasks):
            if isinstance(outcome, Pair):
                pairs.append(outcome)
            else:
                failures[name] = outcome
            advance(1)
    return Verification(plan, pairs, failures)


def _pair(
    study: Study, turbine: Turbine, site: Site, case: Case, store: tuple[Path, str], evidence: Path
) -> tuple[str, Pair | str]:
    openfast = OpenFastEngine(study, turbine)
    try:
        if not series_path(*store).exists():
            save_series(openfast.simulate(site, case, evidence), *store)
        ours = BuiltinEngine(study, turbine).respond(site, case, *openfast_environment(openfast, site, case))
    except SimulationError as error:
        return case.case, str(error)
    return case.case, Pair(case, ours, load_series(*store))
