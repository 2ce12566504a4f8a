"""What the 10-minute table tells of a structure."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from simgen.errors import InputError
from simgen.structure.beam import Beam, build_beam
from simgen.structure.sections import sections_at, tower_mass
from simgen.structure.site import Site, read_site
from simgen.turbine.inertia import top_mass
from simgen.turbine.model import Turbine, load_turbine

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


def hub_height(site: Site, turbine: Turbine) -> float:
    return site.top_level + turbine.hub_offset


def structure_columns(site: Site, turbine: Turbine) -> dict[str, float]:
    mode = first_mode(build_beam(site, top_mass(turbine)))
    return {
        "f1": mode.f1,
        "zeta1": site.damping_ratio * mode.damping_gain,
        "alpha_lat": mode.alpha_lat,
        "mudline_level": site.mudline_level,
        "interface_level": site.interface_level,
        "hub_height": round(hub_height(site, turbine), 9),
        "diameter_lat": float(sections_at(site, np.zeros(1)).diameter[0]),
        "tower_mass": tower_mass(site),
    }


def load_site(path: Path, turbine: Turbine | None = None) -> tuple[Site, Turbine]:
    """A site file with the turbine that it names, once the two are known to stand up together."""
    site = read_site(path)
    try:
        turbine = turbine or load_turbine(site.turbine)
        if hub_height(site, turbine) - turbine.rotor_radius < BLADE_CLEARANCE:
            raise InputError(f"a tower top at {site.top_level:g} m is too low for the blades of {turbine.name}")
        first_mode(build_beam(site, top_mass(turbine)))
    except InputError as error:
        raise InputError(f"{path}: {str(error).rstrip('.')}.") from None
    return site, turbine


def modes(site: str | Path) -> dict[str, Any]:
    """A site file's structure columns of the table, its `turbine`, and `f2`, `f1_ss` and `f2_ss` in Hz."""
    design, turbine = load_site(Path(site))
    beam = build_beam(design, top_mass(turbine))
    fore_aft, side_side = beam.modes("fa", 2).frequency, beam.modes("ss", 2).frequency
    further = {"f2": float(fore_aft[1]), "f1_ss": float(side_side[0]), "f2_ss": float(side_side[1])}
    return structure_columns(design, turbine) | further | {"turbine": turbine.name}
