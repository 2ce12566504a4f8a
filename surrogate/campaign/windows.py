"""Raw series cut into 10-minute windows, one at a time, and reduced as simulations are."""

import heapq
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from monopile_loads.arrays import Array, Series
from monopile_loads.constants import LEAST_COVERAGE, SAMPLE_RATE, WINDOW_SECONDS
from monopile_loads.errors import InputError
from monopile_loads.reading.formats import iter_cells
from monopile_loads.reading.frames import Origin
from monopile_loads.signals.gauges import bending_moments, plane_section, rotor_accelerations
from monopile_loads.signals.seconds import second_means
from monopile_loads.table.columns import NACELLE_ACCELERATIONS, SCADA_SIGNALS, TOWER_ACCELERATIONS
from monopile_loads.table.loads import DIAGONAL_SIGNS, WAYS, Load, channel, parse_load
from surrogate.campaign.clock import Clock, blocks_of, series_utc
from surrogate.campaign.column_map import Source
from surrogate.campaign.map_entries import Ring
from surrogate.campaign.sources import check_stated_units, first_cells, read_channels
from surrogate.campaign.units import AIR_UNITS

WINDOW_MICROSECONDS = WINDOW_SECONDS * 10**6
LONGEST_LOAD_GAP = 1.0  # s: a longer one could hide a whole cycle's peak
LEAST_LOAD_RATE = 2.0  # Hz
FILE = "file"  # a channel that tells which of its source's files each sample of the power is from
AIR_LASTS_WINDOWS = 36
GAS_CONSTANT = 287.058  # J/(kg·K), of dry air
_GRID = np.arange(WINDOW_SECONDS * SAMPLE_RATE) / SAMPLE_RATE


class Piece(NamedTuple):
    """One source's samples within one window."""

    window: int  # counted from 1970
    source: Source
    seconds: Array
    channels: dict[str, Array]
    step: float  # s between most samples


class Window(NamedTuple):
    number: int  # counted from 1970
    series: Series
    """The channels that are whole, in the rotor's axes."""
    flags: list[str]
    samples: dict[str, tuple[Array, Array]]
    """The instants and values of all that was read, whole or not."""
    air_density: float | None
    """NaN where the map gives it, and this window has none."""

    def per_second(self) -> Series:
        """The SCADA, with NaN in its gaps."""
        nothing = np.zeros(0), np.zeros(0)
        means = {
            name: second_means(*self.samples.get(name, nothing), WINDOW_SECONDS) for name in (*SCADA_SIGNALS, FILE)
        }
        return means | ({} if self.air_density is None else {"air_density": np.full(WINDOW_SECONDS, self.air_density)})

    def moment_with_gaps(self) -> Array:
        """Fore-aft at 10 Hz, NaN where no sample is near."""
        seconds, values = self.samples.get("moment_fa", (_GRID, self.series.get("moment_fa", _GRID * np.nan)))
        if not len(seconds):
            return _GRID * np.nan
        edges = np.concatenate([[-LONGEST_LOAD_GAP / 2], seconds, [WINDOW_SECONDS + LONGEST_LOAD_GAP / 2]])
        gap = np.diff(edges)[np.searchsorted(seconds, _GRID, "right")]
        return np.where(gap <= 1.01 * LONGEST_LOAD_GAP, np.interp(_GRID, seconds, values), np.nan)

    def unpaired_columns(self) -> list[str]:
        """The columns, less their statistic or exponent, that would combine two channels sampled at other instants."""

        def differ(first: str, second: str) -> bool:
            if first not in self.series or len(self.series[first]) == len(_GRID):
                return False
            one, other = (self.samples.get(name, (_GRID,))[0] for name in (first, second))
            return len(one) == len(other) and not np.allclose(one, other, rtol=0, atol=0.5 / SAMPLE_RATE)

        pairs = {"acc_resultant": ("acc_fa", "acc_ss")} | {
            Load(load.place, heading, "dem").name: (load.name, channel(load.place, "ss"))
            for load in map(parse_load, self.series)
            for heading in DIAGONAL_SIGNS
            if load and load.heading == "fa"
        }
        return [name for name, pair in pairs.items() if differ(*pair)]

    def evenly(self) -> Series:
        """What the wide statistics are taken of: 1 s SCADA, and the whole accelerations at their own rates."""
        signals = {name: values for name, values in self.per_second().items() if name in SCADA_SIGNALS}
        for name in (*NACELLE_ACCELERATIONS, *TOWER_ACCELERATIONS):
            if name in self.series:
                seconds, values = self.samples[name]
                count = round(WINDOW_SECONDS / np.median(np.diff(seconds[:200])))
                if len(values) != count:
                    values = np.interp(seconds[0] + np.arange(count) * WINDOW_SECONDS / count, seconds, values)
                signals[name] = np.abs(values) if name in NACELLE_ACCELERATIONS else values
        return signals


