"""A step of Newmark's method, implicit in the structure and explicit in its loads.

The support's coordinates are the lanes of one vector. For the blades' modes, the three blades are.
"""

import math
from typing import Any

import numpy as np

from monopile_loads.lanes.arithmetic import Lanes, floor, joined, total
from monopile_loads.lanes.records import Record
from simgen.engines.builtin.blades import Modal
from simgen.engines.builtin.dynamics import LEAST_PITCH, PITCH_STEP, STEP
from simgen.engines.builtin.elements import BLADE_MODES, BLADES, PER_BLADE, Hub, Rotor
from simgen.engines.builtin.kernel import clamp, f32, kernel, times, wide_cos_sin
from simgen.engines.builtin.support import LANES, TWIST

STATE = np.dtype(
    [
        *(
            (name, "f4", (LANES,))
            for name in ("position", "rate", "acceleration", "expected_position", "expected_rate")
        ),
        ("force", "f4", (LANES,)),  # all but the hub's load and the structure's own
        ("thrust", "f4", (PER_BLADE,)),
        ("sums", "f4", (6, PER_BLADE)),  # over the blades
        ("sampled", "f4", (PER_BLADE, 8)),  # the wind at the nodes to each element's right and left
        ("coupling", "f4", (BLADE_MODES, 8)),
        *((f"bending{name}", "f4", (BLADE_MODES, 4)) for name in ("", "_rate", "_acceleration")),
        *((f"expected_bending{name}", "f4", (BLADE_MODES, 4)) for name in ("", "_rate")),
        *((name, "f4", (4,)) for name in ("cos_azimuth", "sin_azimuth")),
    ]
)


@kernel
def by_blade(first: Any, second: Any, third: Any) -> Lanes:
    """A fourth lane, which stays at rest, fills the processor's shortest vector."""
    return joined((f32(first), f32(second), f32(third), f32(0)))


@kernel
def predict(s: Record, system: Record) -> None:
    """Advance by what the last accelerations give. The loads get the state that is expected if those persist."""
    # The azimuth is kept within half a revolution, where single precision resolves it.
    position = s.position - system.revolution * floor(s.position * (1 / (2 * math.pi)) + 0.5)
    s.expected_position = position + STEP * s.rate + STEP**2 / 2 * s.acceleration
    s.position = s.expected_position - system.beta_step_squared * s.acceleration
    s.expected_rate, s.rate = s.rate + STEP * s.acceleration, s.rate + STEP / 2 * s.acceleration
    for mode in range(BLADE_MODES):
        rate, acceleration = s.bending_rate[mode], s.bending_acceleration[mode]
        s.expected_bending[mode] = s.bending[mode] + STEP * rate + STEP**2 / 2 * acceleration
        s.bending[mode] = s.expected_bending[mode] - system.blade_beta_step_squared[mode] * acceleration
        s.expected_bending_rate[mode], s.bending_rate[mode] = rate + STEP * acceleration, rate + STEP / 2 * acceleration


@kernel
def move_hub(s: Record, system: Record, elements: Record, rotor: Rotor, pitch: Any) -> Hub:
    """Turn and pitch the blades, and give the hub's expected motion."""
    place, rate = times(system.hub_motion, s.expected_position), times(system.hub_motion, s.expected_rate)
    azimuths = place[3] + by_blade(0, 2 * math.pi / 3, -2 * math.pi / 3)
    cos, sin = wide_cos_sin(azimuths - 2 * math.pi * floor(azimuths * (1 / (2 * math.pi)) + 0.5))
    s.cos_azimuth, s.sin_azimuth = cos * by_blade(1, 1, 1), sin * by_blade(1, 1, 1)
    for blade in range(BLADES):
        elements.blades[blade].cos_azimuth, elements.blades[blade].sin_azimuth = cos[blade], sin[blade]
    cos_pitch, sin_pitch = wide_cos_sin(pitch)
    for mode in range(BLADE_MODES):
        s.coupling[mode] = cos_pitch * system.coupling_flat[mode] + sin_pitch * system.coupling_feathered[mode]
    tilt = rotor.tilt - place[4]
    square = tilt * tilt
    cos_tilt, sin_tilt = f32(1) - square * (f32(0.5) - square * f32(1 / 24)), tilt - tilt * square * f32(1 / 6)
    stance = (cos_pitch, sin_pitch, pitch, cos_tilt, sin_tilt, s.position[TWIST], place[0])
    return Hub(*stance, rate[0], rate[1], rate[2], rate[3], rate[4], rate[5])


