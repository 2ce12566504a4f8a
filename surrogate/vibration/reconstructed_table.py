"""A campaign through the reconstruction, into the 10-minute table and any kept series."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from monopile_loads.arrays import Series
from monopile_loads.constants import SAMPLE_RATE
from monopile_loads.errors import InputError, argument, log
from monopile_loads.output.wording import listed
from monopile_loads.output.writing import replacing
from monopile_loads.table.columns import SCADA, SCADA_SIGNALS, is_moment
from monopile_loads.table.info import RECONSTRUCTED, info_of, with_info
from monopile_loads.table.loads import STATIONS, WAYS, channel, level_of
from surrogate.model.inputs import check_own_rating
from surrogate.vibration.motion import SAMPLES, Motion, flagged_with, read_motions
from surrogate.vibration.reconstruction import Reconstruction

SERIES_FORMAT_VERSION = 1
HIGH_UP = 0.7  # of the tower
FAULTS = {
    "scada_gap": "lack more than half a minute of plausible 1 s SCADA, and get no loads",
    "noisy": "have an accelerometer whose noise is over a quarter of its signal, so their small loads are too high",
}
MOST_WAVE_LEVERAGE = 4.0  # above it, simulated mudline loads in high seas came out too low
STRANGE_SHARE = 0.1  # of the seconds


class Kept(NamedTuple):
    series: Path | None
    cycles: Path | None


def reconstructed_table(
    paths: Sequence[Path], map_file: Path | None, reconstruction: Reconstruction, kept: Kept
) -> pd.DataFrame:
    with _series_keeper(kept.series, reconstruction.places) as keep:
        table = read_motions(paths, map_file, lambda motion: keep(motion, reconstruction(motion)), kept.cycles)
        if not table.filter(["dem_fa", "dem_ss"]).notna().any(axis=None):
            flags = listed(sorted({flag for text in table["flags"].astype(str) for flag in text.split(";") if flag}))
            raise InputError(
                f"{listed(paths, 3)} has no window with ten whole minutes of accelerations and of 1 s "
                f"{listed(SCADA_SIGNALS)}{f' (flags: {flags})' * bool(flags)}. Check the map and the units. "
                f"Without SCADA, try {argument('thrust', 'tilt')}."
            )
        known = {name: table[name].to_numpy(float) for name in SCADA if name in table}
        if (rating := reconstruction.thrust and reconstruction.thrust.rating) and "power_mean" in known:
            check_own_rating(known | rating._asdict(), listed(paths, 3))
    _warn(table, reconstruction)
    info, design = info_of(table), reconstruction.design
    # An accelerometer's own offset hides the mean tilt.
    unknown = [name for name in map(str, table) if is_moment(name) and not reconstruction.thrust]
    columns = pd.DataFrame(design.columns(), table.index)
    table = pd.concat([table.drop(columns=[*unknown, *columns], errors="ignore"), columns], axis=1)
    return with_info(table, info.model_copy(update={"turbine": design.carried.name, "engine": RECONSTRUCTED}))


def _warn(table: pd.DataFrame, reconstruction: Reconstruction) -> None:
    site = reconstruction.design.site
    for flag, what in FAULTS.items():
        if count := flagged_with(table, flag).sum():
            log.warning("%d of %d windows %s. They are flagged %s.", count, len(table), what, flag)
    reconstruction.agreement.warn()
    if "structure" in table and (count := table["structure"].nunique()) > 1:
        log.warning("All %d turbines get the structure of %s.", count, reconstruction.design.path)
    if reconstruction.strange_seconds > STRANGE_SHARE * reconstruction.seconds:
        log.warning(
            "In %.0f %% of the seconds, the turbine's operation is outside what the thrust model was trained on. "
            "Check the datasheet, the SCADA's units and the zero of the pitch.",
            100 * reconstruction.strange_seconds / reconstruction.seconds,
        )
    if reconstruction.wave_leverage() > MOST_WAVE_LEVERAGE:
        log.warning(
            "%s has so stiff a foundation that waves bend the pile while they hardly move the tower. In high seas, "
            "the loads near the mudline may come out a quarter too low.",
            reconstruction.design.path,
        )
    high = site.interface_level + HIGH_UP * (site.top_level - site.interface_level)
    if any(level_of(place) > high for place in reconstruction.places if place not in STATIONS):
        log.warning(
            "Above %.0f m the rotor's own moments count, which none of these sensors measures. The loads there come "
            "out too low.",
            high,
        )


@contextmanager
def _series_keeper(path: Path | None, places: Sequence[str]) -> Iterator[Callable[[Motion, Series], Series]]:
    """Yield a function that adds a window's moments to a Parquet file, and returns them."""
    with ExitStack() as stack:
        writers: list[pq.ParquetWriter] = []
        temporary = stack.enter_context(replacing(path)) if path else None

        def keep(motion: Motion, moments: Series) -> Series:
            if not temporary or not moments:
                return moments
            labels = {
                key: pa.repeat(str(own), SAMPLES) for key in ("structure", "case") if (own := motion.labels.get(key))
            }
            since = np.arange(SAMPLES) * (1000 // SAMPLE_RATE)
            start = motion.labels.get("time")
            time = (
                since / 1000 if start is None else pa.array(start + since.astype("m8[ms]"), pa.timestamp("ms", "UTC"))
            )
            names = [channel(place, way) for place in places for way in WAYS]
            values = {name: moments.get(name, np.full(SAMPLES, np.nan)).astype(np.float32) for name in names}
            about = {"format_version": str(SERIES_FORMAT_VERSION), "kind": "moments", "unit": "kN*m"}
            table = pa.table(labels | {"time": time} | values, metadata=about)
            if not writers:
                writers.append(stack.enter_context(pq.ParquetWriter(temporary, table.schema)))
            writers[0].write_table(table)
            return moments

        yield keep
