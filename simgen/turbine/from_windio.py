"""A turbine from a windIO file: its own blades, hub and nacelle, with a controller that we tune."""

import math
import re
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from scipy.linalg import eigh

from monopile_loads.arrays import Array
from monopile_loads.errors import InputError
from monopile_loads.reading.text import read_text
from simgen.turbine.blade_modes import blade_masses
from simgen.turbine.inertia import top_mass
from simgen.turbine.model import Turbine, shipped_turbine
from simgen.turbine.scaling import Makeup, Sizes
from simgen.turbine.tuning import with_controller

FILE_LIMIT_MB = 20
MODEL_CHOICES = (
    "iea15mw"  # the shipped turbine that lends what windIO doesn't describe: AeroDyn's and ServoDyn's options
)
NODES, BLADE_DAMPING = 40, 0.5  # percent of critical
_SPAN, _POWERS = np.linspace(0, 1, NODES), np.arange(2, 7)
_ATTACK = np.unique(np.concatenate([np.linspace(-180, 180, 73), np.linspace(-30, 30, 121)]))


def is_windio(path: Path) -> bool:
    return bool(re.search(r"^components\s*:", read_text(path, FILE_LIMIT_MB), re.MULTILINE))


def turbine_from_windio(path: Path) -> Turbine:
    described = _read(path)
    try:
        return _turbine(path.stem, described)
    except KeyError as key:
        raise InputError(
            f"{path} lacks {key}, which the aeroelastic model needs. Add it, or describe the turbine by a datasheet."
        ) from None
    except (IndexError, TypeError, ValueError, np.linalg.LinAlgError) as error:
        raise InputError(f"{path}: {str(error).rstrip('.')[:200]}.") from None


def _read(path: Path) -> dict[str, Any]:
    import windIO
    from windIO.converters.windIO2windIO import v1p0_to_v2p0

    try:
        described = windIO.load_yaml(path)
        if "outer_shape_bem" in described["components"]["blade"]:
            with tempfile.TemporaryDirectory() as folder:
                v1p0_to_v2p0(str(path), converted := f"{folder}/turbine.yaml").convert()
                described = windIO.load_yaml(converted)
    except Exception as error:  # the package lets through whatever its YAML parser and its converter raise
        raise InputError(f"{path} can't be read as a windIO turbine ({' '.join(str(error).split())[:200]}).") from None
    return dict(described)


def _along(distribution: dict[str, Any], key: str = "values") -> Array:
    return np.interp(_SPAN, np.asarray(distribution["grid"], float), np.asarray(distribution[key], float))


def _turbine(name: str, described: dict[str, Any]) -> Turbine:
    assembly, parts, base = described["assembly"], described["components"], shipped_turbine(MODEL_CHOICES)
    if assembly.get("number_of_blades", 3) != 3 or assembly.get("rotor_orientation", "upwind").lower() != "upwind":
        raise ValueError("only upwind rotors of three blades are supported")
    shape, airfoils = _outer_shape(parts["blade"], described["airfoils"], base)
    tower = parts["tower"]["outer_shape"]
    own = {
        "name": name,
        "tower_top_diameter": tower["outer_diameter"]["values"][-1],
        "tower_drag_coefficient": tower["cd"]["values"][-1],
        "mechanics": base.mechanics | _mechanics(parts, shape["BlSpn"][-1]),
        "blade_structure": base.blade_structure | _blade_structure(parts["blade"], shape),
        "blade_shape": shape,
        "airfoils": airfoils,
    }
    turbine, control = base.changed(own), _control(described)
    masses = top_mass(turbine).mass, float(blade_masses(turbine).mass.sum())
    speeds = (max(control["lowest"], 0.2 * control["rated"]), control["rated"])
    sizes = Sizes(float(assembly["rated_power"]), turbine.rotor_radius, *speeds, *masses, turbine.hub_offset)
    assumed = [
        "The controller is ROSCO, tuned by us to the file's rated power, its rotor speeds and a tip-speed ratio of "
        f"{control['ratio']:g}.",
        f"The models of dynamic inflow and unsteady lift are those of {MODEL_CHOICES}.",
        f"The blades bend without twisting, with {BLADE_DAMPING:g} % damping, and the shaft is rigid.",
    ]
    return with_controller(turbine, sizes, Makeup(design_ratio=control["ratio"])).model_copy(
        update={"assumed": assumed}
    )


def _control(described: dict[str, Any]) -> dict[str, float]:
    """The lowest and the rated speed in rad/s, and the tip-speed ratio. windIO 2.1 renamed all three."""
    control = described["control"]
    if "rated_rotor_speed" in control:
        lowest, rated, ratio = control["min_rotor_speed"], control["rated_rotor_speed"], control["optimal_tsr"]
    else:
        lowest, rated, ratio = (control["torque"][key] for key in ("VS_minspd", "VS_maxspd", "tsr"))
    return {"lowest": lowest * math.pi / 30, "rated": rated * math.pi / 30, "ratio": float(ratio)}


