"""The pile in its soil, against closed forms and an independent pile program."""

import json
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from monopile_loads.errors import InputError
from monopile_loads.reading.settings import parse
from monopile_loads.structure.cuts import cuts_at
from monopile_loads.structure.embedded import embedded_pile
from monopile_loads.structure.site import Site

PEER = json.loads((Path(__file__).parents[2] / "data" / "openpile.json").read_text("utf-8"))
SAND = {"top": 0, "bottom": 90, "kind": "sand", "friction_angle": 35, "unit_weight": 10}


def site_in(soil, length=30.0, diameter=6.0, wall=0.06, **changes):
    values = {
        "turbine": "nrel5mw",
        "monopile": [{"bottom": -20 - length, "top": 10, "diameter": diameter, "thickness": wall}],
        "tower": [{"bottom": 10, "top": 88, "diameter": [6, 4], "thickness": 0.03}],
        "mudline": -20,
        "soil": soil,
        "damping_ratio": 0.01,
    }
    return parse(Site, values | changes, "site")


def rigidity(diameter=6.0, wall=0.06):
    return 2.1e11 * np.pi / 64 * (diameter**4 - (diameter - 2 * wall) ** 4)


@pytest.mark.parametrize(("stiffness", "length"), [(2e7, 25), (4e8, 30), (5e9, 45)])
def test_uniform_springs_give_hetenyis_beam(stiffness, length):
    """Of finite length with free ends, under a force and under a moment at its head (Hetényi 1946)."""
    site = site_in({"layers": [{"top": 0, "bottom": 50, "stiffness": stiffness}]}, length)
    pile, rate = embedded_pile(site, site.soil, shear_deformation=False), (stiffness / 4 / rigidity()) ** 0.25
    x, whole = rate * (-20 - pile.levels), rate * length
    rest, sinh, sin, cosh, cos = whole - x, np.sinh, np.sin, np.cosh, np.cos
    divisor = sinh(whole) ** 2 - sin(whole) ** 2
    deflection = [
        2 * rate * (sinh(whole) * cos(x) * cosh(rest) - sin(whole) * cosh(x) * cos(rest)),
        2 * rate**2 * sinh(whole) * (cos(x) * sinh(rest) - sin(x) * cosh(rest))
        + 2 * rate**2 * sin(whole) * (cosh(x) * sin(rest) - sinh(x) * cos(rest)),
    ]
    moment = [
        (sinh(whole) * sin(x) * sinh(rest) - sin(whole) * sinh(x) * sin(rest)) / rate,
        sinh(whole) * (sinh(rest) * cos(x) + cosh(rest) * sin(x))
        - sin(whole) * (sinh(x) * cos(rest) + cosh(x) * sin(rest)),
    ]
    for ours, exact in ((pile.displacement * stiffness, deflection), (pile.moment, moment)):
        exact = np.transpose(exact) / divisor
        assert (np.abs(ours - exact).max(axis=0) < 0.002 * np.abs(exact).max(axis=0)).all()


@pytest.mark.parametrize("case", PEER["cases"], ids=lambda case: case["name"])
def test_layers_give_openpiles_deflection_and_moments(case):
    """The results are stored, since that program's licence keeps it out of this project."""
    site = site_in(case["soil"], case["length"], case["diameter"], case["wall"], steel=PEER["steel"])
    pile, load = embedded_pile(site, site.soil, shear_deformation=False), np.array(PEER["load"])
    assert pile.displacement[-1] @ load == pytest.approx(case["deflection"], rel=0.03)
    assert pile.rotation[-1] @ load == pytest.approx(case["rotation"], rel=0.03)
    moments = np.interp(-20 - np.array(case["depths"]), pile.levels, pile.moment @ load)
    np.testing.assert_allclose(moments, case["moments"], atol=0.03 * load[1])


@given(st.floats(0, 8), st.floats(28, 42), st.floats(20, 300), st.sampled_from(["api", "small_strain"]))
def test_any_soil_balances_the_loads_and_scour_softens_it(scour, angle, strength, method):
    clay = {"top": 11, "bottom": 40, "kind": "clay", "undrained_strength": [strength, 300], "unit_weight": 9}
    soil = {"layers": [SAND | {"bottom": 11, "friction_angle": angle}, clay], "method": method}
    sound, scoured = (embedded_pile(site := site_in(soil | {"scour": each}), site.soil) for each in (0, scour + 0.1))
    np.testing.assert_allclose(scoured.moment[-1], [0, 1], atol=1e-5)
    assert scoured.displacement[-1, 1] == pytest.approx(scoured.rotation[-1, 0])  # Maxwell and Betti
    assert scoured.springs.coupling < 0
    assert scoured.displacement[-1, 0] > sound.displacement[-1, 0]


def test_with_shear_deformation_a_long_pile_is_timoshenkos():
    """A semi-infinite beam on springs k deflects by 2 α / k under a unit force, where α² = λ² + k / (4 κGA)."""
    site = site_in({"layers": [{"top": 0, "bottom": 90, "stiffness": 2e9}]}, 80)
    shear_stiffness = 8.08e10 * np.pi * 0.06 * 5.94 * 2 * 1.3 / 4.9  # with Cowper's coefficient for a thin tube
    decay = np.sqrt(np.sqrt(2e9 / 4 / rigidity()) + 2e9 / 4 / shear_stiffness)
    assert embedded_pile(site, site.soil).displacement[-1, 0] == pytest.approx(2 * decay / 2e9, rel=0.002)


def test_in_a_scour_hole_the_moment_grows_as_in_a_free_pile():
    cuts = cuts_at(site_in({"layers": [SAND], "scour": 4}), [-23.0, -50.0])
    np.testing.assert_allclose([cuts.turn, cuts.shift], [[1, 0], [3, 0]], atol=1e-5)


@pytest.mark.parametrize(
    ("soil", "changes", "message"),
    [
        ({"layers": [SAND | {"bottom": 20}]}, {}, "layers end 20 m below the mudline"),
        ({"layers": [SAND]}, {"mudline": None}, "need the `mudline`"),
        ({"layers": [SAND]}, {"mudline": -48}, "less than a diameter"),
        ({"layers": [SAND | {"unit_weight": 19.5}]}, {}, r"soil.layers\[1\].unit_weight.*submerged"),
        ({"layers": [SAND | {"bottom": 9}, SAND | {"top": 10}]}, {}, "layer 1 ends at 9 m"),
        ({"layers": [SAND | {"kind": "clay"}]}, {}, "clay needs its undrained_strength"),
        ({"layers": [SAND | {"stiffness": 1e8}]}, {}, "stiffness has no meaning for sand"),
        ({"layers": [{"top": 0, "bottom": 40, "stiffness": 400}]}, {}, "in kN or MN"),
        ({"layers": [SAND | {"top": -20}]}, {}, "below the mudline, so positive"),
    ],
)
def test_impossible_soil_is_named(soil, changes, message):
    with pytest.raises(InputError, match=message):
        site_in(soil, **changes)


def test_a_level_in_the_soil_needs_layers():
    with pytest.raises(InputError, match="need the soil as layers"):
        cuts_at(site_in("fixed"), [-25])
