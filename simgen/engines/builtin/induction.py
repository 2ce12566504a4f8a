"""How the rotor slows and turns the wind: momentum theory, dynamic inflow and the skewed wake."""

import math
from typing import Any, NamedTuple

from monopile_loads.constants import OPENFAST_STEP
from monopile_loads.lanes.arithmetic import Lanes, sqrt, where
from monopile_loads.lanes.records import Record
from monopile_loads.lanes.tables import gather_four
from simgen.engines.builtin.dynamics import STEP
from simgen.engines.builtin.elements import PER_BLADE, Hub, Rotor
from simgen.engines.builtin.kernel import between, clamp, decay, f32, kernel, split
from simgen.turbine.bem import INFLOW_STEPS, PITCH_RANGE, PITCH_STEP

OYE_GAIN = 0.6
LONGEST_WAKE_TIME = 100.0  # s
WAKELESS_RATIO = 1.0  # the tip-speed ratio below which a rotor has no induction; from 1 higher it has all
PER_STATION = 2 * (INFLOW_STEPS + 2)  # numbers in the table of induction
PER_PITCH = PER_BLADE * PER_STATION
# OpenFAST holds the induction factor over each of its steps, so on average it is half such a step older than mid-step.
# Its airfoils feel each gust one step before its wake does, so the blades' yielding comes that much sooner.
EARLIER, SOONER = 0.5 + 0.5 * OPENFAST_STEP / STEP, OPENFAST_STEP / STEP


class Skew(NamedTuple):
    """tan(χ/2) for the wind's angle χ to the shaft, and the side that the wake leans to, times the model's factor."""

    half_angle: Any
    y: Any
    z: Any


@kernel
def locate_in_induction(e: Record, stations: Record) -> None:
    axial = clamp(e.axial, 1e-3, 1e3)
    per_sum = 1 / (axial + stations.design_inflow * clamp(e.tangential, 0, 1e3))
    place = INFLOW_STEPS * axial * per_sum
    below, e.table_fraction = split(place)
    e.table_index = stations.induction_start + below + below
    e.induction_slope = (INFLOW_STEPS - place) * per_sum  # so far, table steps per m/s


@kernel
def steady_induction(e: Record, rotor: Rotor, hub: Hub) -> None:
    """The induction that momentum theory would settle at, were each element's inflow to stay as it is."""
    degrees = (hub.pitch + e.pitch_error) * f32(180 / math.pi) - f32(PITCH_RANGE[0])
    pitch = clamp(degrees * f32(1 / PITCH_STEP), f32(0), f32(len(rotor.induction) - 1.001))
    start, further = e.table_index + int(pitch) * PER_PITCH, pitch - f32(int(pitch))
    low, high = gather_four(rotor.induction, start), gather_four(rotor.induction, start + PER_PITCH)
    share = e.table_fraction
    e.steady_axial = between(between(low[0], low[2], share), between(high[0], high[2], share), further)
    e.steady_swirl = between(between(low[1], low[3], share), between(high[1], high[3], share), further)
    e.induction_slope *= low[2] - low[0]


@kernel
def wake_share(rotor: Rotor, hub: Hub, disc_wind: Any) -> Any:
    """How much of the induction counts. Momentum theory fails if the rotor hardly turns, or is blown from behind."""
    if disc_wind <= 0:
        return f32(0)
    rise = abs(hub.spin) * rotor.radius / disc_wind - f32(WAKELESS_RATIO)
    return f32(1) if rise >= 1 else f32(0.5 - 0.5 * math.cos(math.pi * max(rise, 0.0)))


@kernel
def wake_gains(stations: Record, rotor: Rotor, disc_wind: Any, induction: Any, starting: bool) -> tuple[Any, Lanes]:
    """How much of the way Øye's slow and fast filters go in one step, at this mean induction."""
    if rotor.fixed_wake_time > 0:
        rate = f32(STEP) / rotor.fixed_wake_time
    else:
        carried = (f32(1) - f32(1.3) * min(induction, f32(0.5))) * max(disc_wind, f32(0.1))
        rate = max(carried * (f32(STEP / 1.1) / rotor.radius), f32(STEP / LONGEST_WAKE_TIME))
    if starting or not rotor.dynamic_inflow:
        rate = f32(1e6)
    fast_rate = rate / (0.39 - 0.26 * stations.relative_radius * stations.relative_radius)
    return f32(1) - decay(rate), 1 - decay(fast_rate)


@kernel
def dynamic_inflow(e: Record, stations: Record, slow: Any, fast: Lanes) -> None:
    """Øye's two filters between the steady induced velocities and the actual ones.

    As in OpenFAST 5, a gust reaches the first filter's immediate share only through the induction factor. The
    mean induction then depends on how that factor is timed against the gusts, most of all in light wind.
    """
    axial, swirl = e.steady_axial * e.axial, e.steady_swirl * e.tangential
    change = e.steady_axial - e.last_steady_axial
    yielding = where(stations.lift_slope > 0, change - e.induction_slope * e.gust, 0)
    held = e.steady_axial - EARLIER * change + SOONER * yielding
    e.last_steady_axial = e.steady_axial
    e.wake_axial = between(e.wake_axial - OYE_GAIN * held * e.gust, (1 - OYE_GAIN) * axial, slow)
    e.wake_swirl = between(e.wake_swirl, (1 - OYE_GAIN) * swirl, slow)
    e.induced_axial = between(e.induced_axial, OYE_GAIN * axial + e.wake_axial, fast)
    e.induced_swirl = between(e.induced_swirl, OYE_GAIN * swirl + e.wake_swirl, fast)


@kernel
def wake_skew(rotor: Rotor, x: Any, y: Any, z: Any) -> Skew:
    """From the mean wind past the elements, in the shaft's axes."""
    across = math.sqrt(y * y + z * z) + f32(1e-6)
    factor = rotor.skew_factor / across
    return Skew(across / (math.sqrt(x * x + y * y + z * z) + abs(x) + f32(1e-6)), y * factor, z * factor)


@kernel
def set_flow(e: Record, axial: Lanes, tangential: Lanes) -> None:
    e.flow_axial, e.flow_tangential, e.speed = axial, tangential, sqrt(axial * axial + tangential * tangential)


@kernel
def skewed_wake(e: Record, stations: Record, skew: Skew, share: Any) -> None:
    """The flow through each element, with `share` of the induction. Pitt and Peters: the side that the wake leans to
    is slowed more.
    """
    induction = clamp(e.induced_axial / e.axial, -1, 1.5)
    angle = skew.half_angle + f32(0.6) * skew.half_angle * induction
    lean = where(angle < 1, angle, 1) * ((skew.z * e.cos_azimuth - skew.y * e.sin_azimuth) * stations.relative_radius)
    slowed, most = share * e.axial * induction, abs(e.tangential)
    set_flow(e, e.axial - slowed - slowed * lean, e.tangential + share * clamp(e.induced_swirl, -most, most))
