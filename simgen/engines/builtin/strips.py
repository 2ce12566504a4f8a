"""The loads of water and air on the pile and the tower: the waves' inertia force, and drag strip by strip."""

from typing import NamedTuple

import numpy as np

from monopile_loads.arrays import Array
from monopile_loads.constants import AIR_DENSITY, WATER_DENSITY, WAVE_DRAG_COEFFICIENT
from monopile_loads.lanes.arithmetic import Lanes, sqrt
from monopile_loads.lanes.records import Record, new_record
from monopile_loads.lanes.tables import gather_four
from monopile_loads.structure.sections import sections_at
from simgen.engines.builtin.dynamics import STEP, STEP_RATE
from simgen.engines.builtin.inflow import NODE, Inflow, field_time, slice_start, turned
from simgen.engines.builtin.kernel import between, kernel, times
from simgen.engines.builtin.support import COORDINATES, LANES, MODES, Support
from simgen.engines.builtin.wave_loads import WET, Waves, WetPile

DRY = 10
STRIPS = WET + DRY
WAVE_RATE = 5  # Hz: cubics through such samples are within 0.4 % of the shortest wave
STEPS_PER_WAVE_SAMPLE = STEP_RATE // WAVE_RATE
_FRACTIONS = np.arange(STEPS_PER_WAVE_SAMPLE) / STEPS_PER_WAVE_SAMPLE
_CUBIC_WEIGHTS = np.vander(_FRACTIONS, 4) @ np.linalg.inv(np.vander([-1, 0, 1, 2]))

DRAG = np.dtype(
    [
        ("motion", "f4", (2, MODES, STRIPS)),  # by direction and its mode
        ("generalised", "f4", (2, STRIPS, LANES)),  # of a unit force in each direction, on the coordinates
        ("drag", "f4", (2, STRIPS)),  # N along x and y, at the last step
        *((name, "f4", (STRIPS,)) for name in ("factor", "row_fraction", "in_air")),  # ½ ρ C_d D × length
        ("node_below", "i4", (STRIPS,)),  # where in a slice of the wind
        # The water's velocity at the strips, along x and y, and the inertia force on the modes
        ("wave_start", "i4", (3, STRIPS)),
        ("wave_samples", "f4", (3, 4, STRIPS)),
        ("wind_samples", "f4", (2, 2, STRIPS)),  # at the field's last step and its next, along x and y
        ("cubic_weights", "f4", _CUBIC_WEIGHTS.shape),
        ("wind_step", "i8"),
    ]
)


def wave_table(waves: Waves) -> Array:
    """A row of zeros, the inertia forces and the velocities, each with a sample before the run and two after it."""
    table = np.zeros((1 + 2 * MODES + 2 * WET, waves.velocity.shape[1] + 3), np.float32)
    table[1 : -2 * WET, 1:-2], table[-2 * WET :, 1:-2] = waves.inertia_force, waves.velocity
    table[:, 0], table[:, -2:] = table[:, -4], table[:, 2:4]
    return table


class DryTower(NamedTuple):
    below_hub: Array  # m
    factors: Array  # ½ ρ C_d D × length
    shapes: Array  # by direction, row and strip


def dry_tower(support: Support, drag_coefficient: float, hub_level: float) -> DryTower:
    site = support.site
    length = (site.top_level - site.interface_level) / DRY
    levels = site.interface_level + (np.arange(DRY) + 0.5) * length
    factors = 0.5 * AIR_DENSITY * drag_coefficient * length * sections_at(site, levels).diameter
    return DryTower(hub_level - levels, factors, support.shapes(levels))


def strip_shapes(pile: WetPile, tower: DryTower) -> Array:
    """By direction, row and strip."""
    return np.concatenate([pile.shapes[..., -WET:], tower.shapes], axis=-1)


