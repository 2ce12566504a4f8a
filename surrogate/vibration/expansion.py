"""One plane's moments in one window, from its accelerometers and the slow load that the SCADA tells.

This is the multi-band modal expansion of Iliopoulos et al. (2017), with the bands' edges set by the data. At each
frequency the three loads of `response` get their most probable values, given the sensors and how strong each load is
in this window. So the slow part comes from the SCADA or the tilt, the resonance from the first mode, and the waves
bring their own load on the pile.
"""

from typing import NamedTuple

import numpy as np
from scipy import fft
from scipy.ndimage import uniform_filter1d

from monopile_loads.arrays import Array
from surrogate.vibration.motion import SAMPLES
from surrogate.vibration.response import FORCE, MOMENT, WAVES, Response
from surrogate.vibration.shares import FREQUENCIES, GUST_SLOPE, Gusts, fit_shares

SMOOTHING = 11  # frequencies
LONGEST_WAVES = 0.065  # Hz
OVERLAP = (0.01, 0.08)  # Hz, in which both the SCADA and the accelerometer tell of the thrust
SCADA_ERROR = 0.5  # of the slow load's swings
MOST_RESTORED = 2.0  # a factor on the amplitude
SCADA_KNOWS, SCADA_LIMIT = 0.04, 0.2  # Hz: up to which it tells most of the rotor's load, and any
SCADA_OVER_F1 = 0.7
SEA_FREEDOM = (0.5, 2.5)  # factors on the fitted sea, frequency by frequency
DRIFT = 0.06  # Hz, below which an accelerometer's noise rises
LEAST_NOISE = 2e-4  # m/s², as a standard deviation at 10 Hz
SLOWEST, NOISE_MARGIN = 8, 2.0
MODEL_ERROR = 0.05  # of what an accelerometer reads
HIGHEST = 1.5  # of f2: one accelerometer doesn't tell the tower's motion from the blades' beyond it


class Slow(NamedTuple):
    """What the SCADA tells of a plane."""

    series: Array
    """At 10 Hz, in N·m."""
    response: Array
    """By frequency: what it is for a unit of its load."""
    load: int
    """The one that it mostly shows."""
    wind: float
    gusts: Gusts | None = None


class Expanded(NamedTuple):
    moments: Array
    """By cut and sample, in N·m, without their means."""
    noise_share: float
    """Of the first accelerometer's variance below twice f1."""
    overlap: Array
    """In the OVERLAP: that accelerometer's spectrum, and what the SCADA leads to expect of it."""


def spectrum_of(series: Array) -> Array:
    return np.asarray(fft.rfft(series, axis=-1)[..., 1 : len(FREQUENCIES) + 1])


def _smooth(power: Array) -> Array:
    return np.asarray(uniform_filter1d(power, SMOOTHING, mode="reflect").clip(0) + 1e-300)


def _power(values: Array) -> Array:
    return np.asarray(values.real**2 + values.imag**2)


