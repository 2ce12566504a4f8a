"""Each turbine of a farm through the one life calculation, and then its rank and what may explain it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from monopile_loads.constants import REFERENCE_CYCLES
from monopile_loads.errors import InputError, log
from monopile_loads.output.progress import progress
from monopile_loads.output.wording import listed
from monopile_loads.reading.frames import Origin
from monopile_loads.reading.settings import parse
from monopile_loads.threads import in_threads
from surrogate.life.binning import bin_columns
from surrogate.life.calculation import Life, calculate_life
from surrogate.life.damage import Doubt, damage_of_dems, stated_directions
from surrogate.life.doubts import doubts_about
from surrogate.life.farm.breakdown import LOADS, Breakdown, break_down
from surrogate.life.farm.layout import waked_directions
from surrogate.life.farm.left_out import LeftOut
from surrogate.life.farm.loads import predict_farm
from surrogate.life.farm.outliers import against_neighbours
from surrogate.life.farm.store import row_store
from surrogate.life.farm.turbines import read_layout
from surrogate.life.farm.weather import PeriodSums, farm_weather, period_sums
from surrogate.life.screening import Exclusion, dead_sensors
from surrogate.life.seasons import DAY
from surrogate.life.settings import Resampling
from surrogate.life.weighting import Climate
from surrogate.life.weld import PER_TURBINE, Weld, damage_per_dem, loads_at, sn_curve
from surrogate.model.findings import Finding, RowKeys, warn_of
from surrogate.model.model import Model, Target

ITERATIONS = 2000
AT_ONCE = 3  # turbines, each of which takes some 300 MB for ten years
FEW_SUSPECT = 0.05  # of the time or the damage: with less, a sensor's fault leaves a turbine fit to be compared


@dataclass(frozen=True)
class Farm:
    turbines: pd.DataFrame
    """By name, in the order of the user's table: its columns, and the results."""
    breakdowns: dict[str, Breakdown]
    """Of the turbines that have a life."""
    slope: float
    basis: str
    emulator_error: float
    notes: dict[str, dict[str, Any]]
    """By turbine: the rows `left_out` by cause, and its own `warnings`."""

    def ranking(self) -> pd.DataFrame:
        shown = ["rank", *self.turbines.loc[:, "dem_long_term":].columns.drop("rank")]
        return self.turbines.sort_values("rank")[shown].reset_index()

    def damage_by(self, level: str) -> pd.DataFrame:
        """Each turbine's damage per year at its worst weld, split by `direction` or `state`."""
        split = pd.DataFrame({name: own.damage_by[level] for name, own in self.breakdowns.items()})
        return split.sort_index().fillna(0.0).T.reindex(self.turbines.index)

    def summary(self) -> dict[str, Any]:
        splits = {
            f"damage_by_{level}": self.damage_by(level).rename(columns=_label) for level in ("direction", "state")
        }
        turbines = [
            row
            | {key: split.loc[row["structure"]].to_dict() for key, split in splits.items()}
            | self.notes[row["structure"]]
            for row in self.ranking().to_dict("records")
        ]
        return {
            "basis": self.basis,
            "wohler_exponent": self.slope,
            "emulator_error": 100 * self.emulator_error,
            "outliers": [row["structure"] for row in turbines if row["outlier"]],
            "turbines": turbines,
        }


class _Assessed(NamedTuple):
    """What stays of a turbine's life when its rows are let go."""

    figures: dict[str, Any]
    breakdown: Breakdown
    doubts: list[Doubt]
    rows: int
    left_out: dict[str, int]
    emulator_error: float


def _label(key: Any) -> str:
    return key if isinstance(key, str) else f"{key:g}"


