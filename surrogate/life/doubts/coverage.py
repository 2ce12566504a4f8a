"""Whether the rows can stand for a whole life: their days, their seasons and their bins."""

from collections.abc import Iterator

import numpy as np

from monopile_loads.errors import argument
from surrogate.life.calculation import Life
from surrogate.life.damage import Doubt
from surrogate.life.doubts.rows import LEAST_ROWS
from surrogate.life.seasons import Seasons, month_names

ENOUGH_DAYS = 240.0  # of sampled weather, where no season is missing
NEGLIGIBLE_TIME, NEGLIGIBLE_DAMAGE = 0.005, 0.02  # every year leaves some of a Weibull's tail empty


def about_the_coverage(life: Life) -> Iterator[Doubt]:
    seasons, blocks = life.weighting.seasons, life.estimate.blocks
    yield from _about_the_seasons(life, seasons) if seasons else _without_times(life)
    yield from _about_the_record(life)
    yield from _about_empty_bins(life)
    if len(life.sample.damage) < LEAST_ROWS:
        yield Doubt("rows", f"Fewer than {LEAST_ROWS} rows are too few for a life or its interval to be relied on.")
    # The seasons are a long memory too, but one that a whole year has seen all of.
    elif blocks and blocks.too_short and not (seasons and _is_a_year(seasons)):
        yield Doubt(
            "memory",
            "The campaign spans only a few independent spells of weather, so even this interval may be too narrow.",
        )


def _is_a_year(seasons: Seasons) -> bool:
    return seasons.days >= ENOUGH_DAYS and not seasons.missing


def _give_the_wind() -> str:
    return f"Give the long-term wind with {argument('record')} or {argument('weibull')}."


def _about_the_seasons(life: Life, own: Seasons) -> Iterator[Doubt]:
    # Where the other turbines fill this one's gaps, the weather is all that the farm saw.
    seen = weather.seasons if (weather := life.record.weather) else own
    if own.days < ENOUGH_DAYS and (own.days < ENOUGH_DAYS / 2 or seen.days < ENOUGH_DAYS):
        rows = f"The rows hold only {life.days:.3g} days of data"
        rows += f", spread over {own.span:,.0f}" * (own.span > 1.5 * life.days + 1)
        rows += f", and lack {month_names(own.missing)}" * (0 < len(own.missing) < 11)
        if life.climate.given:
            effect = (
                "The long-term wind weights them, but their sea and operation at each wind speed are taken for the "
                "whole life's."
            )
        elif _is_a_year(seen):
            effect = "The rest of the year is scaled from the other turbines."
        else:
            effect = f"Their weather is taken for the whole life's. {_give_the_wind()}"
        yield Doubt(f"days: {effect}", f"{rows}. {effect}")
    elif seen.missing and life.climate.given:
        yield Doubt(
            "season",
            f"The rows lack {month_names(seen.missing)}. That season is filled from the long-term wind, with the other "
            "months' sea and operation at each wind speed.",
        )
    elif seen.missing:
        yield Doubt(
            "season",
            f"The rows lack {month_names(seen.missing)}, so the life is biased: too long if that season is the stormy "
            f"one, as winter is. The interval doesn't allow for that. {_give_the_wind()}",
        )


def _without_times(life: Life) -> Iterator[Doubt]:
    """Simulated cases and weighted rows are a sample of the long term by design."""
    table = life.windows.table
    designed = "weight" in table or ("case" in table and life.windows.row_windows == 1) or life.climate.given
    if not designed and life.days < ENOUGH_DAYS:
        yield Doubt(
            "days",
            f"The rows hold only {life.days:.3g} days of data, and have no time by which to check their seasons. "
            "Their weather is taken for the whole life's.",
        )


def _about_the_record(life: Life) -> Iterator[Doubt]:
    climate = life.climate
    if (seasons := climate.record_seasons) and not climate.wind.weibull and not _is_a_year(seasons):
        lacking = f", and lacks {month_names(seasons.missing)}" * (0 < len(seasons.missing) < 11)
        yield Doubt(
            "record",
            f"The long-term wind ({climate.record_name}) covers {seasons.days:,.0f} days{lacking}, so the life is "
            f"biased towards their weather. Give a record of every season, or {argument('weibull')}.",
        )


def _about_empty_bins(life: Life) -> Iterator[Doubt]:
    sample, empty = life.sample, life.weighting.bins.empty_probability
    if life.climate.wind.fill or not empty:
        return
    highest = np.max(np.bincount(sample.bin, sample.weight * sample.damage) / np.bincount(sample.bin, sample.weight))
    if empty > NEGLIGIBLE_TIME or empty * highest > NEGLIGIBLE_DAMAGE * life.estimate.mean:
        yield Doubt(
            "empty bins",
            f"Bins without a row hold {100 * empty:.3g} % of the time, and count as no damage, so the life is too "
            f"long. Fill them with {argument('fill', 'nearest')} or {argument('fill', 'highest')}.",
        )