def _chunks(files: Sequence[Origin], source: Source) -> Iterator[tuple[Array, dict[str, Array]]]:
    """Microseconds since 1970 and the channels, in the order of time."""
    assert source.time is not None
    time, needed, last = source.time, source.needed_columns(), None
    clock = Clock(time, blocks_of(dict.fromkeys(files, needed)))

    def start_of(path: Origin) -> np.datetime64:
        cells = first_cells(path, needed)
        read_channels(cells, source)
        return np.datetime64(clock.readings(cells).values[0])

    for path in sorted(files, key=start_of) if len(files) > 1 else files:
        for cells in iter_cells(path, needed, mapped=True):
            if last is None:
                check_stated_units(cells, source)
            channels = read_channels(cells, source)
            channels |= {FILE: np.full(len(cells), float(files.index(path)))} if "power" in channels else {}
            ticks = series_utc(clock.readings(cells), time.zone, path).astype(np.int64)
            steps = np.diff(ticks, prepend=ticks[0] - 1 if last is None else last)
            # A file may begin with the sample that the one before ended with.
            repeated = int(steps[0] == 0)
            if (steps[repeated:] <= 0).any():
                place = cells.place(repeated + int(np.argmax(steps[repeated:] <= 0)), time.column[0])
                raise InputError(
                    f"{place}: time stands still or runs back. Sort the samples, and give their stamps enough decimals."
                )
            last = ticks[-1]
            yield ticks[repeated:], {name: values[repeated:] for name, values in channels.items()}


