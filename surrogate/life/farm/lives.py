"""Each turbine of a farm through the one life calculation, and then its rank and what may explain it."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import pandas as pd

from monopile_loads.errors import InputError, log
from monopile_loads.output.progress import progress
from monopile_loads.output.wording import listed
from monopile_loads.reading.frames import Origin
from monopile_loads.table.loads import WAYS
from monopile_loads.threads import in_threads
from surrogate.life.binning import bin_columns
from surrogate.life.calculation import WITH_INTERVALS, Life
from surrogate.life.damage import Doubt
from surrogate.life.doubts import doubts_about
from surrogate.life.farm.breakdown import LOADS, Breakdown, break_down
from surrogate.life.farm.gathering import fixed_columns, gather
from surrogate.life.farm.layout import waked_directions
from surrogate.life.farm.left_out import LeftOut
from surrogate.life.farm.loads import Source, Turbine, TurbineLoads, Wanted
from surrogate.life.farm.outliers import against_neighbours
from surrogate.life.farm.planning import Plan, aged, check_reach, plan_for
from surrogate.life.farm.results import Farm
from surrogate.life.farm.store import RowStore, row_store
from surrogate.life.farm.turbines import Fleet
from surrogate.life.farm.weather import PeriodSums, farm_weather, period_sums
from surrogate.life.farm.welds import NamedWeld, WeldLife, weld_lives
from surrogate.life.farm_weather import FarmWeather
from surrogate.life.seasons import DAY
from surrogate.life.service import Service
from surrogate.life.settings import Resampling
from surrogate.life.weighting import Climate
from surrogate.life.weld_damage import Setting
from surrogate.model.findings import Finding, warn_of
from surrogate.model.model import Model
from surrogate.model.prediction import Trust, optional_input_notes

ITERATIONS = 2000
AT_ONCE = 2  # turbines, each of which takes up to 1.3 GB for ten years at all levels
ROWS_FOR_WEATHER, MOST_SKIPPED = 60_000, 6  # of a long record, a row an hour tells the weather
FEW_SUSPECT = 0.05  # of the time or the damage: with less, a sensor's fault leaves a turbine fit to be compared


class Task(NamedTuple):
    """What a farm's lives are asked with. The mappings are by turbine."""

    model: Model | None
    """None takes the tables' own loads."""
    scada: Sequence[Origin]
    fleet: Fleet
    welds: Mapping[str, Sequence[NamedWeld]]
    climate: Climate
    resampling: Resampling
    services: Mapping[str, Service] = {}
    now: float | None = None


class _Assessed(NamedTuple):
    """What stays of a turbine's life when its rows are let go."""

    figures: dict[str, Any]
    breakdown: Breakdown
    welds: list[WeldLife]
    doubts: list[Doubt]
    rows: int
    left_out: dict[str, int]
    emulator_error: float
    basis: str


