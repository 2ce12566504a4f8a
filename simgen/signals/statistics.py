"""The wider statistics of a window's signal (Santos et al. 2022, table A1), and displacements from accelerations."""

import numpy as np
from scipy import fft

from simgen.arrays import Array
from simgen.columns import EQUIVALENT_EXPONENTS
from simgen.constants import REFERENCE_CYCLES
from simgen.signals.rainflow import count_cycles, equivalent_ranges

MODE_BINS = 50
LOWEST_FREQUENCY = 0.1  # Hz: below it, integrating twice turns an accelerometer's tilt and drift into metres


def wide_statistics(values: Array) -> dict[str, float]:
    """Moments are central ones in time, and kurtosis is the excess. A signal that stands still has no shape."""
    ordered, count = np.sort(values.astype(float)), len(values)
    low, high, mean = ordered[0], ordered[-1], ordered.mean()
    centred = ordered - mean
    squares = centred * centred
    second, third, fourth = squares.mean(), squares @ centred / count, squares @ squares / count
    varies = high - low > 1e-6 * max(abs(mean), 1e-6)
    edges = low + (high - low) * np.arange(MODE_BINS) / MODE_BINS
    fullest = np.argmax(np.diff(np.searchsorted(ordered, edges), append=count))
    equivalent = equivalent_ranges(count_cycles(values), EQUIVALENT_EXPONENTS, REFERENCE_CYCLES)
    statistics = {
        **{"min": low, "max": high, "mean": mean, "std": second**0.5},
        "median": (ordered[(count - 1) // 2] + ordered[count // 2]) / 2,
        "mode": edges[fullest] + (high - low) / MODE_BINS / 2,
        "range": high - low,
        "rms": (mean**2 + second) ** 0.5,
        **{"moment2": second, "moment3": third, "moment4": fourth},
        "skewness": third / second**1.5 if varies else 0.0,
        "kurtosis": fourth / second**2 - 3 if varies else 0.0,
        **{f"equivalent_m{m}": value for m, value in zip(EQUIVALENT_EXPONENTS, equivalent, strict=True)},
    }
    return {name: float(value) for name, value in statistics.items()}


def displacement(acceleration: Array, rate: float) -> Array:
    """Integrated twice in the frequency domain, above LOWEST_FREQUENCY. `rate` is in Hz."""
    frequency = fft.rfftfreq(len(acceleration), 1 / rate)
    gain = np.where(frequency >= LOWEST_FREQUENCY, -((2 * np.pi * np.maximum(frequency, 1e-9)) ** -2), 0.0)
    return np.asarray(fft.irfft(gain * fft.rfft(acceleration), len(acceleration)))
