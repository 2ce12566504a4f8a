"""A run folder: the plan that `build` wrote, and the places where results go."""

import hashlib
import json
import zlib
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd

from monopile_loads.arrays import Array
from monopile_loads.errors import InputError
from monopile_loads.output.writing import write_text
from monopile_loads.reading.checks import check_version
from monopile_loads.reading.formats import read_cells
from monopile_loads.reading.settings import parse
from monopile_loads.reading.text import read_text
from monopile_loads.reading.values import read_labels, read_numbers
from monopile_loads.structure.site import Site
from monopile_loads.table.columns import STRUCTURE
from monopile_loads.table.states import State
from monopile_loads.table.storage import write_csv
from simgen.study.case import BASIC_CONDITIONS, FEATURES, Case, case_of
from simgen.study.conditions import SEEDS, read_conditions, resolved_states
from simgen.study.family import member_turbine
from simgen.study.settings import Study
from simgen.turbine.model import Turbine, read_turbine

FORMAT_VERSION = 2
MANIFEST, TURBINE, SITES, STRUCTURES, CASES = "run.json", "turbine.json", "sites.jsonl", "structures.csv", "cases.csv"
TABLE, RESULTS, FAILED, SERIES, VERIFY = "table.parquet", "results", "failed", "series", "verify"
SLURM, MEMBERS = "slurm", "turbines.jsonl"
_CHECKSUMMED = (TURBINE, SITES, STRUCTURES)


@dataclass(frozen=True)
class Plan:
    study: Study
    turbine: Turbine
    sites: dict[str, str]
    """Each structure's site as JSON: parsing thousands of them is left to the workers that need them."""
    structures: pd.DataFrame
    cases: pd.DataFrame
    fingerprint: str
    """Of all that every case shares and that changes its row."""
    members: dict[str, str] = field(default_factory=dict)
    """In a family, each structure's turbine as JSON. `turbine` then only stands for them in name."""

    def machine(self, structure: str) -> tuple[Study, Turbine]:
        """The turbine on that structure, and the study as it holds for that turbine."""
        turbine = member_turbine(self.members[structure]) if self.members else self.turbine
        return self.study.for_turbine(turbine), turbine

    def site(self, structure: str) -> Site:
        return Site.model_validate_json(self.sites[structure])

    def case_list(self, rows: Array | slice = slice(None)) -> list[Case]:
        return [case_of(row) for row in self.cases.iloc[rows].to_dict("records")]

    @cached_property
    def keys(self) -> Array:
        """A number per case that changes with its conditions or its structure."""
        site_keys = {name: zlib.crc32(text.encode()) for name, text in self.sites.items()}
        key = self.cases["structure"].map(site_keys).to_numpy(np.uint64)
        numbers = self.cases[list(BASIC_CONDITIONS[3:])].assign(idling=self.cases["state"] == State.IDLING)
        for column in numbers.to_numpy(np.float64).T:
            key = _mixed(key, column)
        # A feature counts only where it is set, so that a case keeps the key that it had before the feature existed.
        for name in (name for name in FEATURES if name in self.cases):
            values = self.cases[name].to_numpy(np.float64)
            is_set = ~np.isnan(values) & (values != FEATURES[name])
            key = np.where(is_set, _mixed(key + np.uint64(zlib.crc32(name.encode())), values), key)
        return key


def _mixed(key: Array, values: Array) -> Array:
    key = (key ^ (values + 0.0).view(np.uint64)) * np.uint64(0x9E3779B97F4A7C15)
    return np.asarray(key ^ (key >> np.uint64(29)))


def fingerprint(study: Study, turbine: Turbine) -> str:
    # Defaults are left out, so that a setting added in a later release doesn't orphan earlier results.
    shared = study.model_dump(
        include={"simulation", "fatigue", "sensors", "wide", "levels", "profile"}, exclude_defaults=True
    )
    shared |= {"engine": study.engine, "time_step": study.openfast.time_step if study.engine == "openfast" else None}
    machine = turbine.model_dump(exclude={"controller": {"library"}})
    return hashlib.sha256(json.dumps([shared, machine], sort_keys=True).encode()).hexdigest()[:16]


def save_plan(plan: Plan, folder: Path) -> None:
    write_text(folder / TURBINE, plan.turbine.to_json())
    write_text(folder / SITES, "".join(f"{text}\n" for text in plan.sites.values()))
    if plan.members:
        write_text(folder / MEMBERS, "".join(f"{text}\n" for text in plan.members.values()))
    write_csv(plan.structures, folder / STRUCTURES)
    write_csv(plan.cases, folder / CASES)
    # Last, and with the others' checksums: a build that was cut short can't pass for a whole one.
    manifest = {
        "format_version": FORMAT_VERSION,
        "fingerprint": plan.fingerprint,
        "checksums": {name: _checksum(folder / name) for name in _CHECKSUMMED + (MEMBERS,) * bool(plan.members)},
        "study": plan.study.model_dump(mode="json"),
    }
    write_text(folder / MANIFEST, json.dumps(manifest, indent=1) + "\n")


def load_plan(folder: Path) -> Plan:
    if not (folder / MANIFEST).is_file():
        raise InputError(f"{folder} is not a run folder: it has no {MANIFEST}. Make one with `simgen build --out`.")
    remedy = "Build the same study into this folder again: finished cases are kept."
    try:
        manifest = json.loads(read_text(folder / MANIFEST, limit_mb=1))
        check_version(folder / MANIFEST, manifest["format_version"], FORMAT_VERSION)
        settings, shared, checksums = manifest["study"], manifest["fingerprint"], dict(manifest["checksums"])
    except (json.JSONDecodeError, KeyError, TypeError):
        raise InputError(f"{folder / MANIFEST} is damaged. {remedy}") from None
    for name in _CHECKSUMMED + (MEMBERS,) * (MEMBERS in checksums):
        if not (folder / name).is_file() or _checksum(folder / name) != checksums.get(name):
            raise InputError(f"{folder / name} was changed or damaged after the build. {remedy}")
    study, turbine = parse(Study, settings, folder / MANIFEST), read_turbine(folder / TURBINE)
    if fingerprint(study, turbine) != shared:
        raise InputError(f"{folder / MANIFEST}: its settings were changed after the build. {remedy}")

    cells = read_cells(folder / STRUCTURES, STRUCTURE)
    structures = pd.DataFrame({"structure": read_labels(cells, "structure")} | read_numbers(cells, list(STRUCTURE)))

    def by_structure(name: str) -> dict[str, str]:
        return dict(zip(structures["structure"], (folder / name).read_text("utf-8").split("\n")[:-1], strict=True))

    sites, members = by_structure(SITES), by_structure(MEMBERS) if MEMBERS in checksums else {}
    cases = read_conditions(folder / CASES, required=BASIC_CONDITIONS)
    if not cases["structure"].isin(sites).all() or cases[list(SEEDS)].isna().any(axis=None):
        raise InputError(f"{folder / CASES} names an unknown structure or lacks a seed. {remedy}")
    cases = cases.astype(dict.fromkeys(SEEDS, np.int64)).assign(state=resolved_states)
    return Plan(study, turbine, sites, structures, cases, shared, members)


def _checksum(path: Path) -> str:
    return hashlib.sha256(path.read_bytes().replace(b"\r\n", b"\n")).hexdigest()
