"""An OpenFAST output as windows of 600 s at 10 Hz."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from monopile_loads.arrays import Array, Series
from monopile_loads.constants import SAMPLE_RATE, WINDOW_SAMPLES, WINDOW_SECONDS
from monopile_loads.errors import InputError
from monopile_loads.table.columns import LOADS
from simgen.engines.openfast.channels import read_channels, require_all
from simgen.engines.openfast.output_files import Output, read_output

__all__ = ["Window", "cut_windows", "longest_step", "output_channels", "read_output", "read_window"]

USUAL_STEP = 1.05 / SAMPLE_RATE  # s, with room for a rounded clock
LONGEST_STEP = 0.255  # s
LEAST_SECONDS = 1.0
FROZEN_SAMPLES = 2 * SAMPLE_RATE


class Window(NamedTuple):
    start: float
    """In s of the simulation."""
    seconds: float
    """600, unless the whole output is shorter."""
    series: Series


def output_channels(output: Output, required: bool = True) -> Series:
    """Our channels over the whole output, all finite. If `required`, the table's must all be there."""
    channels = read_channels(output)
    if required:
        require_all(output, channels)
    return channels.series


def longest_step(output: Output) -> float:
    return float(np.diff(output.time).max())


def cut_windows(output: Output, series: Series, split: bool = False) -> list[Window]:
    """The last 600 s, or with `split` as many as fit, counted back from the end: what is left over is the lead-in."""
    time, step = output.time, longest_step(output)
    length = float(time[-1] - time[0])
    if step > LONGEST_STEP:
        raise InputError(f"{output.path} has steps of {step:g} s, which miss load cycles. Set DT_Out to 0.1 or less.")
    if length < LEAST_SECONDS - 1e-3:
        raise InputError(f"{output.path} is cut off: it holds only {length:g} s. Run it again.")
    # Each sample stands for a step, so the last may lie that much before the window's end.
    whole = int((length + 1.01 * max(step, 1 / SAMPLE_RATE)) // WINDOW_SECONDS)
    samples = WINDOW_SAMPLES if whole else int(length * SAMPLE_RATE + 0.01) + 1
    seconds = WINDOW_SECONDS if whole else (samples - 1) / SAMPLE_RATE
    ends = time[-1] - WINDOW_SECONDS * np.arange(whole if whole and split else 1)[::-1]
    windows = [
        Window(round(max(end - seconds, time[0]), 3), seconds, _sampled(series, time, end, samples)) for end in ends
    ]
    _refuse_frozen(output.path, windows[-1].series)
    return windows


def _sampled(series: Series, time: Array, end: float, samples: int) -> Series:
    instants = end - np.arange(samples)[::-1] / SAMPLE_RATE
    if instants[0] < time[0] - 1e-3:
        instants = instants[1:]
    return {name: np.interp(instants, time, values) for name, values in series.items()}


def _refuse_frozen(path: Path, window: Series) -> None:
    """In a compressed file, a NaN comes back as one constant."""

    def is_frozen(name: str) -> bool:
        return name in window and np.ptp(window[name][-FROZEN_SAMPLES:]) == 0

    if any(map(is_frozen, LOADS.values())) and ("acc_fa" not in window or is_frozen("acc_fa")):
        raise InputError(
            f"{path}: the loads freeze before the end, which is how a packed output shows NaN. The run diverged or "
            "was cut off."
        )


def read_window(path: Path, further: Callable[[Output], Series] = lambda _: {}) -> Series:
    """The last 600 s at 10 Hz of an output that has them whole, with the table's channels and any `further` ones."""
    output = read_output(path)
    (window,) = cut_windows(output, output_channels(output) | further(output))
    if (step := longest_step(output)) > USUAL_STEP:
        raise InputError(f"{path} has steps of {step:g} s. DEMs need 10 Hz without gaps: set DT_Out to 0.1 or less.")
    if window.seconds < WINDOW_SECONDS:
        raise InputError(
            f"{path} is cut off: it holds {window.seconds:g} s of the {WINDOW_SECONDS} s needed. Run it again."
        )
    return window.series