def expand(response: Response, sensed: Array, readings: Array, slow: Slow | None, arm: float) -> Expanded:
    """`sensed` is by accelerometer, load and frequency, and `readings` by accelerometer and sample; the top's first.

    `arm` is the size of the moment on the top over that of the force at the hub, in m.
    """
    spectra, mean = spectrum_of(readings), np.zeros(sensed.shape[1:], complex)
    floor = _noise_floor(spectra)
    noise = floor[:, None] * (1 + (DRIFT / FREQUENCIES) ** 2 * bool(slow))
    if slow:
        reach = min(SCADA_LIMIT, SCADA_OVER_F1 * response.f1)
        mean[slow.load] = spectrum_of(slow.series) / slow.response / (1 + (FREQUENCIES / reach) ** 6)
    expected = (sensed * mean).sum(axis=1)
    rests = np.array([_without_ends(*each) for each in zip(spectra - expected, expected, noise, strict=True)])
    # Noise only falls with the frequency, so what the slowest motion leaves unexplained bounds it.
    noise = np.minimum(
        noise, NOISE_MARGIN * _power(rests[:, :SLOWEST]).mean(axis=1, keepdims=True) + SAMPLES * LEAST_NOISE**2
    )
    band = _between(*OVERLAP)
    overlap = np.array([(rests + expected)[0, band], expected[0, band]])

    variances = _load_variances(response, sensed[0], (rests[0], noise[0]), slow, mean, arm)
    covariance, told = np.einsum("ij,jk->ijk", np.eye(3, dtype=complex), variances), mean.copy()
    for row, rest, size in zip(sensed, rests, noise, strict=True):
        shared = (covariance * row.conj()).sum(axis=1)
        weights = shared / (
            (row * shared).sum(axis=0).real + size + (len(rests) > 1) * MODEL_ERROR**2 * _smooth(_power(rest))
        )
        mean += weights * (rest - (row * (mean - told)).sum(axis=0))
        covariance -= weights[:, None] * shared.conj()

    highest = HIGHEST * response.f2 if len(readings) == 1 else FREQUENCIES[-1]
    moments = np.zeros((len(response.moment), SAMPLES // 2 + 1), complex)
    likely = (response.moment * mean).sum(axis=1)
    # The most probable moment lacks what no sensor shows, and would do too little damage. That variance is put back.
    unseen = np.einsum("cif,ijf,cjf->cf", response.moment, covariance, response.moment.conj()).real.clip(0)
    likely *= np.sqrt(np.minimum(1 + unseen * (FREQUENCIES > SCADA_KNOWS) / _smooth(_power(likely)), MOST_RESTORED**2))
    moments[:, 1 : len(FREQUENCIES) + 1] = likely / (1 + (FREQUENCIES / highest) ** 8)
    low = 2 * response.f1 > FREQUENCIES
    return Expanded(fft.irfft(moments, SAMPLES), float(floor[0] * low.sum() / _power(spectra[0, low]).sum()), overlap)


def _between(low: float, high: float) -> Array:
    return np.asarray((low <= FREQUENCIES) & (high >= FREQUENCIES))


def _noise_floor(spectra: Array) -> Array:
    """By accelerometer: the power of its quietest stretch of frequencies up to 2 Hz."""
    stretches = _power(spectra).reshape(len(spectra), -1, 60)
    return np.asarray(np.maximum(stretches.mean(axis=2).min(axis=1), SAMPLES * LEAST_NOISE**2))


def _without_ends(rest: Array, expected: Array, noise: Array) -> Array:
    """The window ends at another velocity and displacement than it began with, which adds Δv + iω Δu to the spectrum.

    Both are fitted where the tower itself accelerates least, and taken off.
    """
    low = slice(np.searchsorted(FREQUENCIES, LONGEST_WAVES))
    weight = (noise[low] + 0.1 * _smooth(_power(expected[low]))) ** -0.5
    own, ramp = weight * rest[low], weight * FREQUENCIES[low]
    velocity, displacement = weight @ own.real / (weight @ weight), ramp @ own.imag / (ramp @ ramp)
    # Only the slow part would swell in the integration. Further up, they are part of the acceleration as it was.
    return np.asarray(rest - (velocity + 1j * FREQUENCIES * displacement) / (1 + (FREQUENCIES / 0.1) ** 4))


def _load_variances(
    response: Response, sensed: Array, left: tuple[Array, Array], slow: Slow | None, told: Array, arm: float
) -> Array:
    """By load and frequency, of what the SCADA leaves open. `left` is the acceleration it leaves, and the noise."""
    gains, power, noise = _power(sensed), _power(left[0]), left[1]
    rotor_gain = gains[FORCE] + arm**2 * gains[MOMENT]
    # As a force at the hub, the resonance is gone from the spectrum, which can then be smoothed.
    all_force, noise_force = _smooth(power / rotor_gain), noise / rotor_gain
    seen, band = np.maximum(all_force - noise_force, 0.1 * np.minimum(all_force, noise_force)), _between(0.04, 0.07)
    gusts = (slow and slow.gusts) or Gusts(
        np.mean(seen[band] * FREQUENCIES[band] ** GUST_SLOPE) / FREQUENCIES**GUST_SLOPE, 2.0
    )
    missed = SCADA_ERROR**2 * _smooth(_power(told[FORCE]))
    rotor, waves = fit_shares(
        power, noise + missed * rotor_gain, (rotor_gain, gains[WAVES]), gusts, response.f1, slow.wind if slow else None
    )
    rotor = rotor / (1 + (SCADA_KNOWS / FREQUENCIES) ** GUST_SLOPE * told[FORCE].any()) + missed
    as_force = gains[WAVES] / rotor_gain
    # A sea has no peaks beyond its spectrum's, so what stands out is the rotor's.
    waves = waves * np.clip(seen / (rotor + waves * as_force), *SEA_FREEDOM)
    own = np.maximum(seen - waves * as_force, seen * rotor / (rotor + waves * as_force))
    # Where the noise hides the motion, the spectrum is no guide to the load's size.
    rotor = np.where(told.any() & (FREQUENCIES < SCADA_KNOWS), np.minimum(rotor, own), own)
    return np.array([rotor, arm**2 * rotor, waves])
