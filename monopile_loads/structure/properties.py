"""What the 10-minute table tells of a structure."""

from typing import Any, NamedTuple

import numpy as np

from monopile_loads.errors import InputError
from monopile_loads.structure.beam import Beam, build_beam
from monopile_loads.structure.rotor_nacelle import RotorNacelle
from monopile_loads.structure.sections import sections_at, tower_mass
from monopile_loads.structure.site import Site

BLADE_CLEARANCE = 5.0  # m above LAT, at least


class FirstMode(NamedTuple):
    f1: float
    alpha_lat: float
    damping_gain: float
    """ζ1 over the site's `damping_ratio`: damping follows the elastic stiffness, which gravity doesn't lessen."""


def first_mode(beam: Beam) -> FirstMode:
    """The beam's first mode, with the little that the feathered blades' flexing adds to its mass and energy."""
    modes, top = beam.modes("fa", 1), beam.top
    rigid, shape = modes.frequency[0], modes.displacement[:, 0]
    motion = np.array([shape[-1], modes.rotation[-1, 0]])
    share, nearness = top.blade_participation @ motion @ motion, (rigid / top.blade_frequencies) ** 2
    if np.any(nearness > 0.8):
        raise InputError(f"its first frequency, {rigid:.2f} Hz, reaches the blades' own. Check the soil and the walls")
    f1 = rigid / np.sqrt(1 + share @ (nearness / (1 - nearness)))
    modal_mass = 1 + share @ (1 / (1 - nearness) ** 2 - 1)
    gain = modes.elastic_stiffness[0, 0] / ((2 * np.pi * f1) ** 2 * modal_mass)
    return FirstMode(float(f1), float(shape[beam.lat_node] / shape[-1]), float(gain))


def stiffness_damping(site: Site, beam: Beam) -> float:
    """β of C = βK, in s."""
    return site.damping_ratio / (np.pi * first_mode(beam).f1)


def hub_height(site: Site, hub_offset: float) -> float:
    return site.top_level + hub_offset


def structure_columns(site: Site, turbine: RotorNacelle) -> dict[str, float]:
    mode = first_mode(build_beam(site, turbine.top))
    return {
        "f1": mode.f1,
        "zeta1": site.damping_ratio * mode.damping_gain,
        "alpha_lat": mode.alpha_lat,
        "mudline_level": site.mudline_level,
        "interface_level": site.interface_level,
        "hub_height": round(hub_height(site, turbine.hub_offset), 9),
        "diameter_lat": float(sections_at(site, np.zeros(1)).diameter[0]),
        "tower_mass": tower_mass(site),
    }


def site_figures(site: Site, turbine: RotorNacelle) -> dict[str, Any]:
    """The table's columns, `f2`, `f1_ss` and `f2_ss` in Hz, and the turbine's name."""
    beam = build_beam(site, turbine.top)
    fore_aft, side_side = beam.modes("fa", 2).frequency, beam.modes("ss", 2).frequency
    further = {"f2": float(fore_aft[1]), "f1_ss": float(side_side[0]), "f2_ss": float(side_side[1])}
    return structure_columns(site, turbine) | further | {"turbine": turbine.name}


def check_standing(site: Site, turbine: RotorNacelle) -> None:
    """Refuse a structure that is too low for the blades, or that can't carry the turbine."""
    if hub_height(site, turbine.hub_offset) - turbine.rotor_radius < BLADE_CLEARANCE:
        raise InputError(f"a tower top at {site.top_level:g} m is too low for the blades of {turbine.name}")
    first_mode(build_beam(site, turbine.top))
