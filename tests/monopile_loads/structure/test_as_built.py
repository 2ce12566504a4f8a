"""Transition pieces, growth and masses against hand calculation, and a farm's sites tuned to their measurements."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import command

import simgen
from monopile_loads.errors import InputError
from monopile_loads.reading.settings import parse
from monopile_loads.structure.beam import build_beam
from monopile_loads.structure.beam_columns import modal_moments
from monopile_loads.structure.cuts import cuts_at
from monopile_loads.structure.sections import sections_at
from monopile_loads.structure.site import Site
from simgen.turbine.loading import load_carried_site

BUILT = Path(__file__).parents[3] / "examples" / "data" / "built"


def ring(outer, inner, power=2):
    return np.pi * (outer**power - inner**power) / {2: 4, 4: 64}[power]


def sleeved(connection, sleeve=6.4, pile_top=4, **more):
    values = {
        "turbine": "nrel5mw",
        "monopile": [{"bottom": -20, "top": pile_top, "diameter": 6, "thickness": 0.06}],
        "transition_piece": {
            "connection": connection,
            "cans": [{"bottom": -4, "top": 12, "diameter": sleeve, "thickness": 0.05}],
        },
        "tower": [{"bottom": 12, "top": 88, "diameter": [6, 4], "thickness": 0.03}],
        "soil": "fixed",
        "damping_ratio": 0.01,
    }
    return parse(Site, values | more, "site")


def test_grout_makes_two_tubes_bend_as_one_and_a_skirt_only_weighs():
    levels, pile, sleeve = np.array([-10.0, 2.0, 8.0]), (6, 5.88), (6.4, 6.3)
    grouted, bolted = (sections_at(sleeved(connection), levels) for connection in ("grouted", "bolted"))
    own, other = 2.1e11 * ring(*pile, 4), 2.1e11 * ring(*sleeve, 4)
    np.testing.assert_allclose(grouted.bending_stiffness, [own, own + other, other])
    np.testing.assert_allclose(bolted.bending_stiffness, [own, own, other])
    steel = 7850 * np.array([ring(*pile), ring(*pile) + ring(*sleeve), ring(*sleeve)])
    np.testing.assert_allclose(bolted.mass, steel)
    np.testing.assert_allclose(grouted.mass - steel, [0, 2300 * ring(6.3, 6), 0], atol=1e-6)
    np.testing.assert_allclose(bolted.wetted_diameter, [6, 6.4, 6.4])


def test_growth_adds_its_mass_and_meets_more_water():
    more = {
        "marine_growth": [{"bottom": -20, "top": 0, "thickness": 0.1}],
        "distributed_masses": [{"bottom": -15, "top": 5, "mass_per_length": 400}],
    }
    bare, grown = (sections_at(sleeved("grouted", **each), np.array([-10.0, 8.0])) for each in ({}, more))
    np.testing.assert_allclose(grown.mass - bare.mass, [1325 * ring(6.2, 6) + 400, 0])
    np.testing.assert_allclose(grown.water_mass - bare.water_mass, [1025 * ring(6.2, 6), 0])
    np.testing.assert_array_equal(grown.bending_stiffness, bare.bending_stiffness)


@pytest.mark.parametrize(("changes", "message"), [({"sleeve": 6.0}, "doesn't fit"), ({"pile_top": -5}, "must overlap")])
def test_a_transition_piece_must_fit(changes, message):
    with pytest.raises(InputError, match=message):
        sleeved("grouted", **changes)


def test_a_modes_inertia_gives_the_moments_of_its_curvature_and_of_its_springs():
    site, carried = load_carried_site(BUILT / "site.yaml")
    beam = build_beam(site, carried.top)
    modes, middles = beam.modes("fa", 1), (beam.levels[1:] + beam.levels[:-1]) / 2
    ours = (
        modal_moments(beam, cuts_at(site, [site.mudline_level, *middles]), "fa", 1)[:, 0]
        * (2 * np.pi * modes.frequency) ** 2
    )
    elastic = beam.sections.bending_stiffness * np.diff(modes.rotation[:, 0]) / np.diff(beam.levels)
    np.testing.assert_allclose(ours[1:], elastic, atol=0.001 * ours[0])
    held = beam.springs.coupling * modes.displacement[0, 0] + beam.springs.rocking * modes.rotation[0, 0]
    assert ours[0] == pytest.approx(held, rel=1e-4)


def test_a_site_of_the_first_format_keeps_its_text():
    """Run folders know their cases by it."""
    for line in (Path(__file__).parents[2] / "data" / "stored" / "1" / "run" / "sites.jsonl").read_text().splitlines():
        assert Site.model_validate_json(line).model_dump_json() == line


def test_a_farm_is_tuned_turbine_by_turbine(tmp_path):
    site = BUILT / "site.yaml"
    rows = [f"=A/1;{site};0,289;0,02;1,5", f"A 1;{site};0,24;;2", f"far;{site};0,5;;3", f"unmeasured;{site};;;4"]
    (table := tmp_path / "farm.csv").write_text("\n".join(["Turbine;Site;f1;zeta1;x", *rows]))
    result = simgen.tune(table, out=tmp_path / "tuned")
    assert list(result.failures) == ["far"]
    assert any(each.startswith("A 1: that takes") and "drawings" in each for each in result.warnings)
    assert any("unmeasured stays as it was" in each for each in result.warnings)
    written = pd.read_csv(result.path)
    assert written["x"].tolist() == [1.5, 2, 3, 4]
    found = [simgen.modes(result.path.parent / name) for name in written["Site"].dropna()]
    assert [each.f1 for each in found] == pytest.approx([0.289, 0.24, simgen.modes(site).f1], rel=1e-5)
    assert found[0].zeta1 == pytest.approx(0.02, rel=1e-5)
    with pytest.raises(InputError, match="is also an input"):
        simgen.tune(BUILT / "turbines.csv", out=BUILT)


def test_the_report_of_a_farm_draws_each_design_once(tmp_path):
    command("simgen", "modes", BUILT / "turbines.csv", "--report", page := tmp_path / "modes.html")
    assert page.read_text("utf-8").count("<img") == 2
