"""ROSCO's laws for a power limit, a start, a tower damper and a speed exclusion zone."""

import math
from typing import Any, NamedTuple

import numpy as np

from monopile_loads.constants import OPENFAST_STEP
from monopile_loads.lanes.records import Record
from simgen.engines.builtin.filters import FILTER, Biquad, apply, high_pass, low_pass
from simgen.engines.builtin.kernel import clamp, kernel
from simgen.engines.operation import Stop

CONTROL_STEP = OPENFAST_STEP  # the wind estimator's bandwidth depends on it
WAITING, RUNNING, FREEWHEELING, LOADING = -1, 0, 1, 2
NEVER = Stop(math.inf, 0.0, 0.0, math.inf)

SEQUENCE = np.dtype(
    [
        *((name, FILTER) for name in ("rotor_speed", "acceleration")),
        *((name, "f8") for name in ("stage_time", "speed_share", "torque_share", "damper_pitch")),
        *((name, "f8") for name in ("allowed_goal", "gradual_goal")),
        ("stage", "i8"),
    ]
)


class Start(NamedTuple):
    planned: bool
    time: float  # s
    speed_filter: Biquad
    connection_speed: float  # rad/s of the generator
    freewheeling_time: float  # s
    loading_time: float  # s


class Damper(NamedTuple):
    gain: float  # rad per m/s
    acceleration_filter: Biquad
    limit: float  # rad


class Exclusion(NamedTuple):
    """In rad/s of the generator."""

    active: bool
    speed: float
    half_width: float
    rate: float  # per second


class Operation(NamedTuple):
    power_limit: float
    speed_limit: float
    start: Start
    stop: Stop
    damper: Damper
    exclusion: Exclusion


def operation_laws(settings: dict[str, Any], stop: Stop | None) -> Operation:
    """From ROSCO's settings with a case's changes."""

    def value(mode: str, key: str) -> float:
        return float(settings[key]) if settings.get(mode) else 0.0

    gear = settings["WE_GearboxRatio"]
    return Operation(
        power_limit=float(settings["PRC_R_Torque"]) if settings.get("PRC_Mode") else 1.0,
        speed_limit=float(settings["PRC_R_Speed"]) if settings.get("PRC_Mode") else 1.0,
        start=Start(
            planned=bool(settings.get("SU_Mode")),
            time=value("SU_Mode", "SU_StartTime"),
            speed_filter=low_pass(value("SU_Mode", "SU_RotorSpeedCornerFreq"), CONTROL_STEP),
            connection_speed=gear * value("SU_Mode", "SU_RotorSpeedThresh"),
            freewheeling_time=value("SU_Mode", "SU_FW_MinDuration"),
            loading_time=value("SU_Mode", "SU_LoadRampDuration"),
        ),
        stop=Stop(*map(float, stop or NEVER)),
        damper=Damper(
            gain=value("TD_Mode", "FA_KI"),
            acceleration_filter=high_pass(value("TD_Mode", "FA_HPFCornerFreq"), CONTROL_STEP),
            limit=value("TD_Mode", "FA_IntSat"),
        ),
        exclusion=Exclusion(
            active=bool(settings.get("TRA_Mode")),
            speed=gear * value("TRA_Mode", "TRA_ExclSpeed"),
            half_width=gear * value("TRA_Mode", "TRA_ExclBand") / 2,
            rate=gear * value("TRA_Mode", "TRA_RateLimit"),
        ),
    )


@kernel
def share_out(state: Record, operation: Operation, rated_speed: float, time: float) -> None:
    """The shares of rated speed and torque that the start's stage and the power limit allow."""
    state.speed_share, state.torque_share = operation.speed_limit, operation.power_limit
    if state.stage == RUNNING:
        return
    loaded = 0.0
    if state.stage == LOADING:
        elapsed = (time - state.stage_time) / operation.start.loading_time
        loaded = elapsed * elapsed * (3 - 2 * elapsed)
    state.torque_share *= loaded
    state.speed_share = loaded + (1 - loaded) * operation.start.connection_speed / rated_speed


@kernel
def advance_start(state: Record, start: Start, time: float, generator_speed: float) -> None:
    """Wait, spin up without torque until the connection speed has been held for a while, then take on load."""
    speed = apply(state.rotor_speed, start.speed_filter, generator_speed)
    if state.stage == WAITING and time > start.time:
        state.stage = FREEWHEELING
    if state.stage == FREEWHEELING:
        if speed < 0.95 * start.connection_speed:
            state.stage_time = time
        elif time >= state.stage_time + start.freewheeling_time:
            state.stage, state.stage_time = LOADING, time
    elif state.stage == LOADING and time >= state.stage_time + start.loading_time:
        state.stage = RUNNING


@kernel
def damp_tower(state: Record, damper: Damper, acceleration: float) -> None:
    """Pitch in proportion to the tower top's downwind velocity, which is its filtered acceleration's integral."""
    change = CONTROL_STEP * damper.gain * apply(state.acceleration, damper.acceleration_filter, acceleration)
    state.damper_pitch = clamp(state.damper_pitch + change, -damper.limit, damper.limit)


@kernel
def start_exclusion(state: Record, zone: Exclusion, goal: float) -> None:
    """A goal inside the zone begins at its nearer edge."""
    if abs(goal - zone.speed) < zone.half_width:
        goal = zone.speed + (zone.half_width if goal > zone.speed else -zone.half_width)
    state.allowed_goal = state.gradual_goal = goal


@kernel
def avoid_zone(state: Record, zone: Exclusion, goal: float) -> float:
    """The speed goal waits at the zone's edge until the wind calls for the other side. Its rate is limited."""
    if abs(goal - zone.speed) >= zone.half_width:
        state.allowed_goal = goal
    most = zone.rate * CONTROL_STEP
    state.gradual_goal += clamp(state.allowed_goal - state.gradual_goal, -most, most)
    return state.gradual_goal
