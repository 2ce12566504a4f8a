"""A thrust model on series: second by second, or as the statistics of a run folder's table."""

from pathlib import Path

import numpy as np
import pandas as pd

from monopile_loads.errors import InputError, log
from monopile_loads.output.wording import listed
from monopile_loads.signals.reduction import reduce_wide
from monopile_loads.table.info import info_of, with_info
from monopile_loads.table.storage import read_table
from surrogate.thrust.model import LAGS, ThrustNetwork
from surrogate.thrust.records import Recordings


def predicted_seconds(model: ThrustNetwork, recordings: Recordings, with_truth: bool) -> pd.DataFrame:
    """A row per second that has a prediction: `case`, `time`, `thrust` and `in_domain`; with the truth, also `true`,
    `wind_speed` and `power`.
    """
    model.check_turbine(recordings.turbine.name if recordings.turbine else None)
    parts, read, rating = [], 0, recordings.rating
    for record in recordings.records(with_truth):
        thrust, inside = model._replace(rating=record.rating or rating).predict(record.signals)
        part = pd.DataFrame({"case": record.case, "time": record.time, "thrust": thrust, "in_domain": inside})
        if with_truth:
            part = part.assign(
                true=record.signals["thrust"], **{key: record.signals[key] for key in ("wind_speed", "power")}
            )
        parts.append(part.dropna())
        read += len(part)
    if not sum(map(len, parts)):
        raise InputError(
            f"{listed(recordings.paths, 3)} has no second with plausible SCADA in itself and the {LAGS} s before. "
            f"Check the units, the rate of 1 Hz, and that the turbine is of {model.rated_power:,.0f} kW."
        )
    seconds = pd.concat(parts, ignore_index=True)
    if seconds["time"].dtype.kind == "M":
        seconds["time"] = seconds["time"].dt.tz_localize("UTC")
    say = log.warning if len(seconds) < 0.9 * read else log.info
    say(
        "%d of %d seconds are left out: the first %d of each stretch, gaps and filtered SCADA.",
        read - len(seconds),
        read,
        LAGS,
    )
    if (outside := np.mean(~seconds["in_domain"])) > 0.005:
        log.warning(
            "In %.1f %% of the seconds, the turbine's operation is outside what the thrust model was trained on.",
            100 * outside,
        )
    return seconds


def table_with_thrust(model: ThrustNetwork, folder: Path) -> pd.DataFrame:
    """The run's table, with the wide statistics of the estimated thrust."""
    table = read_table(folder / "table.parquet")
    model.check_turbine(info_of(table).turbine)
    rating = (recordings := Recordings([folder])).rating
    rows = {
        record.case: reduce_wide({"thrust": model._replace(rating=record.rating or rating).predict(record.signals)[0]})
        for record in recordings.records(with_thrust=False)
    }
    return with_info(table.join(pd.DataFrame.from_dict(rows, orient="index"), on="case"), info_of(table))
