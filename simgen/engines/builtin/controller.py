"""The control laws that ROSCO applies to these turbines (Abbas et al. 2022), set from the turbine's own settings."""

import math
from typing import NamedTuple

import numpy as np

from monopile_loads.lanes.records import Record
from simgen.engines.builtin.filters import (
    FILTER,
    Biquad,
    Curve,
    apply,
    curve,
    curve_at,
    low_pass,
    notch,
    second_order,
    settle,
)
from simgen.engines.builtin.kernel import clamp, kernel
from simgen.engines.builtin.sequences import (
    CONTROL_STEP,
    RUNNING,
    SEQUENCE,
    WAITING,
    Operation,
    advance_start,
    avoid_zone,
    damp_tower,
    share_out,
    start_exclusion,
)
from simgen.engines.builtin.wind_estimator import ESTIMATOR, Estimator, estimate_wind, restart_estimator, wind_estimator
from simgen.engines.operation import Stop
from simgen.turbine.model import Controller

SMOOTHER_PITCH_SCALE = 0.524  # rad
BY_POWER, BY_TORQUE = 3, 4  # how the torque controller finds its speed: VS_ControlMode, whose 2 is by the wind estimate

CONTROL = np.dtype(
    [
        *((name, FILTER) for name in ("speed", "notch", "torque_seen", "pitch_seen", "wind_seen", "anemometer")),
        *((name, FILTER) for name in ("speed_goal", "smoother", "vane_cos", "vane_sin", "actuator")),
        *((name, "f8") for name in ("torque", "pitch", "torque_integral", "pitch_integral", "least_pitch")),
        *((name, "f8") for name in ("speed_shift", "last_power", "wind", "speed_pitch", "command")),
        ("estimator", ESTIMATOR),
        ("estimating", "i8"),
        ("sequence", SEQUENCE),
    ]
)


class Sensors(NamedTuple):
    time: float  # s
    generator_speed: float  # rad/s
    power: float  # W, electrical
    wind_speed: float  # m/s at the hub
    cos_vane: float  # of the angle between the hub's wind and the rotor axis
    sin_vane: float
    acceleration: float  # m/s² of the tower top, downwind


class Laws(NamedTuple):
    """Speeds are the generator's in rad/s, torques in N·m, angles in rad."""

    speed_filter: Biquad
    notch_filter: Biquad
    torque_filter: Biquad
    pitch_filter: Biquad
    wind_filter: Biquad
    anemometer_filter: Biquad
    vane_filter: Biquad
    goal_filter: Biquad
    smoother_filter: Biquad
    actuator: Biquad
    estimator: Estimator
    estimates_wind: bool
    gear: float
    rated_speed: float
    torque_mode: int
    speed_per_wind: float
    optimal_gain: float
    least_speed: float
    most_speed: float
    torque_gains: tuple[float, float]
    torque_limits: tuple[float, float]
    torque_rate: float
    rated_torque: float
    rated_power: float  # W
    efficiency: float
    constant_power: bool
    proportional_gain: Curve
    integral_gain: Curve
    peak_shaving: Curve
    fine_pitch: float
    pitch_limits: tuple[float, float]
    pitch_rates: tuple[float, float]
    smoother_gains: tuple[float, float]