def assess_farm(
    model: Model, scada: Sequence[Origin], layout: Origin, weld: Weld, climate: Climate, resampling: Resampling
) -> Farm:
    slope, turbines = weld.slope or model.wohler_exponent, read_layout(layout, model.only_turbine)
    targets, welds = _targets(model, weld, slope), _welds(turbines, weld, slope, layout)
    resampling = resampling.model_copy(update={"iterations": resampling.iterations or ITERATIONS})
    waked, assessed = waked_directions(turbines), dict[str, _Assessed]()
    with row_store() as store:
        predicted = predict_farm(model, scada, turbines, targets, bin_columns(climate.wind.bins), store)
        warn_of(predicted.findings)
        findings, left_out, sums = defaultdict(list), predicted.left_out, dict[int, PeriodSums]()
        for finding in predicted.findings:
            findings[finding.structure].append(finding)

        def sum_periods(place: int) -> tuple[PeriodSums | None, LeftOut]:
            name, own = turbines.index[place], LeftOut()
            rows = _usable(store.rows_of(place), name, findings.get(name, []), own)
            return period_sums(rows, slope, rows["suspect"].to_numpy()) if rows["weight"].sum() > 0 else None, own

        for place, (found, own) in zip(store.turbines, in_threads(sum_periods, store.turbines, AT_ONCE), strict=True):
            left_out.update(own)
            sums |= {place: found} if found else {}
        if not sums:
            raise InputError(f"{listed(scada, 3)} has no usable row: {left_out}.")
        weather = farm_weather(list(sums.values()))

        def assess(place: int) -> _Assessed:
            name, own = turbines.index[place], findings.get(turbines.index[place], [])
            rows = _usable(store.rows_of(place), name, own, LeftOut())
            windows = damage_of_dems(rows, list(LOADS), welds[place], slope, REFERENCE_CYCLES, name)
            windows = windows._replace(emulator_error=predicted.emulator_error, predicted=True)
            life = calculate_life(windows, welds[place], climate, resampling, weather)
            breakdown = break_down(life, waked[place])
            figures = _figures(life, predicted.seconds) | breakdown.figures | {"sensor_fault": _sensor_fault(life, own)}
            counts = life.weighting.counts_left_out
            return _Assessed(figures, breakdown, doubts_about(life), len(rows), counts, life.emulator_error)

        with progress("Turbines", len(sums)) as advance:
            for place, each in zip(sums, in_threads(assess, list(sums), AT_ONCE), strict=True):
                assessed[turbines.index[place]] = each
                advance(1)

    figures = {name: each.figures for name, each in assessed.items()}
    doubts = {name: each.doubts for name, each in assessed.items()}
    results = turbines.join(pd.DataFrame.from_dict(figures, orient="index")).fillna({"sensor_fault": ""})
    results["rank"] = results["remaining_years"].rank(method="first", na_option="bottom").astype(int)
    _mark_outliers(results)
    left_out.report({name: assessed[name].rows if name in assessed else 0 for name in turbines.index})
    if results["dem_long_term"].isna().any():
        log.warning("No usable row, and so no life, for %s.", listed(results.index[results["dem_long_term"].isna()]))
    _voice({name: doubts[name] for name in results.sort_values("rank").index if name in doubts})
    if any(doubt.kind == "domain" for own in doubts.values() for doubt in own):
        marked = [(f"the finding on {each.structure}", each.rows) for each in predicted.findings]
        causes = (f"{cause} ({count:,})" for cause, count in (*marked, *predicted.outside.most_common()))
        log.warning("Rows outside the domain, by cause: %s.", listed(causes))
    notes = {
        name: {
            "left_out": left_out.of_turbine(name) | (assessed[name].left_out if name in assessed else {}),
            "warnings": [each.message for each in (*findings[name], *doubts.get(name, ()))],
        }
        for name in turbines.index
    }
    basis = f"{' and '.join(loads_at(weld))} on {sn_curve(weld, slope).name}"
    breakdowns = {name: each.breakdown for name, each in assessed.items()}
    return Farm(results, breakdowns, slope, basis, max(each.emulator_error for each in assessed.values()), notes)


def _targets(model: Model, weld: Weld, slope: float) -> list[Target]:
    targets = [Target(load, slope) for load in loads_at(weld)]
    if not set(targets) <= set(model.targets):
        has = listed((f"{load} at m = {m:g}" for load, m in model.targets), 16)
        raise InputError(f"The emulator lacks {' or '.join(loads_at(weld))} at m = {slope:g}. It has: {has}.")
    return targets


