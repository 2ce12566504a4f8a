"""The time loop: the structure, its loads and the controller, step by step."""

import math
from typing import Any, NamedTuple

from numba import njit

from monopile_loads.arrays import Array
from monopile_loads.constants import SAMPLE_RATE
from monopile_loads.lanes.arithmetic import Lanes, total
from monopile_loads.lanes.records import Record, in_lanes
from monopile_loads.lanes.tables import store
from simgen.engines.builtin.compiling import source_checksum
from simgen.engines.builtin.controller import Laws, Sensors, control, start_control
from simgen.engines.builtin.dynamics import STEP, STEP_RATE
from simgen.engines.builtin.elements import Rotor
from simgen.engines.builtin.inflow import Inflow, bring_slices, first_slice, wind_at_hub
from simgen.engines.builtin.kernel import OPTIONS, f32, kernel, times
from simgen.engines.builtin.newmark import move_hub, net_hub_load, predict, solve
from simgen.engines.builtin.rotor_loads import rotor_loads
from simgen.engines.builtin.section_moments import ACCELERATION, DRAG, HUB_LOAD, POSITION, RECORDED
from simgen.engines.builtin.sequences import CONTROL_STEP, Operation
from simgen.engines.builtin.strips import STEPS_PER_WAVE_SAMPLE, fluid_loads
from simgen.engines.builtin.support import AZIMUTH, LANES, SHAFT
from simgen.engines.interface import ACCELEROMETER_HEIGHTS

STEPS_PER_SAMPLE = STEP_RATE // SAMPLE_RATE
CONTROLS_PER_STEP = round(STEP / CONTROL_STEP)
_ACCELEROMETERS = tuple(f"{name}_{way}" for way in ("fa", "ss") for name in ACCELEROMETER_HEIGHTS)
CHANNELS = (
    *("power", "pitch", "rotor_speed", "thrust"),
    *("displacement_fa", "displacement_ss", "tilt_fa", "tilt_ss"),
    *_ACCELEROMETERS,
)
ACCELEROMETERS = len(_ACCELEROMETERS)


class Machine(NamedTuple):
    state: Record
    system: Record
    elements: Record
    strips: Record
    controller: Record


@kernel
def generator_speed(system: Record, rate: Lanes) -> float:
    return float(system.gear * (rate[AZIMUTH] - rate[SHAFT]))


@kernel
def read_sensors(s: Record, system: Record, rotor: Rotor, wind: Inflow, torque: float, step: int) -> Sensors:
    """What the controller knows at the end of `step`."""
    speed, (wind_speed, cos, sin) = generator_speed(system, s.rate), wind_at_hub(wind, rotor, step * STEP)
    power, acceleration = torque * speed * system.generator_efficiency, times(system.top_motion, s.acceleration)[0]
    return Sensors(step * STEP, speed, power, wind_speed, cos, sin, acceleration)


@kernel
def run_controller(s: Record, system: Record, state: Record, laws: Laws, operation: Operation, last: Sensors) -> None:
    """The controller's steps within this one, on speeds up to the expected one."""
    change = (generator_speed(system, s.expected_rate) - last.generator_speed) * (1 / CONTROLS_PER_STEP)
    for tick in range(1, CONTROLS_PER_STEP + 1):
        speed = last.generator_speed + change * tick
        time, power = last.time + tick * CONTROL_STEP, state.torque * speed * system.generator_efficiency
        sensors = Sensors(time, speed, power, last.wind_speed, last.cos_vane, last.sin_vane, last.acceleration)
        control(state, laws, operation, sensors)


@kernel
def record(series: Array, sample: int, s: Record, system: Record, controller: Record) -> None:
    """One sample of the CHANNELS, in the table's units."""
    power = controller.torque * generator_speed(system, s.rate) * system.generator_efficiency
    series[0, sample], series[1, sample] = 1e-3 * power, math.degrees(controller.pitch)
    series[2, sample], series[3, sample] = s.rate[AZIMUTH] * (30 / math.pi), 1e-3 * total(s.thrust)
    top, felt = times(system.top_motion, s.position), times(system.accelerometers, s.acceleration)
    for place in range(4):
        series[4 + place, sample] = top[place]
    for place in range(ACCELEROMETERS):
        series[8 + place, sample] = felt[place]


@kernel
def record_history(history: Array, sample: int, s: Record, strips: Record, hub_load: Lanes) -> None:
    """All that the sections' moments follow from."""
    start = sample * RECORDED
    store(history, start + POSITION, s.position)
    store(history, start + ACCELERATION, s.acceleration)
    store(history, start + HUB_LOAD, net_hub_load(s, hub_load))
    for direction in range(2):
        store(history, start + DRAG + direction * LANES, strips.drag[direction])


def _compiled() -> Any:
    sources = source_checksum()

    def integrate(
        machine: Machine,
        rotor: Rotor,
        laws: Laws,
        operation: Operation,
        wind: Inflow,
        waves: Array,
        series: Array,
        history: Array,
    ) -> int:
        """Run from the machine's state to the end of the waves, and record the last of the run at 10 Hz."""
        s, system, elements = in_lanes(machine.state), in_lanes(machine.system), in_lanes(machine.elements)
        strips, controller = in_lanes(machine.strips), machine.controller
        steps = (waves.shape[1] - 4) * STEPS_PER_WAVE_SAMPLE
        first = steps - (series.shape[1] - 1) * STEPS_PER_SAMPLE
        next_slice = bring_slices(wind, first_slice(wind), 0.0)
        if rotor.has_wake:
            start_control(controller, laws, operation, read_sensors(s, system, rotor, wind, 0.0, 0), controller.pitch)
        for step in range(1, steps + 1):
            sensors = read_sensors(s, system, rotor, wind, controller.torque, step - 1)
            next_slice = bring_slices(wind, next_slice, step * STEP)
            predict(s, system)
            if rotor.has_wake:
                run_controller(s, system, controller, laws, operation, sensors)
            fluids = fluid_loads(strips, waves, wind, s.expected_rate, step)
            s.force = system.weight + system.braking * controller.torque + fluids
            hub = move_hub(s, system, elements, rotor, f32(controller.pitch))
            hub_load = rotor_loads(s, elements, rotor, wind, hub, step)
            solve(s, system, elements.blades, hub_load, controller.pitch)
            if step >= first and step % STEPS_PER_SAMPLE == 0:
                record(series, (step - first) // STEPS_PER_SAMPLE, s, system, controller)
                record_history(history, (step - first) // STEPS_PER_SAMPLE, s, strips, hub_load)
        return sources

    return njit(**OPTIONS, cache=True)(integrate)


integrate = _compiled()
