"""The one life calculation's last step: a weld's life and its intervals."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from monopile_loads.arrays import Array
from monopile_loads.constants import WINDOW_SECONDS
from monopile_loads.errors import InputError, argument
from surrogate.life.damage import WindowDamage
from surrogate.life.farm_weather import period_of
from surrogate.life.intervals import Estimate, Sample, estimate
from surrogate.life.seasons import DAY, PERIOD_SECONDS, month_names
from surrogate.life.settings import Method, Resampling
from surrogate.life.weighting import Climate, Weighting
from surrogate.life.weld_damage import WeldDamage

ITERATIONS = 10_000
WITH_INTERVALS = ("life_years", "remaining_years", "damage_per_year")
_NORMAL_95 = 1.96


@dataclass(frozen=True)
class Life(WeldDamage):
    """One weld of one turbine, at its worst heading."""

    sample: Sample
    """The rows that count, with the damage of 10 minutes at the worst heading, before the gap factor."""
    method: Method
    iterations: int
    seed: int
    emulator_error: float
    """The standard deviation of the long-term DEM's logarithm."""
    estimate: Estimate

    @property
    def windows(self) -> WindowDamage:
        return self.phase.windows

    @property
    def weighting(self) -> Weighting:
        return self.phase.weighting

    @property
    def climate(self) -> Climate:
        return self.record.climate

    @property
    def factors(self) -> tuple[float, float]:
        """The ends of the 95 % interval, as factors on the damage."""
        low, high = self.estimate.mean_interval
        return (low / self.estimate.mean, high / self.estimate.mean) if self.estimate.mean else (1.0, 1.0)

    @property
    def load_error(self) -> float:
        """The standard deviation of the damage's logarithm, from the interval's upper end."""
        return math.log(self.factors[1]) / _NORMAL_95

    @property
    def damage_shares(self) -> Array:
        """Each used row's share of the long-term damage."""
        parts = self.weighting.probability * self.sample.damage
        return np.asarray(parts / (parts.sum() or 1))

    @property
    def days(self) -> float:
        """Of data: the windows that count, each once."""
        return float(self.weighting.stamp_share.sum()) * self.windows.row_windows * WINDOW_SECONDS / DAY

    @property
    def outside_shares(self) -> tuple[float, float]:
        """Of the long term's time, and of its damage: what lies outside the emulator's domain."""
        outside, time = self.windows.outside[self.weighting.used], self.weighting.probability
        return float(time[outside].sum() / time.sum()), float(self.damage_shares[outside].sum())

    def used(self, column: str) -> pd.Series:
        """A column of the rows that count."""
        return self.windows.table[column][self.weighting.used]

    def as_dem(self, damage: float) -> float:
        """The DEM in kN·m that does this damage in a window, where there is one."""
        per_dem, slope = self.windows.per_dem, self.windows.slope
        return (damage / per_dem) ** (1 / slope) if per_dem and slope else np.nan

    def figures(self) -> dict[str, Any]:
        (low, high), life, age = self.factors, self.life_years, self.weld.age
        return {
            "dem_long_term": self.as_dem(self.estimate.mean),
            "damage_per_year": self.yearly,
            "damage_per_year_ci": [low * self.yearly, high * self.yearly],
            "life_years": life(),
            "life_years_ci": [life(high), life(low)],
            "remaining_years": life() - age,
            "remaining_years_ci": [life(high) - age, life(low) - age],
        }

    def data_figures(self) -> dict[str, Any]:
        """What the life rests on. Shares are in %."""
        seasons, outside = self.weighting.seasons, self.outside_shares
        return {
            "days": self.days,
            "months_missing": seasons and (month_names(seasons.missing) if seasons.missing else ""),
            "worst_row_damage": 100 * float(self.damage_shares.max()),
            "outside_domain": 100 * outside[0],
            "outside_damage": 100 * outside[1],
        }


def calculate_life(
    damage: WeldDamage, resampling: Resampling, pooled: bool = False, advance: Callable[[int], None] = lambda _: None
) -> Life:
    """`pooled` resamples periods in place of rows, which is quicker. `advance` counts the iterations."""
    windows, weighting = damage.phase.windows, damage.phase.weighting
    probability = weighting.bins.probability if weighting.bins.fixed else None
    sample = Sample(damage.rows, weighting.weight, weighting.bins.of_row, probability, damage.record.timeline.seconds)
    method = _method(resampling.method, sample, windows.source)
    drawn = sample._replace(damage=damage.phase.gap_factor * sample.damage)
    if pooled and method == "blocks":  # they are far longer than a period
        drawn = drawn.pooled(period_of(windows.table["time"][weighting.used]) * PERIOD_SECONDS)
    error = windows.emulator_error if resampling.emulator_error is None else resampling.emulator_error / 100
    iterations, seed = resampling.iterations or ITERATIONS, resampling.seed
    slope = max(windows.curve.branches) if windows.curve else 0.0
    found = estimate(drawn, method, iterations, seed, error * slope, advance)
    return Life(
        **vars(damage),
        sample=sample,
        method=method,
        iterations=iterations,
        seed=seed,
        emulator_error=error,
        estimate=found,
    )


def _method(asked: Method | None, sample: Sample, source: str) -> Method:
    if asked == "blocks" and sample.seconds is None:
        raise InputError(f"{argument('method', asked)} needs a time in every row of {source}.")
    if asked == "nobin" and sample.probability is not None:
        raise InputError(f"{argument('method', asked)} has no bins to give probabilities to. Choose another method.")
    return asked or ("bootwhole" if sample.seconds is None else "blocks")
