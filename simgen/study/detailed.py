"""Detailed monopiles, drawn as real ones are built: stepped cans, cones, a transition piece, masses and layered soil.

They take their sizes from the same ranges as the simplified ones. Nothing is tuned but the damping: a design is kept
if its frequency and mode shape fall within the ranges, as a designer would see to.
"""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from monopile_loads.errors import InputError
from monopile_loads.structure.beam import build_beam
from monopile_loads.structure.properties import first_mode
from monopile_loads.structure.sections import tube_area
from monopile_loads.structure.site import (
    DistributedMass,
    MarineGrowth,
    PointMass,
    Segment,
    Site,
    Steel,
    TransitionPiece,
)
from monopile_loads.structure.soil import Layer, Layers
from simgen.study.simplified import TOWER_SLENDERNESS_BOUNDS, Design, Ranges
from simgen.turbine.inertia import top_mass
from simgen.turbine.model import Turbine

CAN_LENGTH = (2.5, 4.2)  # m
PENETRATION = (3.0, 6.0)  # diameters
ROCK_SHARE, SMALL_STRAIN_SHARE, SAND_SHARE = 0.15, 0.6, 0.65
Profile = Callable[[float], float]


class _Dice:
    def __init__(self, generator: np.random.Generator) -> None:
        self._generator = generator

    def __call__(self, low: float, high: float) -> float:
        return float(self._generator.uniform(low, high))

    def happens(self, share: float) -> bool:
        return self(0, 1) < share


def detailed_site(
    design: Design, ranges: Ranges, turbine: Turbine, name: str, generator: np.random.Generator
) -> Site | None:
    """A site of the design's sizes and damping, or None where it would not be built."""
    draw = _Dice(generator)
    steel = Steel(youngs_modulus=round(draw(2.0e11, 2.1e11), -8), density=round(draw(7850, 8500)))
    tower, flanges = _tower(design, turbine, steel, draw)
    if not TOWER_SLENDERNESS_BOUNDS[0] <= tower[0].diameter[0] / tower[0].thickness[0] <= TOWER_SLENDERNESS_BOUNDS[1]:
        return None
    mudline, interface = round(design.mudline_level, 2), tower[0].bottom
    penetration = design.diameter_lat * design.pile_taper * draw(*PENETRATION)
    pile, piece = _pile(design, mudline - penetration, tower[0], draw)
    platforms = [
        (interface, 0.5 * design.transition_mass),
        (draw(2, 0.6 * interface), draw(0, 0.2) * design.transition_mass),
    ]
    growth = [(max(-draw(8, 40), mudline), 2.0, round(draw(0.03, 0.15), 3))] * draw.happens(0.5)
    site = Site(
        name=name,
        turbine=turbine.name,
        steel=steel,
        monopile=pile,
        transition_piece=piece,
        tower=tower,
        point_masses=[PointMass(level=round(level, 2), mass=round(1000 * mass)) for level, mass in platforms] + flanges,
        distributed_masses=[DistributedMass(bottom=0, top=interface, mass_per_length=round(draw(0, 1500)))],
        marine_growth=[MarineGrowth(bottom=round(low, 2), top=high, thickness=layer) for low, high, layer in growth],
        mudline=mudline,
        soil=_soil(penetration, design.diameter_lat, draw),
        damping_ratio=design.zeta1,
    )
    try:
        mode = first_mode(build_beam(site, top_mass(turbine)))
    except InputError:
        return None
    if not (ranges.f1[0] <= mode.f1 <= ranges.f1[1] and ranges.alpha_lat[0] <= mode.alpha_lat <= ranges.alpha_lat[1]):
        return None
    return site.model_copy(update={"damping_ratio": design.zeta1 / mode.damping_gain})


def _profile(levels: list[float], values: list[float]) -> Profile:
    return lambda level: float(np.interp(level, levels, values))


def _cans(corners: list[float], diameter: Profile, wall: Profile, draw: _Dice) -> list[Segment]:
    """With a joint at each corner, and each wall a whole number of millimetres."""
    length, levels = draw(*CAN_LENGTH), [round(corners[0], 3)]
    for low, high in pairwise(corners):
        levels += np.linspace(low, high, int(np.ceil((high - low) / length)) + 1)[1:].round(3).tolist()
    return [
        Segment(
            bottom=low,
            top=high,
            diameter=(round(diameter(low), 3), round(diameter(high), 3)),
            thickness=(round(wall((low + high) / 2), 3),) * 2,
        )
        for low, high in pairwise(levels)
        if high > low
    ]