def _mechanics(parts: dict[str, Any], blade_length: float) -> dict[str, Any]:
    hub, drivetrain = parts["hub"], parts["drivetrain"]
    outline, nacelle = drivetrain["outer_shape"], drivetrain["elastic_properties"]
    tilt, (centre, _, height) = math.radians(outline["uptilt"]), nacelle["location"]
    values = {
        **{"HubRad": hub["diameter"] / 2, "TipRad": hub["diameter"] / 2 + blade_length},
        **{f"PreCone({blade})": -hub["cone_angle"] for blade in (1, 2, 3)},
        **{"ShftTilt": -outline["uptilt"], "OverHang": -outline["overhang"] / math.cos(tilt)},
        "Twr2Shft": outline["distance_tt_hub"] - outline["overhang"] * math.tan(tilt),
        **{"HubMass": hub["elastic_properties"]["mass"], "HubIner": hub["elastic_properties"]["inertia"][0]},
        **{"NacMass": nacelle["mass"], "NacCMxn": centre, "NacCMzn": height},
        "NacYIner": nacelle["inertia"][2] + nacelle["mass"] * centre**2,
        "YawBrMass": parts.get("yaw", {}).get("elastic_properties", {}).get("mass", 0.0),
        "GBRatio": drivetrain.get("gearbox", {}).get("gear_ratio", 1.0),
        "GenIner": drivetrain["generator"]["elastic_properties"]["inertia"][0],
    }
    return {key: float(value) for key, value in values.items()}


def _outer_shape(
    blade: dict[str, Any], listed: list[dict[str, Any]], base: Turbine
) -> tuple[dict[str, Any], list[Any]]:
    """A node's polar lies between those of the two airfoils that are nearest in thickness."""
    outer, axis = blade["outer_shape"], blade["reference_axis"]
    span, prebend = _along(axis["z"]), _along(axis["x"])
    used = sorted(
        (each for each in listed if each["name"] in {own["name"] for own in outer["airfoils"]}),
        key=lambda each: each["rthick"],
    )
    thicknesses = [each["rthick"] for each in used]
    shares = np.transpose([np.interp(_along(outer["rthick"]), thicknesses, row) for row in np.eye(len(used))])
    first = [each["polars"][0]["re_sets"][0] for each in used]
    polars = {
        key: shares @ [np.interp(_ATTACK, own[key]["grid"], own[key]["values"]) for own in first]
        for key in ("cl", "cd", "cm")
    }
    plain = {
        key: value
        for key, value in base.airfoils[-1].items()
        if key in ("InterpOrd", "NonDimArea", "BL_file", "NumTabs", "Re", "UserProp")
    }
    airfoils = [
        plain
        | {"InclUAdata": False, "NumAlf": len(_ATTACK), "Alpha": _ATTACK.tolist()}
        | {
            key.capitalize(): np.append(values[node, :-1], values[node, 0]).round(6).tolist()
            for key, values in polars.items()
        }
        for node in range(NODES)
    ]
    columns = {
        **dict.fromkeys(base.blade_shape, np.zeros(NODES)),
        **{"BlSpn": span - span[0], "BlCrvAC": prebend, "BlSwpAC": _along(axis["y"])},
        "BlCrvAng": np.degrees(np.arctan(np.gradient(prebend, span))),
        **{"BlTwist": _along(outer["twist"]), "BlChord": _along(outer["chord"]), "BlAFID": np.arange(1.0, NODES + 1)},
    }
    return {key: values.round(6).tolist() for key, values in columns.items()} | {"NumBlNds": NODES}, airfoils


def _blade_structure(blade: dict[str, Any], shape: dict[str, Any]) -> dict[str, Any]:
    """The stiffnesses are about each section's tension centre, which the file's reference axis is not."""
    properties = blade["structure"]["elastic_properties"]
    matrix, mass = properties["stiffness_matrix"], _along(properties["inertia_matrix"], "mass")

    def bending(own: str, coupled: str) -> Array:
        return _along(matrix, own) - (_along(matrix, coupled) ** 2 / _along(matrix, "K33") if coupled in matrix else 0)

    flap, edge = bending("K55", "K35"), bending("K44", "K34")
    columns = {
        "BlFract": _SPAN,
        "StrcTwst": np.array(shape["BlTwist"]),
        "BMassDen": mass,
        "FlpStff": flap,
        "EdgStff": edge,
    }
    columns |= dict(
        zip(
            ("BldFl1Sh", "BldFl2Sh", "BldEdgSh"),
            [*_mode_shapes(mass, flap)[:2], _mode_shapes(mass, edge)[0]],
            strict=True,
        )
    )
    numbers = {"NBlInpSt": NODES} | dict.fromkeys(("BldFlDmp1", "BldFlDmp2", "BldEdDmp1"), BLADE_DAMPING)
    return {key: [float(f"{value:.9g}") for value in values] for key, values in columns.items()} | numbers


def _mode_shapes(mass: Array, stiffness: Array) -> Array:
    """By mode: the coefficients of ElastoDyn's polynomial, by Rayleigh and Ritz."""
    along = (np.arange(200) + 0.5) / 200
    shape, curvature = along[:, None] ** _POWERS, _POWERS * (_POWERS - 1) * along[:, None] ** (_POWERS - 2)
    energies = [
        basis.T @ (np.interp(along, _SPAN, values / values.max())[:, None] * basis)
        for basis, values in ((curvature, stiffness), (shape, mass))
    ]
    vectors = eigh(*energies)[1].T
    return np.asarray(vectors / vectors.sum(axis=1, keepdims=True))
