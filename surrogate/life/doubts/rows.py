"""Whether the rows are sound: which were left out, which decide the damage, and which the emulator doesn't know."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from monopile_loads.arrays import Array
from monopile_loads.errors import argument
from surrogate.life.binning import WIND
from surrogate.life.calculation import Life
from surrogate.life.damage import Doubt
from surrogate.life.weighting import account

LEAST_ROWS = 30  # for an interval or a share that means something
FEW_LEFT_OUT = 0.01  # of the rows
FEW_OUTSIDE = 0.1  # of the time or of the damage
NEXT_TO_NOTHING = 1e-3  # of a high load


def about_the_rows(life: Life) -> Iterator[Doubt]:
    yield from _left_out(life)
    yield from _repeated(life)
    yield from _worst(life)
    yield from _filled_in(life)
    if max(shares := life.outside_shares) > FEW_OUTSIDE:
        yield Doubt(
            "domain",
            f"{100 * shares[0]:.1f} % of the time, with {100 * shares[1]:.1f} % of the damage, is outside the "
            "emulator's domain. The interval doesn't allow for that.",
        )


def _left_out(life: Life) -> Iterator[Doubt]:
    table, weighting = life.windows.table, life.weighting
    used, counts = weighting.used, weighting.counts_left_out
    many = (~used).mean() > FEW_LEFT_OUT
    if many or not all(each.ordinary for each in weighting.left_out):
        yield Doubt(
            f"left out: {sorted(cause.partition(',')[0] for cause in counts)}",
            f"{life.windows.source}: {(~used).sum():,} of {len(used):,} rows are left out, and filled like gaps: "
            f"{account(counts)}.",
        )
    if many and not life.climate.given and not life.record.weather and WIND in table:
        wind = table[WIND].where(table[WIND].between(0, 90))
        if abs(wind[used].mean() / (wind.mean() or np.nan) - 1) > 0.02:
            yield Doubt(
                "other winds",
                f"The rows left out have other winds than the rest. Give this table as {argument('record')} too.",
            )


def _repeated(life: Life) -> Iterator[Doubt]:
    if twice := round(float(np.sum(1 - life.weighting.stamp_share))):
        yield Doubt(
            "repeats",
            f"{life.windows.source}: {twice:,} rows repeat an earlier time, or lie within its 10 minutes. Duplicates "
            "count once, by their mean. Check that the rows are of one turbine, and that no period is given twice.",
        )


def dominant_rows(shares: Array) -> Array:
    """The worst rows, if they carry more of the damage than weather explains: one alone, or a handful with half."""
    count = len(shares)
    if count < LEAST_ROWS:
        return np.zeros(0, int)
    handful = max(count // 1000, min(count // 50, 20), 1)
    worst = np.argpartition(-shares, handful)[:handful]
    worst = worst[np.argsort(-shares[worst])]
    alone = np.count_nonzero(shares[worst] > np.clip(2 * LEAST_ROWS / count, 0.05, 0.5))
    with_half = int(np.searchsorted(np.cumsum(shares[worst]), 0.5)) + 1
    return worst[: max(alone, with_half if with_half <= handful else 0)]


def _worst(life: Life) -> Iterator[Doubt]:
    shares, probability = life.damage_shares, life.weighting.probability
    worst = dominant_rows(shares)
    share, time = shares[worst].sum(), probability[worst].sum()
    # A design table's few rows carry their share because of their weight, and nothing is wrong with them.
    if not len(worst) or (share < 3 * time and not life.weighting.seasons):
        return
    rows, them = ("One row carries", "it") if len(worst) == 1 else (f"{len(worst):,} rows carry", "them")
    if time > 3 * len(worst) / len(shares):
        cause = f" For lack of like rows, {100 * time:.2g} % of the long term's time rests on {them}."
    else:
        cause = f" Without {them}, the life is {1 / (1 - share):.3g} times as long." if share < 0.9999 else ""
    where = _place(life, int(np.flatnonzero(life.weighting.used)[worst[0]]))
    yield Doubt(
        "worst rows",
        f"{rows} {100 * share:.0f} % of the damage.{cause} Check that the worst, {where}, is a real load and no spike "
        "or code for a missing value.",
    )


def _place(life: Life, row: int) -> str:
    values = life.windows.table.iloc[row]
    largest = max(life.windows.dems[:2], key=values.get, default=None)
    load = f" with {values[largest]:,.0f} kN·m" if largest else ""
    return f"at {values['time']:%Y-%m-%d %H:%M} UTC{load}" if pd.notna(values.get("time")) else f"row {row + 1}{load}"


def _filled_in(life: Life) -> Iterator[Doubt]:
    """Values that are kept, since they may be meant, but that no living sensor gives."""
    for name in () if life.windows.predicted else life.windows.dems[:2]:
        loads = life.used(name).to_numpy(float)
        values, counts = np.unique(loads, return_counts=True)
        if not loads.any():
            yield Doubt("no load", f"{name} is 0 in every row, so that direction adds no damage. Check its sensor.")
        elif (tiny := np.mean(loads < NEXT_TO_NOTHING * np.quantile(loads, 0.95))) > 0.02:
            yield Doubt(
                "no load",
                f"{name} is next to nothing in {100 * tiny:.0f} % of the rows, as from a dead sensor or in another "
                "unit. They count as no damage, so the life may be too long. Leave a missing value empty.",
            )
        elif len(values) > 20 and counts.max() > max(0.02 * len(loads), 12, 5 * np.partition(counts, -2)[-2]):
            yield Doubt(
                "one value",
                f"{name} is {values[counts.argmax()]:g} in {counts.max():,} rows, as from a frozen sensor or a filled "
                "gap. They are counted as they are. Leave a missing value empty.",
            )
    if not life.windows.curve and (zero := np.mean(life.sample.damage == 0)) > 0.1:
        yield Doubt(
            "no load",
            f"{100 * zero:.0f} % of the rows have a damage of exactly 0, and count so. If they are gaps, the life is "
            "too long: leave them empty.",
        )