def _tower(design: Design, turbine: Turbine, steel: Steel, draw: _Dice) -> tuple[list[Segment], list[PointMass]]:
    """With its flanges and its equipment, it weighs about the design's `tower_mass`."""
    bottom, top = round(design.interface_level, 2), round(design.hub_height - turbine.hub_offset, 3)
    length, base = top - bottom, design.diameter_lat * design.tower_base_ratio
    head = min(turbine.tower_top_diameter * design.tower_top_ratio, base)
    corners = [bottom, bottom + draw(0.03, 0.5) * length, bottom + draw(0.65, 0.97) * length, top]
    neck = head + (base - head) * (top - corners[2]) / (top - corners[1]) * draw(0.2, 1.6)
    diameter = _profile(corners, [base, base, min(neck, base), head])
    waist = design.tower_wall_ratio
    shape = _profile([bottom, bottom + draw(0.7, 0.92) * length, top], [1, waist, waist * draw(0.9, 1.6)])
    shares = [(draw(low, low + 0.15), draw(0.004, 0.02)) for low in (0.15, 0.4, 0.65)]
    shares += [(draw(0.02, 0.1), draw(0, 0.06)), (draw(0.9, 0.99), draw(0, 0.03))]
    masses = [
        PointMass(level=round(bottom + at * length, 2), mass=round(1000 * share * design.tower_mass))
        for at, share in shares
    ]
    levels = np.linspace(bottom, top, 50)
    area = tube_area(
        np.array([diameter(level) for level in levels]), 0.03 * np.array([shape(level) for level in levels])
    )
    wall = (
        0.03 * (1000 * design.tower_mass - sum(each.mass for each in masses)) / (steel.density * area.mean() * length)
    )
    return _cans(corners, diameter, lambda level: max(wall * shape(level), 0.008), draw), masses


def _pile(design: Design, toe: float, tower: Segment, draw: _Dice) -> tuple[list[Segment], TransitionPiece | None]:
    mudline, interface, outer = design.mudline_level, tower.bottom, design.diameter_lat
    foot, cone_top = outer * design.pile_taper, draw(0.1, 0.4) * mudline
    cone_bottom, shoulder = cone_top + draw(0.4, 0.95) * (mudline - cone_top), draw(0.3, 0.8) * interface
    thickest, upper = foot / design.pile_slenderness, foot / design.pile_slenderness * design.pile_wall_ratio
    wall = _profile(
        [toe, 0.7 * toe + 0.3 * mudline, mudline - 1.5 * foot, mudline, interface],
        [draw(0.7, 1.0) * thickest, draw(0.6, 0.9) * thickest, draw(1.0, 1.15) * thickest, thickest, upper],
    )
    diameter = _profile([cone_bottom, cone_top, shoulder, interface], [foot, outer, outer, tower.diameter[0]])
    kind, top = draw(0, 3), draw(0.4, 0.95) * shoulder
    if kind < 1:
        return _cans([toe, cone_bottom, cone_top, shoulder, interface], diameter, wall, draw), None
    grouted = kind < 2
    skirt = max(top - draw(1.0, 1.6) * outer, cone_top + 0.01) if grouted else top
    inner = outer - 2 * (upper + 0.1) * grouted
    own = _profile([cone_bottom, cone_top], [foot, inner])
    piece = TransitionPiece(
        connection="grouted" if grouted else "bolted",
        cans=_cans([skirt, shoulder, interface], diameter, lambda _: upper, draw),
    )
    return _cans([toe, cone_bottom, cone_top, top], own, wall, draw), piece


def _soil(penetration: float, diameter: float, draw: _Dice) -> Layers:
    count = int(draw(1, 5))
    depths = [0.0, *sorted(round(draw(0.5, penetration), 1) + number for number in range(count - 1)), penetration + 5]
    layers = []
    for top, bottom in pairwise(sorted(set(depths))):
        shared = {"top": top, "bottom": round(bottom, 1), "unit_weight": round(draw(7.5, 10.5), 1)}
        if draw.happens(SAND_SHARE):
            layers.append(Layer.model_validate(shared | {"kind": "sand", "friction_angle": round(draw(30, 42), 1)}))
        else:
            surface, gain = draw(30, 200), draw(1, 8)
            strength = [round(surface + gain * depth) for depth in (top, bottom)]
            layers.append(Layer.model_validate(shared | {"kind": "clay", "undrained_strength": strength}))
    # Measured frequencies often ask for stiffer soil than its parameters give, and a pile in rock is nearly clamped.
    factor = 10 ** draw(1, 3) if draw.happens(ROCK_SHARE) else 2 ** draw(-0.5, 1.5)
    return Layers(
        layers=layers,
        scour=round(draw(0, 1.3) * diameter, 1) * draw.happens(0.25),
        method="small_strain" if draw.happens(SMALL_STRAIN_SHARE) else "api",
        factor=float(f"{factor:.3g}"),
    )
