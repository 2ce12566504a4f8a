"""From the flow through each element to its lift and drag, with Leishman and Beddoes's unsteady model."""

import math

from monopile_loads.constants import SPEED_OF_SOUND
from monopile_loads.lanes.arithmetic import Lanes, sqrt, where
from monopile_loads.lanes.records import Record
from monopile_loads.lanes.tables import gather_four
from simgen.engines.builtin.dynamics import STEP
from simgen.engines.builtin.elements import Hub, Rotor
from simgen.engines.builtin.kernel import arctan2, between, clamp, cos_sin, decay, kernel, split
from simgen.turbine.bem import ATTACK_STEP

UNSTEADY_LIMIT = math.radians(45)
SUCTION_OFFSET = 0.2  # González's, which lets the chordwise force of separated flow turn backwards


@kernel
def angle_of_attack(e: Record, stations: Record, hub: Hub) -> Lanes:
    attack = arctan2(e.flow_axial, e.flow_tangential) - (stations.twist + (hub.pitch + e.pitch_error))
    return where(attack < -math.pi, attack + 2 * math.pi, attack)


@kernel
def lagging(lag: Lanes, change: Lanes, half_step_decay: Lanes) -> Lanes:
    """How far a first-order lag is behind after a step, in which its input changed evenly."""
    return half_step_decay * (half_step_decay * lag + change)


@kernel
def lag_attack(e: Record, stations: Record, starting: bool) -> None:
    """How far the airfoil's filter and the shed wake's two indicial terms hold back the new angle of attack."""
    attack = e.new_attack
    change = where(starting, 0, clamp(attack - e.attack, -0.5, 0.5))
    # Semichords that the flow travels in half a step.
    travel, mach = STEP * stations.per_chord * e.speed, e.speed * (1 / SPEED_OF_SOUND)
    smoothing_decay = decay(stations.smoothing_rate * travel)
    smoothing = lagging(e.smoothing_lag, where(stations.lift_slope > 0, change, 0), smoothing_decay)
    growth, e.smoothing_lag, lag = smoothing - e.smoothing_lag, smoothing, smoothing
    e.rate_lag = lagging(e.rate_lag, stations.smoothing_rate * growth, smoothing_decay)
    for term in range(2):
        shed_decay = decay(stations.shed_rate[term] * travel * (1 - mach * mach))
        e.shed[term] = lagging(e.shed[term], stations.shed_gain[term] * (change - growth), shed_decay)
        lag += e.shed[term]
    e.attack, e.attack_lag = attack, where(abs(attack) < UNSTEADY_LIMIT, lag, 0)
    e.stall_decay = where(starting, 0, decay(stations.stall_rate * travel))


@kernel
def locate_in_polars(e: Record, stations: Record) -> None:
    place = (e.attack - e.attack_lag + math.pi) * (180 / math.pi / ATTACK_STEP)
    below, e.table_fraction = split(clamp(place, 0, 360 / ATTACK_STEP))
    e.table_index = stations.polar_start + below + below


@kernel
def steady_polars(e: Record, rotor: Rotor) -> None:
    lift, drag, next_lift, next_drag = gather_four(rotor.polars, e.table_index)
    e.lift, e.drag = between(lift, next_lift, e.table_fraction), between(drag, next_drag, e.table_fraction)


@kernel
def impulsive_force(e: Record, stations: Record, mach: Lanes) -> Lanes:
    """The non-circulatory normal force, from the angle of attack's derivatives in semichords.

    As in OpenFAST, these pass through the airfoil's filter a second time, which turns part of the force into lift
    that is in phase with fast gusts.
    """
    rate, acceleration = stations.smoothing_rate * e.smoothing_lag - e.rate_lag, stations.smoothing_rate * e.rate_lag
    return (6 * rate - 3 * acceleration) / (1 - mach + 1.3 * mach * mach)


@kernel
def delayed(memory: Lanes, value: Lanes, half_step_decay: Lanes) -> tuple[Lanes, Lanes]:
    """A first-order lag's output, and its new memory. That is kept half a step ahead, to centre the lag on the step."""
    late = half_step_decay * (memory - value)
    return value + late, value + half_step_decay * late


@kernel
def split_forces(e: Record, stations: Record) -> None:
    """The polar's forces across and along the chord at the lagging angle of attack, and those of attached flow."""
    attack, mach = clamp(e.attack - e.attack_lag, -1, 1), e.speed * (1 / SPEED_OF_SOUND)
    (cos, sin), pressure_drag = cos_sin(attack), e.drag - stations.zero_lift_drag
    e.normal, e.chordwise = e.lift * cos + pressure_drag * sin, e.lift * sin - pressure_drag * cos
    compressibility = 1 + 0.5 * mach * mach  # Prandtl and Glauert's, to first order
    e.potential_normal = stations.lift_slope * compressibility * (attack - stations.zero_lift_attack)
    e.potential_chordwise = e.potential_normal * sin / cos


@kernel
def lag_separation(e: Record) -> None:
    """Kirchhoff's separation point lags behind the polar's, and the leading edge's suction has one of its own.

    Neither force exceeds that of attached flow.
    """
    ratio = e.normal / e.potential_normal
    suction_root = clamp(abs(e.chordwise / e.potential_chordwise + SUCTION_OFFSET), 0, 1 + SUCTION_OFFSET)
    root = where(ratio < 0, 1, clamp(2 * sqrt(abs(ratio)) - 1, 0, 1))
    suction, e.suction = delayed(e.suction, suction_root * suction_root, e.stall_decay)
    e.chordwise = e.potential_chordwise * (sqrt(abs(suction)) - SUCTION_OFFSET)
    attached, e.attached = delayed(e.attached, root * root, e.stall_decay)
    regained = e.potential_normal * (3 + root) / (4 + 4 * root)
    e.normal = where(root >= 1, e.potential_normal * attached, e.normal + (attached - root * root) * regained)


@kernel
def unsteady_polars(e: Record, stations: Record) -> None:
    """The forces across and along the chord, as lift and drag at the true angle of attack."""
    normal, (cos, sin) = e.normal + impulsive_force(e, stations, e.speed * (1 / SPEED_OF_SOUND)), cos_sin(e.attack)
    active = (stations.lift_slope > 0) & (abs(e.attack) < UNSTEADY_LIMIT)
    e.lift = where(active, normal * cos + e.chordwise * sin, e.lift)
    e.drag = where(active, normal * sin - e.chordwise * cos + stations.zero_lift_drag, e.drag)