def control_laws(controller: Controller) -> Laws:
    def value(key: str) -> float:
        return float(controller.numbers(key)[0])

    def table(x: str, y: str) -> Curve:
        return curve(controller.numbers(x), controller.numbers(y))

    corner, step = value("F_LPFCornerFreq"), CONTROL_STEP
    notch_filter = Biquad(1.0, 0.0, 0.0, 0.0, 0.0)
    if value("F_GenSpdNotch_N"):
        which = int(value("F_GenSpdNotch_Ind")) - 1
        shape = (controller.numbers(key)[which] for key in ("F_NotchFreqs", "F_NotchBetaNum", "F_NotchBetaDen"))
        notch_filter = notch(*shape, step=step)
    smoothing, actuator = value("SS_Mode"), Biquad(1.0, 0.0, 0.0, 0.0, 0.0)
    if order := controller.settings.get("PA_Mode"):
        lag = value("PA_CornerFreq")
        actuator = low_pass(lag, step) if order == 1 else second_order(lag, value("PA_Damping"), step)
    return Laws(
        speed_filter=low_pass(corner, step)
        if value("F_LPFType") == 1
        else second_order(corner, value("F_LPFDamping"), step),
        notch_filter=notch_filter,
        torque_filter=second_order(corner, 0.7, step),
        pitch_filter=second_order(corner / 4, 0.7, step),
        wind_filter=low_pass(value("F_WECornerFreq"), step),
        anemometer_filter=low_pass(value("F_WECornerFreq") / 10, step),
        vane_filter=low_pass(value("F_YawErr"), step),
        goal_filter=low_pass(value("F_VSRefSpdCornerFreq"), step),
        smoother_filter=low_pass(value("F_SSCornerFreq"), step),
        actuator=actuator,
        estimator=wind_estimator(controller),
        estimates_wind=value("WE_Mode") == 2,
        gear=value("WE_GearboxRatio"),
        rated_speed=value("PC_RefSpd"),
        torque_mode=int(value("VS_ControlMode")),
        speed_per_wind=value("VS_TSRopt") * value("WE_GearboxRatio") / value("WE_BladeRadius"),
        optimal_gain=value("VS_Rgn2K"),
        least_speed=value("VS_MinOMSpd"),
        most_speed=value("VS_RefSpd"),
        torque_gains=(value("VS_KP"), value("VS_KI")),
        torque_limits=(value("VS_MinTq"), value("VS_MaxTq")),
        torque_rate=value("VS_MaxRat"),
        rated_torque=value("VS_RtTq"),
        rated_power=value("VS_RtPwr"),
        efficiency=value("VS_GenEff") / 100,
        constant_power=value("VS_ConstPower") == 1,
        proportional_gain=table("PC_GS_angles", "PC_GS_KP"),
        integral_gain=table("PC_GS_angles", "PC_GS_KI"),
        peak_shaving=table("PS_WindSpeeds", "PS_BldPitchMin") if value("PS_Mode") else curve([0, 1], [-np.pi] * 2),
        fine_pitch=value("PC_FinePit"),
        pitch_limits=(value("PC_MinPit"), value("PC_MaxPit")),
        pitch_rates=(value("PC_MinRat"), value("PC_MaxRat")),
        smoother_gains=(smoothing * value("SS_VSGain"), smoothing * value("SS_PCGain")),
    )


@kernel
def start_control(state: Record, laws: Laws, operation: Operation, sensors: Sensors, pitch: float) -> None:
    """As if the sensors' readings and the pitch had always been these."""
    speed, wind, sequence = sensors.generator_speed, sensors.wind_speed, state.sequence
    sequence.stage = WAITING if operation.start.planned else RUNNING
    share_out(sequence, operation, laws.rated_speed, sensors.time)
    near_rated = speed > 0.98 * laws.rated_speed
    torque = laws.rated_torque if near_rated else min(laws.rated_torque, laws.optimal_gain * speed**2)
    state.torque, state.torque_integral = torque, torque
    state.pitch = state.command = state.speed_pitch = state.pitch_integral = pitch
    settle(state.actuator, laws.actuator, pitch)
    state.last_power = torque * speed * laws.efficiency
    state.wind, state.estimating = wind * sensors.cos_vane, can_estimate(state, laws, speed / laws.gear, torque)
    if state.estimating and laws.estimates_wind:
        restart_estimator(state.estimator, speed / laws.gear, state.wind)
        state.wind = state.estimator.mean_wind
    settle(state.speed, laws.speed_filter, speed)
    settle(state.notch, laws.notch_filter, speed)
    settle(sequence.rotor_speed, operation.start.speed_filter, speed)
    settle(state.torque_seen, laws.torque_filter, torque)
    settle(state.pitch_seen, laws.pitch_filter, pitch)
    settle(state.wind_seen, laws.wind_filter, wind)
    settle(state.anemometer, laws.anemometer_filter, wind)
    settle(state.vane_cos, laws.vane_filter, sensors.cos_vane)
    settle(state.vane_sin, laws.vane_filter, sensors.sin_vane)
    goal = optimal_speed(state, laws, state.last_power)
    settle(state.speed_goal, laws.goal_filter, goal)
    start_exclusion(sequence, operation.exclusion, goal)
    state.speed_shift = smoother_demand(state, laws, least_pitch=0.0, power=0.0)
    settle(state.smoother, laws.smoother_filter, state.speed_shift)
    state.least_pitch = lowest_pitch(state, laws, wind)
    state.torque = min(torque, torque_ceiling(state, laws, speed))