def _pieces(files: Sequence[Origin], source: Source) -> Iterator[Piece]:
    def slices() -> Iterator[tuple[int, Array, dict[str, Array]]]:
        for ticks, channels in _chunks(files, source):
            windows, starts = np.unique(ticks // WINDOW_MICROSECONDS, return_index=True)
            for window, start, end in zip(windows.tolist(), starts, [*starts[1:], None], strict=False):
                yield window, ticks[start:end], {name: values[start:end] for name, values in channels.items()}

    for window, group in groupby(slices(), key=lambda each: each[0]):
        _, ticks, channels = zip(*group, strict=True)
        seconds = (np.concatenate(ticks) - window * WINDOW_MICROSECONDS) / 1e6
        joined = {name: np.concatenate([part[name] for part in channels]) for name in channels[0]}
        yield Piece(window, source, seconds, joined, float(np.median(np.diff(seconds))) if len(seconds) > 1 else np.inf)


def windows_of(sources: Sequence[tuple[Source, Sequence[Origin]]], yaw_of: Callable[[int], float]) -> Iterator[Window]:
    """`yaw_of` gives a window's 10-minute yaw."""
    air = {name: (0, np.nan) for source, _ in sources for name in source.columns if name in AIR_UNITS}
    merged = heapq.merge(*(_pieces(files, source) for source, files in sources), key=lambda piece: piece.window)
    for window, group in groupby(merged, key=lambda piece: piece.window):
        pieces = list(group)
        yaw: Array = np.full(len(_GRID), yaw_of(window))
        for piece in pieces:
            if "yaw" in piece.channels and (known := np.isfinite(piece.channels["yaw"])).any():
                yaw = np.interp(_GRID, piece.seconds[known], np.unwrap(piece.channels["yaw"][known], period=360))
        series: Series = {"yaw": yaw}
        flags: list[str] = []
        samples = {
            name: (piece.seconds[known], values[known])
            for piece in pieces
            for name, values in piece.channels.items()
            if (name in piece.source.columns or name == FILE) and (known := np.isfinite(values)).any()
        }
        for piece in pieces:
            series |= _in_rotor_axes(piece, yaw, flags, samples)
        air |= {name: (window, float(samples[name][1].mean())) for name in air if name in samples}
        lately = {name: value if window - when <= AIR_LASTS_WINDOWS else np.nan for name, (when, value) in air.items()}
        yield Window(window, series, list(dict.fromkeys(flags)), samples, _air_density(lately))


def _air_density(air: dict[str, float]) -> float | None:
    if "air_density" not in air and len(air) < 2:
        return None
    density = air.get("air_density") or air.get("air_pressure", 0.0) / (
        GAS_CONSTANT * (air.get("air_temperature", 0.0) + 273.15)
    )
    return density if 0.7 < density < 1.6 else np.nan


def _whole(piece: Piece, name: str, on_grid: bool) -> Array | None:
    """A channel at 10 Hz, or its own samples if they are slower and needn't be. None where too much is missing."""
    known = np.isfinite(piece.channels[name])
    seconds, values = piece.seconds[known], piece.channels[name][known]
    if len(seconds) < 10:
        return None
    step, gaps = piece.step, np.diff(seconds, prepend=0.0, append=WINDOW_SECONDS)
    is_load = name.startswith(("moment", "strain"))
    if is_load and step > 1.01 / LEAST_LOAD_RATE:
        raise InputError(
            f"'{piece.source.channels()[name][0].column}' has a sample every {step:g} s. "
            f"Counting its cycles needs {LEAST_LOAD_RATE:g} Hz or more."
        )
    if len(seconds) * step < LEAST_COVERAGE * WINDOW_SECONDS or (is_load and gaps.max() > LONGEST_LOAD_GAP):
        return None
    return np.interp(_GRID, seconds, values) if on_grid or step < 1.01 / SAMPLE_RATE else values


def _in_rotor_axes(piece: Piece, yaw: Array, flags: list[str], samples: dict[str, tuple[Array, Array]]) -> Series:
    """The piece's whole channels. Turned accelerations are added to `samples` too."""
    source = piece.source
    wanted = [name for name in source.columns if name != "yaw" and name not in AIR_UNITS]
    series = {name: values for name in wanted if (values := _whole(piece, name, False)) is not None}
    flags += ["incomplete"] * (len(series) < len(wanted))
    if (source.strain or source.accelerometer) and not np.isfinite(yaw).all():
        flags.append("no_yaw")
        return series
    for level, numbers in source.accelerometer_levels().items():
        # On the sensor's own instants: interpolating first would smooth it.
        readings = np.array([piece.channels[f"axis {number}"] for number in numbers])
        known = np.isfinite(readings).all(axis=0)
        if known.sum() < 10 or known.sum() * piece.step < LEAST_COVERAGE * WINDOW_SECONDS:
            flags.append("incomplete")
            continue
        seconds, headings = piece.seconds[known], np.array([axis.heading for axis in source.accelerometer or ()])
        turned = rotor_accelerations(readings[:, known], headings[numbers], np.interp(seconds, _GRID, yaw))
        for name, values in zip((f"{level}_fa", f"{level}_ss"), turned, strict=True):
            series[name], samples[name] = values, (seconds, values)
    return series | (_moments(piece, source.strain, yaw, flags) if source.strain else {})


def _moments(piece: Piece, ring: Ring, yaw: Array, flags: list[str]) -> Series:
    strains = np.full((len(ring.gauges), len(_GRID)), np.nan)
    for number, gauge in enumerate(ring.gauges):
        warmer: Array | float = 0.0
        if gauge.temperature:
            known = np.isfinite(temperature := piece.channels[f"temperature {number}"])
            warmer = (
                np.interp(_GRID, piece.seconds[known], temperature[known]) - ring.reference_temperature
                if known.any()
                else np.nan
            )
        # A dead gauge is told before compensating, which would give it the temperature's movement.
        if (strain := _whole(piece, f"strain {number}", True)) is not None and np.ptp(strain) > 0:
            strains[number] = strain - gauge.factor("") * (gauge.offset + gauge.per_degree * warmer)
    bending = plane_section(strains, np.array([gauge.heading for gauge in ring.gauges]))
    if bending is None:
        flags.append("incomplete" if np.isnan(strains).all() else "too_few_gauges")
        return {}
    flags += ["gauge_out"] * (not bending.working.all())
    outer, inner = ring.diameter / 2, ring.diameter / 2 - ring.thickness
    rigidity = ring.youngs_modulus * np.pi / 4 * (outer**4 - inner**4)
    moments = bending_moments(bending, yaw, rigidity, inner if ring.wall == "inner" else outer)
    return {channel(ring.place, way): moment for way, moment in zip(WAYS, moments, strict=True)}
