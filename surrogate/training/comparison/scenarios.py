"""What each sensor gains: an emulator per scenario, all on the same rows and the same held-out groups."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from monopile_loads.errors import InputError, argument, log
from monopile_loads.output.wording import listed
from monopile_loads.table.info import RECONSTRUCTED, info_of
from surrogate.model.features import INPUT_GROUPS, TOWER_PLACES
from surrogate.training.data import chosen_inputs, examples, expand_groups
from surrogate.training.settings import Recipe
from surrogate.training.train import train

SANTOS = {
    "A": ("scada",),
    "B": ("scada", "nacelle"),
    "C": ("scada", "scada_1s"),
    "D": ("scada", "scada_1s", "nacelle"),
    "E": ("scada", "scada_1s", "thrust"),
    "F": ("scada", "scada_1s", "thrust", "nacelle"),
    "G": ("scada", "tower"),
    "H": ("scada", "scada_1s", "thrust", "tower"),
}
"""Santos et al. (2022), table 2."""
PLACES: dict[str, tuple[str, ...]] = {place: ("scada", f"tower_{place}") for place in TOWER_PLACES}
"""One accelerometer alone, at each level of the tower."""


def parse_scenarios(given: Sequence[str]) -> dict[str, tuple[str, ...]]:
    """From the paper's letters, or from NAME=GROUP+COLUMN+..."""
    scenarios = {}
    for text in given:
        name, _, parts = (part.strip() for part in text.partition("="))
        if not parts and name.lower() in PLACES:
            scenarios[name.lower()] = PLACES[name.lower()]
            continue
        if not parts and name.upper() not in SANTOS:
            raise InputError(
                f"{argument('scenarios', text)}: write a letter from A to H; top, middle or bottom; or your own as "
                "buoy=scada+waves."
            )
        scenarios[name] = tuple(part.strip() for part in parts.split("+")) if parts else SANTOS[name.upper()]
    return scenarios or SANTOS


def compare_sensors(
    table: pd.DataFrame, scenarios: dict[str, tuple[str, ...]], recipe: Recipe, source: str
) -> dict[str, Any]:
    """Every scenario also knows the structure, which costs no sensor."""
    if info_of(table).engine not in (None, RECONSTRUCTED) and not any(name.startswith("ideal_") for name in table):
        log.warning(
            "%s was simulated with ideal sensors, so the scores are better than real sensors would give. Set "
            "`sensors` in the study.",
            source,
        )
    inputs, skipped, placing = {}, {}, scenarios is SANTOS and _has_several_levels(table)
    scenarios = scenarios | PLACES if placing else scenarios
    for name, parts in scenarios.items():
        expand_groups(parts, table, "scenarios")
        if lacking := [part for part in parts if not table[expand_groups([part], table, "")].notna().any(axis=None)]:
            skipped[name] = lacking
        else:
            inputs[name] = chosen_inputs(
                table, replace(recipe, inputs=(*parts, *table.filter(INPUT_GROUPS["structure"])))
            )
    if skipped:
        lacks = (
            f"{source} has no columns of {listed(sorted({part for parts in skipped.values() for part in parts}))}. "
            f"{argument('wide', True)} on `simgen build` or `surrogate ingest` adds those, and "
            "`surrogate thrust table` the thrust's."
        )
        if not inputs:
            raise InputError(lacks)
        log.warning("%s is left out: %s", listed(skipped, 8), lacks)
    shared = examples(
        table, sorted({name for names in inputs.values() for name in names}), recipe.targets, source
    ).table

    results = {}
    for name, columns in inputs.items():
        log.info("Scenario %s: %s.", name, " + ".join(scenarios[name]))
        about = train(shared, replace(recipe, inputs=tuple(columns)), source).about
        results[name] = {"sensors": scenarios[name], "inputs": len(columns), "targets": about["scores"]}
    places = {name: results.pop(name) if placing else results[name] for name in PLACES if name in results}
    best = {
        target: min(places, key=lambda name: places[name]["targets"][target]["mape"])
        for target in (about["scores"] if len(places) > 1 else ())
    }
    found = {"held_out": about["provenance"]["held_out"], "scenarios": results, "skipped": skipped}
    return found | {"places": places, "best_place": best}


def _has_several_levels(table: pd.DataFrame) -> bool:
    return sum(table.filter(INPUT_GROUPS[group]).notna().any(axis=None) for _, group in PLACES.values()) > 1
