"""One turbine's modes from its windows' periodograms."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.ndimage import gaussian_filter1d
from scipy.signal import find_peaks

from monopile_loads.arrays import Array
from monopile_loads.errors import InputError, log
from monopile_loads.table.loads import WAYS
from monopile_loads.table.states import State
from surrogate.vibration.mode_fit import BAND, fit_mode
from surrogate.vibration.motion import MIDDLE, TOP, read_motions
from surrogate.vibration.spectra import FREQUENCIES, Spectra, harmonic_bands, mean_spectrum
from surrogate.vibration.tracking import Drop, lasting_drop, period_means, tide_effect

FIRST_MODES = (0.08, 0.8)  # Hz
SECOND_OVER_FIRST = (4.6, 12.0)
LEAST_PEAK = 4.0  # the first mode's power over that beside it
PARKED_SPEED = 3.0  # rpm, where the power is not known
POOLED = 6  # parked windows, for one damping
LIGHTLY_DAMPED = 0.035
# Standard deviations of logarithms, which no number of windows lessens. The last two are of the family of turbines.
FREQUENCY_ERROR, DAMPING_ERROR, RUNNING_ERROR = 0.0015, 0.06, 0.03
SIDE_OVER_FORE, SIDE_ERROR = 0.009, 0.006


class Estimate(NamedTuple):
    """Of a logarithm."""

    mean: float = math.nan
    error: float = math.nan

    @classmethod
    def of(cls, values: Any, errors: Any, shared: float) -> "Estimate":
        """The weighted mean without wild values. Its error is the larger of the stated one and their scatter."""
        if not len(values):
            return cls()
        values, errors = np.asarray(values), np.asarray(errors)
        apart = np.abs(values - np.median(values))
        kept = apart <= np.maximum(4 * errors, 6 * np.median(apart))
        # A fit that came out too sharp also claims too small an error, so no weight is far above the usual one.
        weight = np.maximum(errors[kept], np.median(errors)) ** -2
        mean = float(np.average(values[kept], weights=weight))
        scatter = np.average((values[kept] - mean) ** 2, weights=weight) / max(kept.sum() - 1, 1)
        return cls(mean, math.sqrt(max(1 / weight.sum(), scatter) + shared**2))

    def figures(self, name: str) -> dict[str, Any]:
        ends = [math.exp(self.mean + sign * 1.96 * self.error) for sign in (-1, 1)]
        return {name: math.exp(self.mean), f"{name}_ci": ends}


@dataclass(frozen=True)
class Identified:
    name: str
    figures: dict[str, Any]
    spectra: dict[str, Array]
    """The mean ones at the top, by kind of window."""
    fits: pd.DataFrame
    """Of each window and plane that gave one, with the tide's effect taken off."""
    track: pd.Series | None
    """f1 by period."""
    drop: Drop | None


def identify_campaign(paths: Sequence[Path], map_file: Path | None) -> list[Identified]:
    """One turbine that shows no mode doesn't stop the others."""
    with TemporaryFile() as file:
        table = read_motions(paths, map_file, spectra := Spectra(file))
        labels, found, errors = pd.DataFrame(spectra.labels).reset_index(names="number"), [], []
        if map_file:  # sources of statistics may add rows, and the table is sorted
            keys = ["time", *["structure"] * bool(labels["structure"].notna().any())]
            labels["time"] = labels["time"].dt.tz_localize("UTC")
            table = table.astype(dict.fromkeys(keys[1:], str)).merge(labels[["number", *keys]], on=keys)
        else:
            table = pd.concat([table, labels["number"]], axis=1)
        for name, own in table.groupby(table["structure"].astype(str)) if "structure" in table else [("", table)]:
            try:
                found.append(identify_turbine(spectra, _steady_windows(own), name))
            except InputError as error:
                errors.append(error)
    if not found:
        raise errors[0]
    for each in errors:
        log.warning("%s", each)
    return found


def _steady_windows(table: pd.DataFrame) -> pd.DataFrame:
    """The steady ones, with `parked`, and whether the SCADA `tells` that."""
    windows = table.reindex(columns=["number", "time", "rotor_speed_mean", "rotor_speed_std", "water_level"])
    state, speed = table["state"].astype(str), windows["rotor_speed_mean"]
    parked = (state == State.IDLING) | ((state == "") & (speed.abs() < PARKED_SPEED))
    return windows.assign(parked=parked, tells=(state != "") | speed.notna())[state != State.TRANSIENT]


