"""Solve layered soils with openpile, and store the results that tests/monopile_loads/structure/test_embedded.py reads.

    python scripts/verification/check_soil.py tests/data/openpile.json

openpile is under the GPL, so run this in an environment of its own (`pip install openpile "pandas<3"`). It imports
nothing of this project. The load is so small that every spring stays on its curve's first slope.

Both programs run without shear deformation, since openpile 1.0.3 multiplies by the shear coefficient where it should
divide. Its PISA curves are given their first slope: its own first point lies on a secant.
"""

import importlib
import json
import os
import sys
import tempfile
from pathlib import Path

import numpy as np

FORCE, MOMENT = 1e3, 6e4  # N, N·m
SUBGRADE = {35: 22_000, 40: 45_000}  # kN/m³, from the table of API RP 2GEO. openpile's own fit gives up to 5 % less
SAND = {"kind": "sand", "unit_weight": 10.0}
CLAY = {"kind": "clay", "unit_weight": 9.0}
MIXED = [
    SAND | {"top": 0, "bottom": 12, "friction_angle": 40},
    CLAY | {"top": 12, "bottom": 24, "undrained_strength": [80, 200], "strain_50": 0.005},
    SAND | {"top": 24, "bottom": 45, "friction_angle": 35},
]
CASES = {
    "sand": ("api", 6.0, 0.06, 30, [SAND | {"top": 0, "bottom": 40, "friction_angle": 35}]),
    "clay": (
        "api",
        7.0,
        0.07,
        35,
        [CLAY | {"top": 0, "bottom": 40, "undrained_strength": [60, 260], "strain_50": 0.007}],
    ),
    "sand, clay and sand": ("api", 8.0, 0.08, 34, MIXED),
    "clay at small strain": (
        "small_strain",
        8.0,
        0.08,
        32,
        [CLAY | {"top": 0, "bottom": 40, "undrained_strength": [100, 300], "shear_modulus": [60, 340]}],
    ),
    "sand on clay at small strain": (
        "small_strain",
        9.0,
        0.09,
        30,
        [
            SAND | {"top": 0, "bottom": 10, "friction_angle": 38, "relative_density": 0.75, "shear_modulus": [40, 130]},
            CLAY | {"top": 10, "bottom": 40, "undrained_strength": [150, 300], "shear_modulus": [150, 350]},
        ],
    ),
}


def lateral_model(layer, method):
    from openpile import soilmodels

    if method == "api":
        if layer["kind"] == "sand":
            angle = layer["friction_angle"]
            return soilmodels.API_sand(phi=angle, kind="static", initial_subgrade_modulus=SUBGRADE[angle])
        return soilmodels.API_clay(Su=layer["undrained_strength"], eps50=layer["strain_50"], kind="static")
    modulus = [1000 * value for value in layer["shear_modulus"]]
    if layer["kind"] == "sand":
        return soilmodels.Dunkirk_sand(Dr=100 * layer["relative_density"], G0=modulus)
    return soilmodels.Cowden_clay(Su=layer["undrained_strength"], G0=modulus)


def first_slope(ultimate_displacement, _curvature, slope, ultimate_reaction, points):
    displacement = np.append(0.0, 10 ** np.linspace(-6, 0, points - 1)) * ultimate_displacement
    return displacement.astype(np.float32), np.minimum(slope * displacement, ultimate_reaction).astype(np.float32)


def solved(name, method, diameter, wall, length, layers):
    from openpile.construct import Layer, Model, Pile, SoilProfile
    from openpile.winkler import winkler

    pile = Pile.create_tubular(name=name, top_elevation=0, bottom_elevation=-length, diameter=diameter, wt=wall)
    strata = [
        Layer(
            name=own["kind"],
            top=-own["top"],
            bottom=-own["bottom"],
            weight=own["unit_weight"] + 10,
            lateral_model=lateral_model(own, method),
        )
        for own in layers
    ]
    soil = SoilProfile(name=name, top_elevation=0, water_line=20, layers=strata)
    model = Model(name=name, pile=pile, soil=soil, element_type="EulerBernoulli", coarseness=0.5)
    model.set_support(elevation=-length, Tz=True)
    model.set_pointload(elevation=0, Py=FORCE / 1000, Mx=-MOMENT / 1000)
    result, depths = winkler(model), np.linspace(0, length, 11)
    moments = np.interp(depths, -result.forces["Elevation [m]"], result.forces["M [kNm]"])
    return {
        **{"name": name, "diameter": diameter, "wall": wall, "length": length},
        "soil": {"method": method, "layers": layers},
        "deflection": float(result.deflection["Deflection [m]"].iloc[0]),
        "rotation": abs(float(result.rotation["Rotation [rad]"].iloc[0])),
        "depths": depths.tolist(),
        "moments": (1000 * moments * np.sign(moments[0])).round(1).tolist(),
    }


if __name__ == "__main__":
    os.environ["NUMBA_CACHE_DIR"] = tempfile.mkdtemp()  # or openpile's own curves would come from its cache
    compiled = importlib.import_module("numba").njit(first_slope)
    for name in ("py", "mt", "Hb", "Mb"):
        importlib.import_module(f"openpile.utils.{name}_curves").conic = compiled
    stored = {
        "source": "Results of openpile 1.0.3, from scripts/verification/check_soil.py",
        "load": [FORCE, MOMENT],
        "steel": {"youngs_modulus": 2.1e11, "shear_modulus": 2.1e11 / 2.6},
        "cases": [solved(name, *case) for name, case in CASES.items()],
    }
    Path(sys.argv[1]).write_text(json.dumps(stored, indent=1) + "\n")
