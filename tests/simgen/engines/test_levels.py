"""Moments at any level, from both engines."""

import numpy as np
import pytest
from conftest import ROOT, command, needs_openfast, refusal
from scipy.optimize import curve_fit

import simgen
from monopile_loads.structure.beam import build_beam
from monopile_loads.structure.beam_columns import modal_moments
from monopile_loads.structure.cuts import cuts_of
from monopile_loads.table.loads import channel
from simgen.engines.builtin.engine import BuiltinEngine
from simgen.engines.openfast.deck import OUTPUT_FILE
from simgen.engines.openfast.engine import OpenFastEngine, scratch_deck
from simgen.engines.openfast.outputs import read_output
from simgen.study.case import Case
from simgen.study.settings import load_study
from simgen.turbine.inertia import top_mass
from simgen.turbine.loading import load_site

BUILT = ROOT / "examples" / "data" / "built" / "site.yaml"
LEVELS = (80, 45.5, 8, -12, -31, -40)


@pytest.fixture(scope="module")
def built():
    return *load_study(None, levels=[*LEVELS, 16, -27, -57], profile=True), load_site(BUILT)[0]


def test_levels_meet_the_interface_the_mudline_and_the_toe_and_a_steady_thrust_has_its_lever(built):
    study, turbine, site = built
    case = Case("a", "built", "production", 9.0, 0.001, 0.0, 0.1, 7.0, 0.0, 0.0, 1, 1)
    series = BuiltinEngine(study, turbine).simulate(site, case)
    for way in ("fa", "ss"):
        scale = np.abs(series[f"moment_mudline_{way}"]).max()
        np.testing.assert_allclose(series[f"moment_{way}_at_16"], series[f"moment_{way}"], atol=1e-5 * scale)
        np.testing.assert_allclose(series[f"moment_{way}_at_-27"], series[f"moment_mudline_{way}"], atol=1e-5 * scale)
        assert np.abs(series[f"moment_{way}_at_-57"]).max() < 0.01 * scale
    slope = (series["moment_fa_at_-12"] - series["moment_fa_at_8"]).mean() / 20
    outline = sum((can.top - can.bottom) * np.mean(can.diameter) for can in site.tower)
    tower_drag = 0.5 * 1.225 * 9.0**2 * turbine.tower_drag_coefficient * outline / 1000
    assert slope == pytest.approx(series["thrust"].mean() + tower_drag, rel=0.04)


@needs_openfast
def test_a_layered_site_decays_in_openfast_at_our_frequency_and_with_our_moments(built):
    study, turbine, site = built
    engine, beam = OpenFastEngine(study, turbine), build_beam(site, top_mass(turbine))
    deck = engine.deck(site, Case("decay", site.name, "idling", 1.0, 0.1, 0.1, 0.0, 8.0, 0.0, 0.0, 1, 1))
    deck["Fst"] |= {"TMax": 40.0, "TStart": 12.0, "CompInflow": 0, "CompAero": 0, "CompServo": 0}
    deck["ElastoDyn"] |= {"GenDOF": False, "TTDspFA": 0.1, "TTDspSS": 0.1}
    deck["SeaState"]["WaveTMax"] = 40.0
    with scratch_deck(deck) as folder:
        engine.run_openfast(folder)
        output = read_output(folder / OUTPUT_FILE)
    moments, time, places = engine.further_moments(output, site), output.time, study.further_places

    def decay(time, frequency, damping, *weights):
        angle = 2 * np.pi * frequency * time
        return np.exp(-damping * angle) * (weights[0] * np.cos(angle) + weights[1] * np.sin(angle)) + weights[2]

    for way, name, sign in (("fa", "TwrTpTDxi", 1), ("ss", "TwrTpTDyi", -1)):
        modes, top = beam.modes(way, 1), output.channel(name, "m")
        fitted = curve_fit(decay, time, top, [modes.frequency[0], 0.01, 0.1, 0, 0])[0]
        if way == "fa":
            assert fitted[0] == pytest.approx(simgen.modes(BUILT).f1, rel=0.005)
        found = [np.polyfit(decay(time, *fitted), moments[channel(place, way)], 1)[0] for place in places]
        ours = modal_moments(beam, cuts_of(site, places), way, 1)[:, 0] * (2 * np.pi * modes.frequency) ** 2
        ours *= sign / 1000 / modes.displacement[-1, 0]
        # Side-side, this rotor is locked, and its inertia adds a little at the top.
        np.testing.assert_allclose(found, ours, atol=(0.01 if way == "fa" else 0.04) * np.abs(ours).max())


def test_a_study_gives_the_levels_as_they_were_typed(tmp_path):
    command("simgen", "build", "--out", tmp_path, "--site", BUILT, "--cases", 2, "--at", "-33.0", "--at", "40")
    command("simgen", "run", tmp_path, "--jobs", 1)
    table = simgen.read_table(tmp_path / "table.parquet")
    assert {"dem_fa_at_-33.0", "dem_d45_at_40_m5", "moment_ss_max_at_-33.0"} <= set(table)
    assert (table["dem_fa_at_40"] < table["dem_fa"]).all()
    assert "-60 m is not on built" in refusal("simgen", "build", "--out", tmp_path / "b", "--site", BUILT, "--at", -60)


def test_detailed_structures_keep_their_share_and_their_ranges(tmp_path):
    simgen.build(out=tmp_path, structures=8, cases=8, detailed_share=0.75, turbine="iea15mw")
    assert sum("layers" in line for line in (tmp_path / "sites.jsonl").read_text().splitlines()) == 6
    structures, ranges = simgen.read_table(tmp_path / "structures.csv"), load_study(None, turbine="iea15mw")[0].ranges
    assert structures["f1"].between(*ranges.f1).all()
    assert structures["alpha_lat"].between(*ranges.alpha_lat).all()
