"""Fitting a climate to a hindcast or a buoy's records."""

import re
from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy import optimize, stats

from monopile_loads.arrays import Array
from monopile_loads.constants import PERIOD_FACTORS
from monopile_loads.errors import InputError, argument, log
from monopile_loads.output.wording import listed
from monopile_loads.reading.formats import read_cells
from monopile_loads.reading.frames import Origin
from monopile_loads.reading.settings import parse
from monopile_loads.reading.values import read_numbers
from simgen.study.climate import SCATTER_WIND_SPEEDS, Climate

LEAST_RECORDS = 100
_NAMES = {
    "wind": r"wind[ _]?speed|^wspd$|^ws\d*$",
    "hs": r"^(hs|hm0|swh|wvht)\b|wave[ _]height",
    "tp": r"^(tp|dpd|pp1d)\b|peak[ _](wave[ _])?period",
    "tz": r"^(tz|tm02|apd)\b|zero.*crossing",
}
_MOST = {"wind": 75.0, "hs": 25.0, "tp": 35.0, "tz": 35.0}  # beyond these lie the codes for 'missing'
_OTHER_UNIT = re.compile(r"[(\[ _](kn|kts?|knots?|km/h|mph|ft|cm)[)\]]?$", re.IGNORECASE)


def read_records(path: Origin, chosen: Mapping[str, str | None]) -> pd.DataFrame:
    """`wind`, `hs` and `tp`, from the chosen columns or else those whose names say so."""
    cells, names = read_cells(path, [*_NAMES, "wspd", "wvht", *filter(None, chosen.values())]), {}
    for key, pattern in _NAMES.items():
        given = chosen.get(key)
        found = [cells.find(given)] if given else [name for name in cells.columns if re.search(pattern, name.lower())]
        if (given and found[0] is None) or len(found) > 1 or (not found and key in ("wind", "hs")):
            raise InputError(
                f"{path}: which column is {key}? Give {argument(key)} one of: {listed(cells.columns, 20)}."
            )
        if found and not (key == "tp" and chosen.get("tz")):
            names[key] = str(found[0])
    numbers, records = read_numbers(cells, list(dict.fromkeys(names.values())), missing=["MM"]), pd.DataFrame()
    for key, name in names.items():
        if _OTHER_UNIT.search(name):
            raise InputError(
                f"{path}, column '{name}' is not in m/s, m or s. Convert it, or pass it through `surrogate ingest`."
            )
        records[key] = np.where((numbers[name] > 0) & (numbers[name] < _MOST[key]), numbers[name], np.nan)
        log.info("%s is '%s': %d of %d values are usable.", key, name, records[key].notna().sum(), len(cells))
    if "tz" in records and records.get("tp", pd.Series()).count() < LEAST_RECORDS:
        records["tp"] = PERIOD_FACTORS["zero_crossing_period"] * records["tz"]
    if "tp" not in records:
        raise InputError(
            f"{path}: which column is the waves' period? "
            f"Give {argument('tp')} or {argument('tz')} one of: {listed(cells.columns, 20)}."
        )
    # A buoy gives its heights and its periods on different lines of the same hour.
    if len(records.dropna(subset=["hs", "tp"])) < LEAST_RECORDS:
        records["tp"] = records["tp"].ffill(limit=1).bfill(limit=1)
    return records[["wind", "hs", "tp"]]


def fit_climate(records: pd.DataFrame, height: float, source: str) -> Climate:
    """A Weibull by maximum likelihood, and log-normal Hs and Tp about medians of the climate's own form."""
    winds, seas = records["wind"].dropna(), records.dropna()
    if len(seas) < LEAST_RECORDS:
        raise InputError(
            f"{source} has {len(seas)} records with wind, Hs and a period, and {LEAST_RECORDS} are needed at least."
        )
    if len(winds) < 8000:
        log.warning("%s has fewer records than a year has hours. Its climate may be one season's.", source)
    shape, _, scale = stats.weibull_min.fit(winds, floc=0)
    wind, hs, tp = seas.to_numpy().T
    hs_coefficients, hs_errors = _median_curve(np.vander(wind, 3, increasing=True), hs, np.array([0.0, -0.2, 0.0]))
    tp_coefficients, tp_errors = _median_curve(np.vander(np.sqrt(hs), 2, increasing=True), tp, np.zeros(2))
    # No further than the records reach: a parabola's tail would make up storms.
    fitted = {
        "reference_height": height,
        "weibull_scale": scale,
        "weibull_shape": shape,
        "wind_speed": (1.0, min(1.1 * winds.max(), 50.0)),
    }
    fitted |= {"hs_coefficients": hs_coefficients, "hs_scatter": _scatter(hs_errors, wind)}
    fitted |= {"tp_coefficients": tp_coefficients, "tp_scatter": _scatter(tp_errors, wind)}
    rounded = {
        key: np.vectorize(lambda value: float(f"{value:.4g}"))(values).tolist() for key, values in fitted.items()
    }
    return parse(Climate, rounded, f"The fit to {source}")


def _median_curve(basis: Array, values: Array, lowest: Array) -> tuple[Array, Array]:
    """Coefficients by least squares on the logarithm, and the errors that they leave."""

    def errors(coefficients: Array) -> Array:
        return np.log(values / np.maximum(basis @ coefficients, 0.01))

    start = np.append(np.median(values), np.full(basis.shape[1] - 1, 1e-3))
    found = optimize.least_squares(errors, start, bounds=(lowest, np.inf), x_scale="jac").x
    return found, errors(found)


def _scatter(errors: Array, wind: Array) -> list[float]:
    """In light and in strong wind. A side with too few records takes that of the nearest tenth of them."""
    light, strong = (
        max(SCATTER_WIND_SPEEDS[0], np.quantile(wind, 0.1)),
        min(SCATTER_WIND_SPEEDS[1], np.quantile(wind, 0.9)),
    )
    return [float(errors[side].std()) for side in (wind <= light, wind >= strong)]
