"""A site as ElastoDyn's tower, AeroDyn's tower, SubDyn and HydroDyn see it, all from the one beam model."""

from typing import Any

import numpy as np

from monopile_loads.arrays import Array
from monopile_loads.constants import ADDED_MASS_COEFFICIENT, WAVE_DRAG_COEFFICIENT
from monopile_loads.structure.beam import TOWER_ELEMENTS, Beam, Direction
from monopile_loads.structure.sections import mean_sections, sections_at, tower_polar_inertia, tube_area, tube_inertia
from monopile_loads.structure.site import Site
from monopile_loads.structure.soil import Soil

SOIL_FILE = "soil.dat"
AERO_TOWER_NODES = 12
HYDRO_ELEMENT_LENGTH = 1.5  # m
PLAIN_FOOT = 0.5  # m above the mudline without a step, since HydroDyn refuses a steep cone through the seabed
_POWERS = np.arange(2, 7)
_MIDDLES = (np.arange(TOWER_ELEMENTS) + 0.5) / TOWER_ELEMENTS


def platform(site: Site) -> dict[str, Any]:
    """ElastoDyn's platform is the interface. It carries the tower's polar inertia, which ElastoDyn leaves out."""
    level = site.interface_level
    heights = {"TowerHt": site.top_level, "TowerBsHt": level, "PtfmCMzt": level, "PtfmRefzt": level}
    return heights | {"TwrNodes": TOWER_ELEMENTS, "PtfmYIner": tower_polar_inertia(site)}


def tower(beam: Beam, stiffness_damping: float) -> dict[str, Any]:
    base = beam.interface_node
    height = beam.levels[-1] - beam.levels[base]
    # ElastoDyn has no point masses on the tower, so each goes to the elements that meet at its node.
    points = np.append(0.0, beam.node_masses[base + 1 :])
    points[-1] *= 2
    mass = beam.sections.mass[base:] + (points[:-1] + points[1:]) / 2 * TOWER_ELEMENTS / height
    stiffness = beam.sections.bending_stiffness[base:]
    # A station at each element's middle, which is where ElastoDyn samples them.
    values: dict[str, Any] = {"NTwInpSt": TOWER_ELEMENTS + 2, "HtFract": [0.0, *_MIDDLES, 1.0]}
    values["TMassDen"] = np.pad(mass, 1, mode="edge")
    values["TwFAStif"] = values["TwSSStif"] = np.pad(stiffness, 1, mode="edge")
    directions: tuple[Direction, ...] = ("fa", "ss")
    for direction in directions:
        for number, shape in enumerate(_tower_shapes(beam, direction), start=1):
            curvature = (_MIDDLES[:, None] ** (_POWERS - 2) * _POWERS * (_POWERS - 1)) @ shape / height**2
            bare_omega = np.sqrt(stiffness @ curvature**2 / (mass @ (_MIDDLES[:, None] ** _POWERS @ shape) ** 2))
            values[f"Tw{direction.upper()}M{number}Sh"] = shape.tolist()
            # ElastoDyn's ratio refers to the bare tower; this one makes its damping βK.
            values[f"Twr{direction.upper()}Dmp{number}"] = float(100 * stiffness_damping * bare_omega / 2)
    return values


def _tower_shapes(beam: Beam, direction: Direction) -> tuple[Array, Array]:
    """Polynomials for how the tower itself bends in the whole structure's first two modes."""
    base, modes = beam.interface_node, beam.modes(direction, 2)
    height = beam.levels[base:] - beam.levels[base]
    bending = modes.displacement[base:] - modes.displacement[base] - height[:, None] * modes.rotation[base]
    slope = (modes.rotation[base:] - modes.rotation[base]) * height[-1]
    fraction = (height / height[-1])[:, None]
    basis = np.vstack([fraction**_POWERS, _POWERS * fraction ** (_POWERS - 1)])
    first, second = np.linalg.lstsq(basis, np.vstack([bending, slope]), rcond=None)[0].T
    first = first / first.sum()
    # ElastoDyn wants 1 at the top, where the second mode may hardly move. Any blend spans the same two shapes.
    bulge = second - second.sum() * first
    return first, first + 10 * bulge / np.abs(fraction**_POWERS @ bulge).max()


def aero_tower(site: Site, drag_coefficient: float, lowest_wind: float) -> dict[str, Any]:
    levels = np.linspace(max(site.interface_level, lowest_wind), site.top_level, AERO_TOWER_NODES)
    constants = {"TwrCd": drag_coefficient, "TwrTI": 0.1, "TwrCb": 0.0, "TwrCp": 0.0, "TwrCa": 0.0}
    nodes = {"NumTwrNds": len(levels), "TwrElev": levels, "TwrDiam": sections_at(site, levels + 1e-9).diameter}
    return nodes | _repeated(len(levels), **constants)


