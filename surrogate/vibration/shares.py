"""How strong the rotor's load and the waves' are at each frequency, as one window's acceleration shows it.

Both move the tower top, but they bend the tower and the pile differently. Each has a spectrum of known shape, and
their sizes and the waves' period are fitted. Powers are those of a window's Fourier coefficients.
"""

from typing import NamedTuple

import numpy as np

from monopile_loads.arrays import Array
from monopile_loads.constants import AIR_DENSITY, GRAVITY, SAMPLE_RATE, WAVE_BAND, WINDOW_SECONDS
from surrogate.vibration.motion import SAMPLES

FREQUENCIES = np.arange(1, 2 * WINDOW_SECONDS + 1) / WINDOW_SECONDS  # Hz
PER_DENSITY = SAMPLES * SAMPLE_RATE / 2  # a coefficient's power for a spectral density of 1
GUST_SLOPE = 1.8
FIT_BAND, RESONANCE, POOLED = (0.04, 0.7), 0.12, 6  # Hz; in the logarithm of f1; frequencies
PEAK_PERIODS = np.geomspace(2.8, 16, 12)  # s
# Logarithms: of the rotor's load over the expected one; and of the sea over Phillips's saturated one.
ROTOR_SIZES, SEA_SIZES = np.linspace(-5, 5, 15), np.linspace(-7, 0.5, 12)
USUAL_SEA, SEA_DEVIATION = -0.7, 1.5  # each plane gets half of a wind sea, on average
USUAL_PERIODS = ((0, 5, 10, 20, 30), (4.2, 4.5, 5.5, 8.3, 11.5))  # m/s and s: the medians of the default climate
PERIOD_DEVIATION = 0.25  # of the logarithm
TEMPERING = 0.1  # on the likelihood, since the shapes are rough


class Gusts(NamedTuple):
    """The force at the hub that the wind is expected to give."""

    power: Array
    deviation: float
    """Of its logarithm."""


def rotor_gusts(radius: float, speed: float, wind: float, turbulence: float) -> Gusts:
    """Fore-aft on a running rotor, from m, rad/s, m/s and the wind's deviation. The constants fit the family's runs."""
    tip, passing = speed * radius, np.log(FREQUENCIES * 2 * np.pi / (3 * speed))
    size = (AIR_DENSITY * np.pi * radius**2 * tip * turbulence) ** 2 * radius / wind * (tip / wind) ** -0.75
    shape = (FREQUENCIES * radius / wind) ** -GUST_SLOPE * np.exp(2.2 * np.exp(-((passing / 0.2) ** 2)) - 9.3)
    return Gusts(PER_DENSITY * size * shape, 1.0)


def _seas() -> Array:
    """JONSWAP's spectra with γ = 2, by peak period."""
    ratio = FREQUENCIES * PEAK_PERIODS[:, None]
    peak = 2.0 ** np.exp(-((ratio - 1) ** 2) / (2 * 0.1**2))
    saturated = 0.0081 * GRAVITY**2 / (2 * np.pi) ** 4 / FREQUENCIES**5
    return np.asarray(
        PER_DENSITY * saturated * np.exp(-1.25 / ratio**4) * peak * (WAVE_BAND[1] > 2 * np.pi * FREQUENCIES)
    )


SEAS = _seas()


def fit_shares(
    power: Array, noise: Array, gains: tuple[Array, Array], gusts: Gusts, f1: float, wind: float | None
) -> tuple[Array, Array]:
    """The rotor's and the waves' power, as means over all sizes and periods by how well each fits.

    `gains` turn those into the acceleration's power. The resonance is left out, since the damping is not known.
    The mean `wind` makes some periods likelier than others.
    """
    used: Array = np.flatnonzero((FIT_BAND[0] < FREQUENCIES) & (FIT_BAND[1] > FREQUENCIES))
    used = used[np.abs(np.log(FREQUENCIES[used] / f1)) > RESONANCE]
    used = used[: len(used) // POOLED * POOLED].reshape(-1, POOLED)
    unit = power[used].mean(axis=1) + 1e-300
    rotor, seas, rest = (
        (each[..., used].mean(axis=-1) / unit).astype(np.float32)
        for each in (gains[0] * gusts.power, gains[1] * SEAS, noise)
    )
    # The higher frequencies are many, and tell the least of the waves.
    weights = (TEMPERING * POOLED * np.minimum(0.12 / FREQUENCIES[used[:, 0]], 1)).astype(np.float32)
    sizes, heights = (np.exp(each, dtype=np.float32) for each in (ROTOR_SIZES * gusts.deviation**0.5, SEA_SIZES))
    expected = (sizes[:, None] * rotor + rest)[:, None, None] + heights[:, None, None] * seas
    misfit = (np.log(expected) + np.minimum(1 / expected, 20)) @ weights
    misfit = misfit + (ROTOR_SIZES**2 / gusts.deviation)[:, None, None] / 2
    misfit += (((SEA_SIZES - USUAL_SEA) / SEA_DEVIATION) ** 2)[:, None] / 2
    if wind is not None:
        misfit += (np.log(PEAK_PERIODS / np.interp(wind, *USUAL_PERIODS)) / PERIOD_DEVIATION) ** 2 / 2
    belief = np.exp(misfit.min() - misfit)
    belief /= belief.sum()
    return belief.sum(axis=(1, 2)) @ sizes * gusts.power, heights @ belief.sum(axis=0) @ SEAS