def drag_strips(pile: WetPile, tower: DryTower, wind: Inflow, waves: Waves) -> Record:
    strips, shapes = new_record(DRAG), strip_shapes(pile, tower)
    strips["motion"] = shapes[0, :MODES], shapes[1, MODES : 2 * MODES]
    strips["generalised"][..., :COORDINATES] = shapes[:, :COORDINATES].swapaxes(1, 2)
    wet_factors = 0.5 * WATER_DENSITY * WAVE_DRAG_COEFFICIENT * (pile.lengths * pile.sections.wetted_diameter)[-WET:]
    strips["factor"] = np.concatenate([wet_factors, tower.factors])

    # Below the wind grid, the tower gets the wind of its bottom row.
    nodes = len(wind.field.points)
    place = np.clip(wind.hub_row - tower.below_hub * wind.nodes_per_metre, 0, nodes - 1.001)
    strips["row_fraction"][WET:] = place % 1
    strips["node_below"][WET:] = NODE * (nodes * place.astype(int) + nodes // 2)
    strips["in_air"][WET:], strips["wind_step"] = 1, -1
    starts = (waves.velocity.shape[1] + 3) * np.arange(1, 1 + 2 * MODES + 2 * WET)
    strips["wave_start"][:2, :WET] = starts[2 * MODES :].reshape(2, WET)
    strips["wave_start"][2, : 2 * MODES] = starts[: 2 * MODES]
    strips["cubic_weights"] = _CUBIC_WEIGHTS
    return strips


@kernel
def fetch_samples(strips: Record, waves: Array, wind: Inflow, step: int) -> None:
    """The samples of the waves and of the wind that lie round `step`, whenever those are new."""
    if step == 1 or step % STEPS_PER_WAVE_SAMPLE == 0:
        for series in range(3):
            samples = gather_four(waves, strips.wave_start[series] + step // STEPS_PER_WAVE_SAMPLE)
            for place in range(4):
                strips.wave_samples[series, place] = samples[place]
    while strips.wind_step <= field_time(wind, step * STEP)[0]:
        strips.wind_step += 1
        start = strips.node_below + slice_start(wind, strips.wind_step)
        below, above = gather_four(wind.slices, start), gather_four(wind.slices, start + NODE * len(wind.field.points))
        u, v = between(below[0], above[0], strips.row_fraction), between(below[1], above[1], strips.row_fraction)
        strips.wind_samples[0, 0], strips.wind_samples[0, 1] = strips.wind_samples[1, 0], strips.wind_samples[1, 1]
        strips.wind_samples[1, 0], strips.wind_samples[1, 1] = turned(wind, strips.in_air * u, strips.in_air * v)


@kernel
def wave_values(strips: Record, series: int, step: int) -> Lanes:
    """Lagrange's cubic through the four samples."""
    return times(strips.wave_samples[series], strips.cubic_weights[step % STEPS_PER_WAVE_SAMPLE])


@kernel
def flow_past(strips: Record, direction: int, wind: Inflow, rate: Lanes, step: int) -> Lanes:
    """The velocity of the water or the air past the strips, when the coordinates move at `rate`."""
    samples, later = strips.wind_samples, field_time(wind, step * STEP)[1]
    flow = wave_values(strips, direction, step) + between(samples[0, direction], samples[1, direction], later)
    for mode in range(MODES):
        flow -= strips.motion[direction, mode] * rate[direction * MODES + mode]
    return flow


@kernel
def fluid_loads(strips: Record, waves: Array, wind: Inflow, rate: Lanes, step: int) -> Lanes:
    """On every coordinate: the inertia force, and the drag ½ ρ C_d D |v| v."""
    fetch_samples(strips, waves, wind, step)
    x, y = flow_past(strips, 0, wind, rate, step), flow_past(strips, 1, wind, rate, step)
    scale = strips.factor * sqrt(x * x + y * y)
    x, y = scale * x, scale * y
    strips.drag[0], strips.drag[1] = x, y
    drag = times(strips.generalised[0], x) + times(strips.generalised[1], y)
    return wave_values(strips, 2, step) + drag