def identify_turbine(spectra: Spectra, windows: pd.DataFrame, name: str) -> Identified:
    whose = f"{name}: " * bool(name)
    kinds = {"parked": windows[windows["parked"]], "running": windows[~windows["parked"]]}
    means = {
        (way, kind): found
        for way in WAYS
        for kind, own in kinds.items()
        if (found := mean_spectrum(spectra, own, f"{TOP}_{way}")) is not None
    }
    near = _first_peak(means, {kind: len(own) for kind, own in kinds.items()}, whose)
    fits = pd.concat([_window_fits(spectra, windows, way, near) for way in WAYS], ignore_index=True)
    if not windows["tells"].any():
        log.warning(
            "%sWithout the rotor's speed or the power, a harmonic of the rotor may pass for a mode. Hours that are "
            "lightly damped fore-aft are taken to be parked. Give the SCADA too.",
            whose,
        )
        pooled = _pooled_fits(spectra, windows, "fa", near)
        light = pooled[pooled["log_damping"] < math.log(LIGHTLY_DAMPED)]
        windows = windows.assign(parked=windows["number"].isin([each for own in light["numbers"] for each in own]))
        fits["parked"] = fits["number"].isin(windows["number"][windows["parked"]])
    # In production the air damps the fore-aft mode heavily, and the controller moves it.
    if (sharp := fits["parked"] | (fits["way"] == "ss")).any():
        fits = fits[sharp]
    if fits.empty:
        raise InputError(f"{whose}In every window, a harmonic of the rotor lies on the peak at {near:.3f} Hz.")
    fits = fits.assign(kind=fits["way"] + np.where(fits["parked"], ", parked", ", running"))
    tide, per_metre = tide_effect(fits)
    fits["log_frequency"] -= tide
    periods = period_means(fits) if fits["time"].notna().all() else None
    drop = None if periods is None else lasting_drop(periods)
    present = fits[fits["time"] >= drop.since] if drop else fits
    f1, f1_ss = _first_frequencies(present)
    parked = windows[windows["parked"]]
    figures = f1.figures("f1") | _damping(spectra, parked, "fa", near).figures("zeta1")
    figures |= f1_ss.figures("f1_ss") | _damping(spectra, parked, "ss", near).figures("zeta1_ss")
    second = {way: _second_mode(spectra, kinds, way, near) for way in WAYS}
    figures |= second["fa"][0].figures("f2") | second["ss"][0].figures("f2_ss")
    figures |= {
        "f2_from_the_top": not all(own for _, own in second.values()),
        "windows": int(fits["number"].nunique()),
        "parked_windows": int(fits["number"][fits["parked"]].nunique()),
        "tide_effect": 100 * per_metre,
        "drop": drop and {"percent": 100 * drop.size, "since": f"{drop.since:%Y-%m-%d}"},
    }
    _warn(figures, whose)
    track = None if periods is None else np.exp(periods - periods[drop.since if drop else None :].mean() + f1.mean)
    return Identified(name, figures, {f"{way}, {kind}": own for (way, kind), own in means.items()}, fits, track, drop)


def _first_peak(means: dict[tuple[str, str], Array], counts: dict[str, int], whose: str) -> float:
    if not means:
        raise InputError(f"{whose}No window has ten whole minutes of a tower-top acceleration in steady operation.")
    sharp = {key: own for key, own in means.items() if key != ("fa", "running")} or means
    weights = [math.sqrt(counts[kind]) for _, kind in sharp]
    logs = gaussian_filter1d(np.average(np.log(list(sharp.values())), axis=0, weights=weights), 1.5)
    within = (FIRST_MODES[0] < FREQUENCIES) & (FIRST_MODES[1] > FREQUENCIES)
    peak = int(np.argmax(np.where(within, logs - np.log(FREQUENCIES), -np.inf)))
    apart = np.log(FREQUENCIES / FREQUENCIES[peak])
    beside = max(np.median(logs[np.abs(apart - side) < 0.08]) for side in (-0.3, 0.3))
    if logs[peak] - beside < math.log(LEAST_PEAK if len(sharp) > 1 or ("fa", "running") not in sharp else 1.5):
        raise InputError(
            f"{whose}No mode stands out of the spectrum between {FIRST_MODES[0]:g} and {FIRST_MODES[1]:g} Hz. The "
            "accelerometer may be too noisy, or the signal rectified. Check the columns and their time stamps."
        )
    return float(FREQUENCIES[peak])


def _band(near: float) -> Array:
    return np.asarray(np.abs(np.log(FREQUENCIES / near)) < BAND)