def subdyn(site: Site, beam: Beam, stiffness_damping: float) -> dict[str, Any]:
    count = beam.interface_node
    joints, members = _numbers(count + 1), _numbers(count)
    diameter, thickness = beam.sections.diameter[:count], beam.sections.thickness[:count]
    youngs_modulus = beam.sections.bending_stiffness[:count] / tube_inertia(diameter, thickness)
    loaded = np.flatnonzero(beam.node_masses[: count + 1])
    held = [int(beam.springs is None)]
    return {
        "RayleighDamp": [0.0, stiffness_damping],
        "NJoints": count + 1,
        "JointID": joints,
        "JointZss": beam.levels[: count + 1],
        **_repeated(count + 1, JointXss=0.0, JointYss=0.0, JointType=1, JointStiff=0.0),
        **_repeated(count + 1, JointDirX=0.0, JointDirY=0.0, JointDirZ=0.0),
        # The soil's springs act only on reactions that are freed.
        **dict.fromkeys(("RctTDXss", "RctTDYss", "RctRDXss", "RctRDYss"), held),
        "Rct_SoilFile": [f'"{SOIL_FILE if beam.springs else ""}"'],
        "IJointID": joints[-1:],
        "NMembers": count,
        **dict.fromkeys(("MemberID", "MJointID1", "MPropSetID1", "MPropSetID2", "PropSetID1"), members),
        "MJointID2": joints[1:],
        **_repeated(count, MType=1, M_Spin=0.0, M_COSMID=-1),
        "NPropSetsCyl": count,
        "YoungE1": youngs_modulus,
        "ShearG1": youngs_modulus * site.steel.shear_modulus / site.steel.youngs_modulus,
        "MatDens1": beam.sections.mass[:count] / tube_area(diameter, thickness),
        "XsecD": diameter,
        "XsecT": thickness,
        "NCmass": len(loaded),
        "CMJointID": (loaded + 1).tolist(),
        "JMass": beam.node_masses[loaded],
        **_repeated(len(loaded), JMXX=0.0, JMYY=0.0, JMZZ=0.0, JMXY=0.0, JMXZ=0.0, JMYZ=0.0),
        **_repeated(len(loaded), MCGX=0.0, MCGY=0.0, MCGZ=0.0),
        "MemberID_out": [beam.lat_node + 1],
    }


def soil_text(soil: Soil) -> str:
    """SubDyn's soil file. A positive turn about x moves the pile towards -y, hence the other sign there."""
    springs = {"Kxx": soil.lateral, "Kyy": soil.lateral, "Kxty": soil.coupling, "Kytx": -soil.coupling}
    springs |= {"Ktxtx": soil.rocking, "Ktyty": soil.rocking}
    return "".join(f"{value:.9e} {name}\n" for name, value in springs.items())


def hydrodyn(site: Site, water_level: float, diffraction: bool) -> dict[str, Any]:
    levels = _hydro_joints(site, water_level)
    diameters = sections_at(site, np.maximum(levels, site.mudline_level + PLAIN_FOOT)).wetted_diameter
    if diffraction:
        # A MacCamy-Fuchs member must pierce the surface, so the pile is one cone, truest where the waves act.
        levels, wetted = levels[[0, -1]], np.linspace(site.mudline_level, water_level, 50)
        cone = np.polyfit(
            wetted, sections_at(site, wetted).wetted_diameter, 1, w=np.exp(np.linspace(-2, 0, len(wetted)))
        )
        diameters = np.polyval(cone, levels)
    count, joints = len(levels), _numbers(len(levels))
    wet = mean_sections(site, np.array([site.mudline_level, water_level]))
    # A flooded member that tapers gives wrong frequencies, so the water inside rides along as added mass,
    # and is taken off the pressure coefficient to leave the waves' force as it was.
    inside = float((wet.bore[0] / wet.wetted_diameter[0]) ** 2)
    coefficients = {"Cd": WAVE_DRAG_COEFFICIENT, "Ca": ADDED_MASS_COEFFICIENT + inside}
    return {
        **{f"CylSimpl{name}{growth}": value for name, value in coefficients.items() for growth in ("", "MG")},
        **dict.fromkeys(("CylSimplCp", "CylSimplCpMG"), "MCF" if diffraction else 1 - inside),
        "NJoints": count,
        "JointID": joints,
        "Jointzi": levels,
        **_repeated(count, Jointxi=0.0, Jointyi=0.0, JointAxID=1, JointOvrlp=0),
        "NPropSetsCyl": count,
        "CylPropSetID": joints,
        "CylPropD": diameters,
        "CylPropThck": sections_at(site, levels).thickness,
        "NMembers": count - 1,
        **dict.fromkeys(("MemberID", "MJointID1", "MPropSetID1"), joints[:-1]),
        **dict.fromkeys(("MJointID2", "MPropSetID2"), joints[1:]),
        **_repeated(count - 1, MSecGeom=1, MSpinOrient=0.0, MDivSize=HYDRO_ELEMENT_LENGTH),
        **_repeated(count - 1, MCoefMod=1, MHstLMod=0, PropPot=False),
    }


def _hydro_joints(site: Site, water_level: float) -> Array:
    """Joints where the wetted pile's outline bends or steps, but none near the water line, where HydroDyn objects."""
    levels = [site.mudline_level - 0.1]
    for joint in (joint for joint in site.joints if joint > site.mudline_level + PLAIN_FOOT + 0.15):
        below, at, above = sections_at(site, joint + np.array([-0.01, 0.0, 0.01])).wetted_diameter
        if abs(below - 2 * at + above) > 1e-7:
            sides = [joint] if abs(above - below) < 0.02 else [joint - 0.15, joint + 0.15]
            levels += [level for level in sides if levels[-1] + 0.2 < level < water_level - 0.3]
    return np.array([*levels, water_level + 0.5])


def _numbers(count: int) -> list[int]:
    return list(range(1, count + 1))


def _repeated(count: int, **values: Any) -> dict[str, list[Any]]:
    return {key: [value] * count for key, value in values.items()}
