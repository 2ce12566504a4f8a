"""Drawing each case's operation, wake and sea, on top of its sampled wind and waves."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd
from scipy.special import ndtri

from monopile_loads.arrays import Array
from monopile_loads.constants import WINDOW_SECONDS
from monopile_loads.errors import InputError
from monopile_loads.table.states import State
from simgen.study.case import FEATURES
from simgen.study.climate import SCATTER_LIMIT, shortest_peak_period, spread
from simgen.study.conditions import resolved_states
from simgen.study.settings import Study

# A new draw goes at the end, within MOST_DRAWS, so that a seed keeps giving the same cases.
_DRAWS = (
    *("event", "power_limit", "event_time", "emergency", "stop_rate", "yaw_loss", "yaw_error"),
    *("has_damper", "tower_damper", "has_exclusion", "exclusion_band", "mass_imbalance", "pitch_imbalance"),
    *("waked", "wake_distance", "wake_offset"),
    *("short_crested", "wave_spreading", "has_swell", "swell_energy", "swell_tp", "swell_misalignment"),
    "slowed",
)
MOST_DRAWS = 32
BLADES = 3
STORM_POWER_LOSS, STORM_SPEED_LOSS = 0.7, 0.3  # at cut-out
Draws = Mapping[str, Array]
Columns = dict[str, Array]


def with_features(
    cases: pd.DataFrame,
    study: Study,
    structures: pd.DataFrame,
    generator: np.random.Generator,
) -> pd.DataFrame:
    """The cases with a column for each feature that one of them has.

    `structures` has a row for each case, with its turbine's speeds, `storm_wind` and `cut_out`.
    """
    # Plain random numbers: a second Sobol sequence would move in step with that of the wind and waves.
    draws = dict(zip(_DRAWS, generator.random((len(cases), MOST_DRAWS)).T, strict=False))
    running = (cases["state"] == State.PRODUCTION).to_numpy()
    operable = cases["wind_speed"].between(study.operation.cut_in, structures["cut_out"].to_numpy()).to_numpy()
    events, event_weight = _events(draws, study, running)
    yaw, yaw_weight = _yaw_error(draws, study, running)
    columns = events | yaw | _equipment(draws, study, running) | _wakes(draws, study, operable)
    columns |= _storm_control(columns, cases["wind_speed"].to_numpy(), structures, running)
    columns |= _exclusion(draws, study, running & np.isnan(columns["speed_limit"]), structures)
    columns |= _seas(draws, study, cases["hs"].to_numpy())
    used = {
        name: values for name, values in columns.items() if (np.isfinite(values) & (values != FEATURES.get(name))).any()
    }
    cases = cases.assign(weight=cases["weight"] * event_weight * yaw_weight, **used)
    return cases.assign(state=resolved_states(cases))


def emphasised(points: Array, shares: Sequence[float], wanted: Sequence[float | None]) -> tuple[Array, Array]:
    """Which of several outcomes each point stands for, and the weight that restores their true `shares`.

    They are drawn with the `wanted` shares, where given. The last outcome, len(shares), is none of them.
    """
    true = np.append(shares, 1 - sum(shares)).clip(0)
    sampled = [share if other is None or share == 0 else other for share, other in zip(shares, wanted, strict=True)]
    if true[-1] < 1e-9:
        sampled = list(np.divide(sampled, sum(sampled)))
    elif sum(sampled) >= 1:
        raise InputError("emphasis: curtailed_share, stop_share and start_share leave no plain production. Lower them.")
    outcome = np.searchsorted(np.cumsum(sampled), points, "right")
    return outcome, true[outcome] / np.append(sampled, 1 - sum(sampled))[outcome]


def _where(chosen: Array, values: Array) -> Array:
    return np.where(chosen, values, np.nan)


def _events(draws: Draws, study: Study, running: Array) -> tuple[Columns, Array]:
    events, emphasis = study.events, study.emphasis
    event, weight = emphasised(
        draws["event"],
        (events.curtailed_share, events.stop_share, events.start_share),
        (emphasis.curtailed_share, emphasis.stop_share, emphasis.start_share),
    )
    curtailed, stops, starts = (running & (event == number) for number in range(3))
    kind, kind_weight = emphasised(draws["emergency"], [events.emergency_share], [emphasis.emergency_share])
    rates = (spread(draws["stop_rate"], each) for each in (events.emergency_stop_rate, events.normal_stop_rate))
    time = np.floor(draws["event_time"] * WINDOW_SECONDS)
    limit = spread(draws["power_limit"], events.power_limit)
    columns = {
        "power_limit": _where(curtailed, limit),
        "speed_limit": _where(curtailed & (draws["slowed"] < events.slowed_share), np.maximum(limit ** (1 / 3), 0.6)),
        "stop_time": _where(stops, time),
        "stop_rate": _where(stops, np.where(kind == 0, *rates)),
        "start_time": _where(starts, time),
    }
    return columns, np.where(running, weight, 1.0) * np.where(stops, kind_weight, 1.0)


def _yaw_error(draws: Draws, study: Study, running: Array) -> tuple[Columns, Array]:
    loss, weight = emphasised(draws["yaw_loss"], [study.events.yaw_loss_share], [study.emphasis.yaw_loss_share])
    following = study.events.yaw_scatter * ndtri(draws["yaw_error"]).clip(-SCATTER_LIMIT, SCATTER_LIMIT)
    error = np.where(~running & (loss == 0), spread(draws["yaw_error"], (-180, 180)), following)
    return {"yaw_error": error}, np.where(running, 1.0, weight)


def _equipment(draws: Draws, study: Study, running: Array) -> Columns:
    equipment = study.equipment
    damped = running & (draws["has_damper"] < equipment.tower_damper_share)
    return {
        "tower_damper": _where(damped, spread(draws["tower_damper"], equipment.tower_damper)),
        "mass_imbalance": spread(draws["mass_imbalance"], equipment.mass_imbalance),
        "pitch_imbalance": spread(draws["pitch_imbalance"], equipment.pitch_imbalance),
    }


def _storm_control(events: Columns, wind: Array, turbines: pd.DataFrame, running: Array) -> Columns:
    """Power and speed fall evenly from the storm wind to cut-out. A start is made at full speed."""
    first, last = (turbines[name].to_numpy() for name in ("storm_wind", "cut_out"))
    along = _where(running & (wind > first), (wind - first) / (last - first))
    speed = _where(np.isnan(events["start_time"]), 1 - STORM_SPEED_LOSS * along)
    power = np.fmin(events["power_limit"], 1 - STORM_POWER_LOSS * along)
    return {"power_limit": power, "speed_limit": np.fmin(events["speed_limit"], speed)}


def _exclusion(draws: Draws, study: Study, running: Array, structures: pd.DataFrame) -> Columns:
    """The zone lies where the blades pass the tower at f1, and the rotor must be able to turn on both sides of it."""
    middle, speeds = 60 * structures["f1"].to_numpy() / BLADES, structures[["lowest_speed", "rated_speed"]].to_numpy().T
    band = middle * spread(draws["exclusion_band"], study.equipment.exclusion_band)
    excluding = running & (draws["has_exclusion"] < study.equipment.exclusion_share)
    excluding &= (middle - band / 2 > speeds[0]) & (middle + band / 2 < speeds[1])
    return {"exclusion_speed": _where(excluding, middle), "exclusion_band": _where(excluding, band)}


def _wakes(draws: Draws, study: Study, operable: Array) -> Columns:
    waked = operable & (draws["waked"] < study.wakes.share)
    return {
        "wake_distance": _where(waked, spread(draws["wake_distance"], study.wakes.distance)),
        "wake_offset": _where(waked, spread(draws["wake_offset"], study.wakes.offset)),
    }


def _seas(draws: Draws, study: Study, hs: Array) -> Columns:
    """Swell takes a share of the sea's energy, so that the whole keeps the climate's Hs."""
    seas = study.seas
    swell = draws["has_swell"] < seas.swell_share
    energy = swell * spread(draws["swell_energy"], seas.swell_energy)
    period = np.maximum(spread(draws["swell_tp"], seas.swell_tp), shortest_peak_period(hs * np.sqrt(energy)))
    short_crested = draws["short_crested"] < seas.short_crested_share
    return {
        "hs": hs * np.sqrt(1 - energy),
        "wave_spreading": _where(short_crested, spread(draws["wave_spreading"], seas.spreading)),
        "swell_hs": _where(swell, hs * np.sqrt(energy)),
        "swell_tp": _where(swell, period),
        "swell_misalignment": _where(swell, spread(draws["swell_misalignment"], seas.swell_misalignment)),
    }
