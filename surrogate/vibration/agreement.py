"""Whether the accelerometer and the SCADA tell the same slow thrust: in size, in sign and in time."""

import numpy as np
from scipy.ndimage import uniform_filter1d

from monopile_loads.arrays import Array
from monopile_loads.constants import WINDOW_SECONDS
from monopile_loads.errors import log
from surrogate.vibration.expansion import OVERLAP
from surrogate.vibration.shares import FREQUENCIES

LAGS = np.arange(-WINDOW_SECONDS // 4, WINDOW_SECONDS // 4 + 1)  # s
LARGEST_LAG = 4  # s
SURE = 5.0  # standard deviations of the correlation of unrelated signals
MEMORY = 0.8  # from one window to the next: a clock drifts slowly
PLAUSIBLE_GAIN = (0.55, 1.8)  # of the accelerometer's thrust over the SCADA's
LEAST_EVIDENCE = 3  # windows
_TURNS = np.exp(2j * np.pi * np.outer(LAGS, FREQUENCIES[(OVERLAP[0] <= FREQUENCIES) & (OVERLAP[1] >= FREQUENCIES)]))


class Agreement:
    """It follows the last few windows' cross-spectrum, and counts by what it shows wherever that is clear."""

    def __init__(self) -> None:
        self._lags, self._gains, self._reversed = np.zeros(len(LAGS), int), np.zeros(161, int), 0
        self._cross, self._chance, self._expected = np.zeros(_TURNS.shape[1], complex), 0.0, 0.0

    def add(self, overlap: Array) -> list[str]:
        """The window's flags."""
        measured, expected = overlap
        sizes = uniform_filter1d(np.abs(overlap) ** 2, 9) + 1e-100
        weight = 1 / np.sqrt(sizes[0] * sizes[1])
        cross = weight * measured * expected.conj()
        self._cross = MEMORY * self._cross + cross
        self._chance = MEMORY**2 * self._chance + float(np.sum(np.abs(cross) ** 2)) / 2
        self._expected = MEMORY * self._expected + float(weight @ np.abs(expected) ** 2)
        by_lag = (_TURNS @ self._cross).real
        best = int(np.abs(by_lag).argmax())
        if not by_lag[best] ** 2 > SURE**2 * self._chance:
            return []
        self._gains[int(np.clip(round(20 * np.log10(abs(by_lag[best]) / self._expected)), -80, 80)) + 80] += 1
        self._lags[best] += 1
        self._reversed += int(by_lag[best] < 0)
        return ["clock_offset"] * int(abs(LAGS[best]) > LARGEST_LAG)

    def warn(self) -> None:
        late = np.abs(LAGS) > LARGEST_LAG
        if (count := self._lags[late].sum()) >= max(LEAST_EVIDENCE, 0.05 * self._lags.sum()):
            lags = np.repeat(LAGS[late], self._lags[late])
            log.warning(
                "In %d windows, flagged clock_offset, the accelerometer's clock is %+.0f to %+.0f s from the SCADA's. "
                "The slow and the fast loads then don't add up as they did. Correct the clocks.",
                count,
                *np.quantile(lags, [0.1, 0.9]),
            )
        if self._reversed >= max(LEAST_EVIDENCE, self._lags.sum() / 2):
            log.warning("Compared with the thrust, acc_fa points upwind. It must point downwind: give it `scale: -1`.")
        if (windows := self._gains.sum()) >= LEAST_EVIDENCE:
            gain = 10 ** ((np.searchsorted(np.cumsum(self._gains), windows / 2) - 80) / 20)
            if not PLAUSIBLE_GAIN[0] < gain < PLAUSIBLE_GAIN[1]:
                log.warning(
                    "Below 0.08 Hz, the accelerometer reads %.2g times what is expected from the thrust. Check its "
                    "unit and the site. If it is simulated, set `feels_tilt: false`. If it filters out slow motion, "
                    "the loads are too low.",
                    gain,
                )