def _window_fits(spectra: Spectra, windows: pd.DataFrame, way: str, near: float) -> pd.DataFrame:
    """Without the windows in which a harmonic lies on the peak."""
    parts, band = [windows[:0].assign(way=way, log_frequency=0.0, error=1.0)], _band(near)
    for some, power in spectra.of(windows, f"{TOP}_{way}"):
        known, (low, high) = np.isfinite(power[:, band]), harmonic_bands(some)
        on_peak = (np.abs(np.log((low + high) / 2 / near)) < 0.06).any(axis=0)
        centre = np.abs(np.log(FREQUENCIES[band] / near)) < 0.03
        if (clear := known[:, centre].all(axis=1) & ~on_peak).any():
            found = fit_mode(FREQUENCIES[band], np.nan_to_num(power[clear][:, band]), 1.0 * known[clear], near)
            parts.append(some[clear].assign(way=way, log_frequency=found.log_frequency, error=found.frequency_error))
    return pd.concat(parts[1:] or parts)


def _pooled_fits(spectra: Spectra, windows: pd.DataFrame, way: str, near: float) -> pd.DataFrame:
    """Of the mean periodogram of every few windows: a single one holds too few decays for an unbiased damping."""
    parts, band = [pd.DataFrame(columns=["numbers", "log_damping", "error"])], _band(near)
    for some, power in spectra.of(windows, f"{TOP}_{way}"):
        if not (whole := np.isfinite(power[:, band]).all(axis=1)).any():
            continue
        shapes = power[whole][:, band] / np.exp(np.log(power[whole][:, band]).mean(axis=1, keepdims=True))
        groups = np.array_split(np.arange(len(shapes)), max(len(shapes) // POOLED, 1))
        pooled = np.array([shapes[own].mean(axis=0) for own in groups])
        found = fit_mode(FREQUENCIES[band], pooled, np.outer(list(map(len, groups)), np.ones(band.sum())), near)
        numbers = [some["number"].to_numpy()[whole][own] for own in groups]
        parts.append(pd.DataFrame({"numbers": numbers, "log_damping": found.log_damping, "error": found.damping_error}))
    return pd.concat(parts[1:] or parts)


def _damping(spectra: Spectra, parked: pd.DataFrame, way: str, near: float) -> Estimate:
    pooled = _pooled_fits(spectra, parked, way, near)
    return Estimate.of(pooled["log_damping"], pooled["error"], DAMPING_ERROR)


def _first_frequencies(fits: pd.DataFrame) -> tuple[Estimate, Estimate]:
    """Fore-aft and side-side. Where few windows are parked, the side-side mode tells of the fore-aft one too."""
    fore, side = (fits[fits["way"] == way] for way in WAYS)
    own = Estimate.of(fore["log_frequency"], fore["error"], FREQUENCY_ERROR if fore["parked"].all() else RUNNING_ERROR)
    across = Estimate.of(side["log_frequency"], side["error"], FREQUENCY_ERROR)
    both = [own, Estimate(across.mean - SIDE_OVER_FORE, math.hypot(across.error, SIDE_ERROR))]
    means, errors = np.transpose([each for each in both if math.isfinite(each.mean)])
    return Estimate(float(np.average(means, weights=errors**-2)), float(np.sum(errors**-2) ** -0.5)), across


def _second_mode(spectra: Spectra, kinds: dict[str, pd.DataFrame], way: str, near: float) -> tuple[Estimate, bool]:
    """The most prominent peak in its range; and whether the tower's middle showed it, where blade modes show less."""
    for level in (MIDDLE, TOP):
        for own in kinds.values():
            if (mean := mean_spectrum(spectra, own, f"{level}_{way}")) is None:
                continue
            peaks, about = find_peaks(gaussian_filter1d(np.log(mean), 15), prominence=0.7, width=1, rel_height=0.2)
            ratio = FREQUENCIES[peaks] / near
            if not (possible := (ratio > SECOND_OVER_FIRST[0]) & (ratio < SECOND_OVER_FIRST[1])).any():
                return Estimate(), level == MIDDLE
            best = int(np.argmax(about["prominences"] * possible))
            return Estimate(
                math.log(FREQUENCIES[peaks[best]]), about["widths"][best] / peaks[best] / 4
            ), level == MIDDLE
    return Estimate(), False


def _warn(figures: dict[str, Any], whose: str) -> None:
    if math.isnan(figures["zeta1"]):
        log.warning("%sNo window is parked or idling with a fore-aft acceleration, so zeta1 is not known.", whose)
    elif figures["zeta1_ci"][1] > 2 * figures["zeta1_ci"][0]:
        log.warning(
            "%szeta1 is uncertain, with %d parked windows. A reliable value needs a few hours of them.",
            whose,
            figures["parked_windows"],
        )
    if drop := figures["drop"]:
        log.warning(
            "%sf1 has been %.1f %% lower since %s, and is given as it is now. Scour may be the cause.",
            whose,
            drop["percent"],
            drop["since"],
        )