def _welds(turbines: pd.DataFrame, weld: Weld, slope: float, layout: Origin) -> list[Weld]:
    welds = [
        parse(Weld, weld.model_dump() | row.dropna().to_dict(), f"{layout}, {name}")
        for name, row in turbines.reindex(columns=list(PER_TURBINE)).iterrows()
    ]
    if "age" in turbines and not weld.age and (ageless := turbines["age"].isna()).any():
        log.warning("%s: the age of %s is empty, and is taken to be 0.", layout, listed(turbines.index[ageless]))
    for own in welds:  # one that lacks its section or its curve is refused before the long work
        damage_per_dem(own, slope, REFERENCE_CYCLES)
    return welds


def _usable(rows: pd.DataFrame, name: str, findings: list[Finding], left_out: LeftOut) -> pd.DataFrame:
    """Rows without a direction count only if the turbine has no others. Those of a sensor's fault are `suspect`."""
    directed = np.isfinite(stated_directions(rows))
    undirected = Exclusion("without a direction", ~directed & directed.any(), ordinary=True)
    rows = rows[left_out.keep(pd.Series(name, rows.index), [undirected])]
    marked, suspect = np.zeros(len(rows), bool), dead_sensors(rows).rows
    if findings:
        keys = RowKeys.of({"structure": name, "time": rows["time"]}, len(rows))
        for finding, concerned in zip(findings, keys.rows_of(findings), strict=True):
            marked[concerned] = True
            suspect[concerned] |= finding.kind != "foundation"
    return rows.assign(in_domain=rows["in_domain"] & ~marked, suspect=suspect)


def _sensor_fault(life: Life, findings: list[Finding]) -> str:
    """The kinds of fault, where they bear on the life."""
    suspect = life.used("suspect").to_numpy()
    if max(life.weighting.probability[suspect].sum(), life.damage_shares[suspect].sum()) < FEW_SUSPECT:
        return ""
    return ", ".join(dict.fromkeys(each.kind for each in findings if each.kind != "foundation"))


def _figures(life: Life, seconds: float) -> dict[str, Any]:
    figures, slope = life.figures(), life.windows.slope
    assert slope
    for name in ("damage_per_year", "life_years", "remaining_years"):
        figures[f"{name}_low"], figures[f"{name}_high"] = figures.pop(f"{name}_ci")
    probability = life.gap_factor * life.weighting.probability
    return {
        "dem_long_term": figures["dem_long_term"],
        **{f"dem_{load}": (probability @ life.used(load).to_numpy() ** slope) ** (1 / slope) for load in LOADS},
        "worst_heading": life.worst_heading,
        **figures,
        "coverage": min(100 * life.days * DAY / seconds, 100.0),
        **life.data_figures(),
    }


def _mark_outliers(results: pd.DataFrame) -> None:
    """A turbine with a faulty sensor is compared with none."""
    causes, sound = [], results["sensor_fault"] == ""
    for load, word in LOADS.items():
        excess, stands_out = against_neighbours(results, results[f"dem_{load}"].where(sound).to_numpy())
        results[f"excess_{load}"] = 100 * excess
        causes.append([f"{word} {100 * each:+.0f} %" * int(out) for each, out in zip(excess, stands_out, strict=True)])
    results["outlier"] = [", ".join(filter(None, own)) for own in zip(*causes, strict=True)]


def _voice(doubts: dict[str, list[Doubt]]) -> None:
    """One warning for each kind of doubt, with the figures of the first turbine that has it."""
    by_kind: dict[str, dict[str, str]] = defaultdict(dict)
    for name, own in doubts.items():
        for kind, message in own:
            by_kind[kind][name] = message.removeprefix(f"{name}: ")
    for messages in by_kind.values():
        first, message = next(iter(messages.items()))
        names = "Every turbine" if len(messages) == len(doubts) > 1 else listed(messages, 12)
        whose = f" (the figures are {first}'s)" * (len(set(messages.values())) > 1)
        log.warning("%s%s: %s", names, whose, message)