@kernel
def optimal_speed(state: Record, laws: Laws, power: float) -> float:
    if laws.torque_mode == BY_POWER:
        return (max(power, 0.0) / laws.efficiency / laws.optimal_gain) ** (1 / 3)
    if laws.torque_mode == BY_TORQUE:
        return math.sqrt(max(state.torque, 0.0) / laws.optimal_gain)
    return laws.speed_per_wind * state.wind


@kernel
def smoother_demand(state: Record, laws: Laws, least_pitch: float, power: float) -> float:
    """Set-point smoothing: pitching lowers the torque controller's goal, lacking power raises the pitch
    controller's.
    """
    pitching = (state.pitch - least_pitch) / SMOOTHER_PITCH_SCALE * laws.smoother_gains[0]
    allowed = state.sequence.speed_share * state.sequence.torque_share
    return (pitching - (allowed - power / laws.rated_power) * laws.smoother_gains[1]) * laws.rated_speed


@kernel
def can_estimate(state: Record, laws: Laws, rotor_speed: float, torque: float) -> bool:
    return bool(
        rotor_speed >= 0.25 * laws.least_speed / laws.gear
        and torque >= 1e-4 * laws.rated_torque
        and laws.pitch_limits[0] <= state.pitch <= laws.estimator.most_pitch
    )


@kernel
def update_wind(state: Record, laws: Laws, rotor_speed: float, torque: float, sensors: Sensors) -> None:
    """The estimator's wind while its inputs are within normal operation, and otherwise the anemometer's, along the
    rotor axis.
    """
    normal = can_estimate(state, laws, rotor_speed, torque)
    switched = normal != state.estimating and laws.estimates_wind
    state.estimating = normal
    if switched:
        settle(state.anemometer, laws.anemometer_filter, state.wind)
    measured = apply(state.anemometer, laws.anemometer_filter, sensors.wind_speed)
    cos = apply(state.vane_cos, laws.vane_filter, sensors.cos_vane)
    sin = apply(state.vane_sin, laws.vane_filter, sensors.sin_vane)
    estimating = normal and laws.estimates_wind
    if estimating and not switched:
        state.wind = estimate_wind(
            state.estimator, laws.estimator, rotor_speed, laws.gear * torque, state.pitch, CONTROL_STEP
        )
        return
    state.wind = measured * cos / math.sqrt(cos * cos + sin * sin)
    if estimating:
        restart_estimator(state.estimator, rotor_speed, state.wind)
        state.wind = state.estimator.mean_wind


@kernel
def torque_ceiling(state: Record, laws: Laws, speed: float) -> float:
    """The allowed share of rated power or of rated torque."""
    share = state.sequence.torque_share
    if not laws.constant_power:
        return float(share * laws.rated_torque)
    return float(min(share * laws.rated_power / laws.efficiency / speed, laws.torque_limits[1])) if speed > 0 else 0.0


@kernel
def lowest_pitch(state: Record, laws: Laws, wind: float) -> float:
    """Feather until a start, and afterwards the pitch that shaves the thrust's peak."""
    if state.sequence.stage == WAITING:
        return laws.pitch_limits[1]
    return max(curve_at(laws.peak_shaving, wind), laws.fine_pitch)