class _Run:
    """The stored rows, and all that is needed to turn one turbine's into its lives."""

    def __init__(self, task: Task, store: RowStore) -> None:
        self.task, self.store, turbines = task, store, task.fleet.turbines
        gathered = gather(task.model, task.scada, turbines, bin_columns(task.climate.wind.bins), store)
        if not store.counts:
            raise InputError(f"{listed(task.scada, 3)} has no usable row: {gathered.left_out}.")
        if task.now and task.now < gathered.end - DAY:
            raise InputError("The SCADA goes on past the `date` of the assessment. Give a later date, or leave it out.")
        warn_of(gathered.findings)
        self.source, self.now = (
            Source(task.model, gathered, sum(store.counts.values())),
            max(task.now or 0, gathered.end),
        )
        self.places, self.findings = sorted(store.counts), defaultdict[str, list[Finding]](list)
        for finding in gathered.findings:
            self.findings[finding.structure].append(finding)
        placed = {"x", "y", "rotor_diameter"} <= set(turbines)
        self.waked = waked_directions(turbines) if placed else [None] * len(turbines)
        self.plan: Plan = plan_for(
            task.model, task.welds, task.fleet, lambda: map(store.rows_of, self.places), gathered.info
        )

    def loads(self, place: int, welds: Sequence[NamedWeld], step: int = 1) -> TurbineLoads:
        fleet, plan = self.task.fleet, self.plan
        name, inputs = fleet.turbines.index[place], fleet.turbines[fixed_columns(fleet.turbines)].iloc[place].to_dict()
        turbine = Turbine(name, fleet.designs.get(name), inputs, self.findings[name])
        levels = [plan.level, *(each.weld.level for each in welds)]
        wanted = Wanted({0, *plan.slopes}) if welds else Wanted({plan.slope}, WAYS)
        return TurbineLoads(self.store.rows_of(place, step), self.source, turbine, levels, wanted)

    def _described(self, loads: TurbineLoads) -> bool:
        """Whether it has any row to count."""
        if not loads.rows["weight"].sum() > 0 or not loads.reaches(self.plan.level):
            return False
        loads.describe(self.plan.level, self.plan.slope)
        return True

    def weather(self) -> FarmWeather | None:
        def sum_periods(place: int) -> PeriodSums | None:
            step = min(self.store.counts[place] // ROWS_FOR_WEATHER + 1, MOST_SKIPPED)
            if not self._described(loads := self.loads(place, (), step)):
                return None
            rows = loads.rows[(loads.rows["fa"] + loads.rows["ss"]).between(1e-9, 1e9)]
            return period_sums(rows.assign(weight=step * rows["weight"]), self.plan.slope) if len(rows) else None

        if self.task.climate.given or len(self.places) < 2:
            return None
        sums = []
        with progress("Weather", len(self.places)) as advance:
            for own in in_threads(sum_periods, self.places):
                sums += [own] if own else []
                advance(1)
        return farm_weather(sums) if len(sums) > 1 else None

    def assess(self, place: int, weather: FarmWeather | None) -> tuple[_Assessed | None, LeftOut, Trust | None]:
        task, name = self.task, self.task.fleet.turbines.index[place]
        if not self._described(loads := self.loads(place, task.welds[name])):
            return None, loads.left_out, loads.trust
        first = loads.rows["time"].iloc[0].timestamp()
        welds = aged(check_reach(loads, task.welds[name]), task.fleet, name, first, self.now)
        setting = Setting(task.climate, task.services.get(name, Service())._replace(now=self.now), weather)
        resampling = task.resampling.model_copy(update={"iterations": task.resampling.iterations or ITERATIONS})
        life, lives = weld_lives(loads, welds, setting, resampling)
        breakdown, gathered = break_down(life, self.plan.slope, self.waked[place]), self.source.gathered
        figures = _figures(life, self.plan.slope, gathered.end - gathered.start) | breakdown.figures
        figures |= {key: lives[0].figures[key] for key in ("damage_so_far", "slow_share", "yearly_failure_probability")}
        figures["sensor_fault"] = _sensor_fault(life, self.findings[name])
        found = (doubts_about(life), len(loads.rows), life.weighting.counts_left_out, life.emulator_error)
        return _Assessed(figures, breakdown, lives, *found, life.windows.basis), loads.left_out, loads.trust


def assess_farm(task: Task) -> Farm:
    turbines, assessed, trusts = task.fleet.turbines, dict[str, _Assessed](), list[Trust]()
    if task.model:  # what it lacks is refused before the long work
        plan_for(task.model, task.welds, task.fleet)
    with row_store() as store:
        run = _Run(task, store)
        gathered, weather = run.source.gathered, run.weather()
        left_out = gathered.left_out
        with progress("Turbines", len(run.places)) as advance:
            found = in_threads(lambda place: run.assess(place, weather), run.places, AT_ONCE)
            for place, (each, own, trust) in zip(run.places, found, strict=True):
                assessed |= {turbines.index[place]: each} if each else {}
                trusts += [trust] if trust else []
                left_out.update(own)
                advance(1)
    if not assessed:
        raise InputError(f"{listed(task.scada, 3)} has no usable row: {str(left_out) or 'none has a load'}.")

    figures = {name: each.figures for name, each in assessed.items()}
    doubts = {name: each.doubts for name, each in assessed.items()}
    results = turbines.join(pd.DataFrame.from_dict(figures, orient="index")).fillna({"sensor_fault": ""})
    results["rank"] = results["remaining_years"].rank(method="first", na_option="bottom").astype(int)
    _mark_outliers(results)
    left_out.report({name: assessed[name].rows if name in assessed else 0 for name in turbines.index})
    if lifeless := [name for name in turbines.index if name not in assessed]:
        log.warning("No usable row was found for %s, so no life is given.", listed(lifeless))
    _voice({name: doubts[name] for name in results.sort_values("rank").index if name in doubts})
    _tell_of_inputs(trusts, gathered.findings, any(each.kind == "domain" for own in doubts.values() for each in own))
    notes = {
        name: {
            "left_out": left_out.of_turbine(name) | (assessed[name].left_out if name in assessed else {}),
            "warnings": [each.message for each in (*run.findings[name], *doubts.get(name, ()))],
        }
        for name in turbines.index
    }
    return Farm(
        results,
        {name: each.breakdown for name, each in assessed.items()},
        run.plan.slope,
        next(iter(assessed.values())).basis,
        max(each.emulator_error for each in assessed.values()),
        notes,
        {name: each.welds for name, each in assessed.items()},
        gathered,
        run.now,
    )


def _tell_of_inputs(trusts: list[Trust], findings: list[Finding], many_outside: bool) -> None:
    outside = sum((Counter(trust.outside_because) for trust in trusts), Counter[str]())
    empty = sum((Counter(trust.empty) for trust in trusts), Counter[str]())
    absent = list(dict.fromkeys(name for trust in trusts for name in trust.left_out))
    for note in optional_input_notes(absent, dict(empty.most_common())).values():
        log.info("%s", note)  # as in `predict`: the intervals allow for it
    marked = [(f"the finding on {each.structure}", each.rows) for each in findings]
    if many_outside and (causes := [f"{cause} ({count:,})" for cause, count in (*marked, *outside.most_common())]):
        log.warning("Rows outside the domain, by cause: %s.", listed(causes))


def _sensor_fault(life: Life, findings: list[Finding]) -> str:
    """The kinds of fault, where they bear on the life."""
    suspect = life.used("suspect").to_numpy()
    if max(life.weighting.probability[suspect].sum(), life.damage_shares[suspect].sum()) < FEW_SUSPECT:
        return ""
    return ", ".join(dict.fromkeys(each.kind for each in findings if each.kind != "foundation"))


def _figures(life: Life, slope: float, seconds: float) -> dict[str, Any]:
    figures = life.figures()
    for name in WITH_INTERVALS:
        figures[f"{name}_low"], figures[f"{name}_high"] = figures.pop(f"{name}_ci")
    probability = life.phase.gap_factor * life.weighting.probability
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
        excess, stands_out = against_neighbours(
            results, results[f"dem_{load}"].where(sound & (results[f"dem_{load}"] > 0)).to_numpy()
        )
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