@kernel
def row_times(matrix: Record, row: int, modal: Any) -> Lanes:
    return matrix[row, 0] * modal[0] + matrix[row, 1] * modal[1] + matrix[row, 2] * modal[2]


@kernel
def blades_yield(system: Record, force: Modal) -> Modal:
    """The blades' modal accelerations under modal forces, on a hub held still."""
    inverse = system.blade_inverse
    return row_times(inverse, 0, force), row_times(inverse, 1, force), row_times(inverse, 2, force)


@kernel
def net_modal_force(s: Record, system: Record, blades: Record, mode: int) -> Lanes:
    applied = by_blade(
        total(blades[0].modal_force[mode]), total(blades[1].modal_force[mode]), total(blades[2].modal_force[mode])
    )
    elastic = row_times(system.blade_stiffness, mode, s.bending)
    return applied - (elastic + row_times(system.blade_damping, mode, s.bending_rate))


@kernel
def coupled(s: Record, axis: int, modal: Modal) -> Lanes:
    return s.coupling[0, axis] * modal[0] + s.coupling[1, axis] * modal[1] + s.coupling[2, axis] * modal[2]


@kernel
def summed_over_blades(s: Record, first: int, modal: Modal) -> tuple[Any, Any, Any]:
    x, t, r = coupled(s, first, modal), coupled(s, first + 1, modal), coupled(s, first + 2, modal)
    return total(x), total(t * s.cos_azimuth - r * s.sin_azimuth), total(t * s.sin_azimuth + r * s.cos_azimuth)


@kernel
def blade_inertia(s: Record, acceleration: Modal) -> Lanes:
    """The force and moment that the hub must give for the blades' modal accelerations."""
    return joined(summed_over_blades(s, 0, acceleration) + summed_over_blades(s, 3, acceleration))


@kernel
def hub_inertia_force(s: Record, hub: Lanes, mode: int) -> Lanes:
    """The modal force that the hub's acceleration puts on each blade."""
    cos, sin, coupling = s.cos_azimuth, s.sin_azimuth, s.coupling
    force = -(coupling[mode, 0] * hub[0] + coupling[mode, 3] * hub[3]) * by_blade(1, 1, 1)
    force -= coupling[mode, 1] * (hub[1] * cos + hub[2] * sin) + coupling[mode, 2] * (hub[2] * cos - hub[1] * sin)
    force -= coupling[mode, 4] * (hub[4] * cos + hub[5] * sin) + coupling[mode, 5] * (hub[5] * cos - hub[4] * sin)
    return force


@kernel
def unbalanced_force(s: Record, system: Record, hub_load: Lanes) -> Lanes:
    resisted = times(system.stiffness, s.position) + times(system.damping, s.rate)
    return s.force - resisted + times(system.from_hub_load, hub_load)


@kernel
def solve(s: Record, system: Record, blades: Record, hub_load: Lanes, pitch: Any) -> None:
    """The new accelerations: the blades' on a hub held still, then the support's, then the blades' share of that."""
    force = (
        net_modal_force(s, system, blades, 0),
        net_modal_force(s, system, blades, 1),
        net_modal_force(s, system, blades, 2),
    )
    held = blades_yield(system, force)
    nearest = clamp((math.degrees(pitch) - LEAST_PITCH) / PITCH_STEP + 0.5, 0.0, len(system.inverse) - 1.0)
    s.acceleration = times(system.inverse[int(nearest)], unbalanced_force(s, system, hub_load - blade_inertia(s, held)))
    s.position += system.beta_step_squared * s.acceleration
    s.rate += STEP / 2 * s.acceleration

    hub = times(system.hub_motion, s.acceleration)
    force = (hub_inertia_force(s, hub, 0), hub_inertia_force(s, hub, 1), hub_inertia_force(s, hub, 2))
    carried = blades_yield(system, force)
    for mode in range(BLADE_MODES):
        s.bending_acceleration[mode] = held[mode] + carried[mode]
        s.bending[mode] += system.blade_beta_step_squared[mode] * s.bending_acceleration[mode]
        s.bending_rate[mode] += STEP / 2 * s.bending_acceleration[mode]


@kernel
def net_hub_load(s: Record, hub_load: Lanes) -> Lanes:
    """After a step: what the blades' flexing leaves of the force and moment at the hub."""
    return hub_load - blade_inertia(
        s, (s.bending_acceleration[0], s.bending_acceleration[1], s.bending_acceleration[2])
    )