@kernel
def control_torque(state: Record, laws: Laws, speed: float, goal: float) -> None:
    """A PI controller on the speed, under the torque's ceiling."""
    least, most = laws.torque_limits
    ceiling, error = torque_ceiling(state, laws, speed), goal - speed
    state.torque_integral = clamp(state.torque_integral + CONTROL_STEP * laws.torque_gains[1] * error, least, ceiling)
    demand = clamp(laws.torque_gains[0] * error + state.torque_integral, least, min(ceiling, most))
    state.torque += clamp(demand - state.torque, -laws.torque_rate * CONTROL_STEP, laws.torque_rate * CONTROL_STEP)


@kernel
def control_pitch(state: Record, laws: Laws, error: float, scheduling_pitch: float, wind: float) -> None:
    """A gain-scheduled PI controller on the speed, above the lowest pitch, with the tower damper's pitch added."""
    most, gain = laws.pitch_limits[1], curve_at(laws.integral_gain, scheduling_pitch)
    state.pitch_integral = clamp(state.pitch_integral + CONTROL_STEP * gain * error, state.least_pitch, most)
    demand = clamp(
        curve_at(laws.proportional_gain, scheduling_pitch) * error + state.pitch_integral, state.least_pitch, most
    )
    state.least_pitch = lowest_pitch(state, laws, wind)
    least = max(state.least_pitch, laws.pitch_limits[0])
    down, up = laws.pitch_rates[0] * CONTROL_STEP, laws.pitch_rates[1] * CONTROL_STEP
    state.speed_pitch += clamp(max(demand, least) - state.speed_pitch, down, up)
    state.command += clamp(
        clamp(state.speed_pitch + state.sequence.damper_pitch, least, most) - state.command, down, up
    )
    lagging = clamp(apply(state.actuator, laws.actuator, state.command), laws.pitch_limits[0], most)
    state.pitch += clamp(lagging - state.pitch, down, up)


@kernel
def shut_down(state: Record, stop: Stop, time: float) -> None:
    """The blades go to feather and the torque to nothing, each at its own steady rate."""
    elapsed = clamp(time - stop.time, 0.0, CONTROL_STEP)
    state.pitch = min(state.pitch + stop.pitch_rate * elapsed, math.pi / 2)
    state.torque = max(state.torque - stop.torque_rate * elapsed, 0.0) if time < stop.disconnection else 0.0


@kernel
def control(state: Record, laws: Laws, operation: Operation, sensors: Sensors) -> None:
    """One step: new commands in `state.torque` and `state.pitch`."""
    if sensors.time > operation.stop.time - CONTROL_STEP / 2:
        shut_down(state, operation.stop, sensors.time)
        return
    smooth, sequence = apply(state.speed, laws.speed_filter, sensors.generator_speed), state.sequence
    speed = apply(state.notch, laws.notch_filter, smooth)
    wind = apply(state.wind_seen, laws.wind_filter, state.wind)
    torque = apply(state.torque_seen, laws.torque_filter, state.torque)
    scheduling_pitch = apply(state.pitch_seen, laws.pitch_filter, state.pitch)
    update_wind(state, laws, smooth / laws.gear, torque, sensors)
    if sequence.stage != RUNNING:
        advance_start(sequence, operation.start, sensors.time, sensors.generator_speed)
        share_out(sequence, operation, laws.rated_speed, sensors.time)

    goal = apply(state.speed_goal, laws.goal_filter, optimal_speed(state, laws, sensors.power))
    if operation.exclusion.active:
        goal = avoid_zone(sequence, operation.exclusion, goal)
    goal = clamp(goal, laws.least_speed, laws.most_speed * sequence.speed_share)
    torque_goal = max(goal - max(state.speed_shift, 0.0), laws.least_speed)
    pitch_goal = laws.rated_speed * sequence.speed_share - min(state.speed_shift, 0.0)
    demand = smoother_demand(state, laws, state.least_pitch, state.last_power)
    state.speed_shift, state.last_power = apply(state.smoother, laws.smoother_filter, demand), sensors.power
    control_torque(state, laws, speed, torque_goal)
    damp_tower(sequence, operation.damper, sensors.acceleration)
    control_pitch(state, laws, pitch_goal - speed, scheduling_pitch, wind)
