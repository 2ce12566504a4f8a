import numpy as np
import pytest
import yaml
from conftest import EXAMPLE_SITE, SHARED, command, needs_shared, refusal
from scipy.optimize import brentq

import simgen
from monopile_loads.structure import beam as beam_module
from monopile_loads.structure import sections
from monopile_loads.structure.beam import build_beam
from monopile_loads.structure.rotor_nacelle import TopMass
from monopile_loads.structure.site import Site
from simgen.study.sampling import sample_structures
from simgen.study.settings import load_study

LENGTH, DIAMETER, WALL = 100.0, 2.0, 0.02
RIGIDITY = 2.1e11 * np.pi / 64 * (DIAMETER**4 - (DIAMETER - 2 * WALL) ** 4)
MASS = 7850 * np.pi * WALL * (DIAMETER - WALL)


def uniform_tube(soil="fixed"):
    tube = {"diameter": DIAMETER, "thickness": WALL}
    # A very stiff shear modulus leaves bending alone, as the closed forms do.
    return Site(
        turbine="none",
        steel={"shear_modulus": 5e11},
        monopile=[{"bottom": -10, "top": 2} | tube],
        tower=[{"bottom": 2, "top": 90} | tube],
        soil=soil,
        damping_ratio=0.01,
    )


@pytest.fixture
def dry(monkeypatch):
    monkeypatch.setattr(sections, "WATER_DENSITY", 0.0)


@pytest.fixture
def weightless(monkeypatch):
    monkeypatch.setattr(beam_module, "GRAVITY", 0.0)


@pytest.mark.parametrize("ratio", [0.0, 1.5])
def test_cantilever_with_a_tip_mass(dry, weightless, ratio):
    def equation(x):
        return 1 + np.cos(x) * np.cosh(x) + ratio * x * (np.cos(x) * np.sinh(x) - np.sin(x) * np.cosh(x))

    roots = np.array([brentq(equation, 0.5, 2.5), brentq(equation, 3.5, 5.5)])
    modes = build_beam(uniform_tube(), TopMass(ratio * MASS * LENGTH, 0, 0, 0, 0)).modes("fa", 2)
    assert modes.frequency == pytest.approx(roots**2 / (2 * np.pi * LENGTH**2) * np.sqrt(RIGIDITY / MASS), rel=2e-3)


def test_heavy_tip_on_coupled_springs(dry, weightless):
    springs = np.array([[2e8, -6e8], [-6e8, 4e9]])
    site = uniform_tube({"lateral": springs[0, 0], "coupling": springs[0, 1], "rocking": springs[1, 1]})
    flexibility = LENGTH**3 / (3 * RIGIDITY) + np.array([1, LENGTH]) @ np.linalg.solve(springs, [1, LENGTH])
    frequency = build_beam(site, TopMass(1e8, 0, 0, 0, 0)).modes("fa", 1).frequency[0]
    assert frequency == pytest.approx(1 / (2 * np.pi * np.sqrt(1e8 * flexibility)), rel=1e-3)


def test_buckles_at_eulers_load(dry):
    # The tube's own weight counts as 0.315 of itself at the tip (Timoshenko and Gere).
    critical = np.pi**2 * RIGIDITY / (4 * LENGTH**2) / 9.81 - 0.315 * MASS * LENGTH
    assert build_beam(uniform_tube(), TopMass(0.98 * critical, 0, 0, 0, 0)).modes("fa", 1).frequency[0] < 0.02
    with pytest.raises(simgen.InputError, match="buckles"):
        build_beam(uniform_tube(), TopMass(1.02 * critical, 0, 0, 0, 0)).modes("fa", 1)


@needs_shared
@pytest.mark.parametrize("site", ["oc3", "iea15"])
def test_reference_sites_match_their_free_decay(site):
    found = command("simgen", "modes", SHARED / "reference" / site / "site.yaml", "--json").json()
    decay = yaml.safe_load((SHARED / "reference" / site / "free_decay.yaml").read_text())
    for name, tolerance in {"f1": 0.01, "alpha_lat": 0.03, "zeta1": 0.02}.items():
        assert found[name] == pytest.approx(decay[name], rel=tolerance)


@pytest.mark.parametrize("turbine", ["nrel5mw", "iea15mw"])
def test_sampled_structures_reach_their_targets(turbine):
    study, machine = load_study(None, turbine=turbine, structures=12)
    structures = sample_structures(study, machine)
    for name in ("f1", "alpha_lat", "zeta1"):
        assert structures.table[name].to_numpy() == pytest.approx(
            structures.table[f"{name}_target"].to_numpy(), rel=5e-3
        )
    assert structures.table["tower_mass"].between(*study.ranges.tower_mass).all()
    assert structures.table["tower_stiffness_factor"].between(0.5, 2).all()
    assert structures.replaced > 0


def test_ranges_that_nothing_can_reach_are_refused(write, tmp_path):
    study = write("study.yaml", "ranges: {f1: [0.9, 1.0], tower_mass: 20}")
    assert "could be tuned" in refusal("simgen", "build", study, "--out", tmp_path / "run")


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ("damping_ratio: 0.012", "damping_ratio: 1.2", "not percent"),
        ("damping_ratio: 0.012", "damping_ratio: 0,012", "not a comma"),
        ("damping_ratio", "dampng_ratio", "Did you mean 'damping_ratio'"),
        ("thickness: 0.072", "thickness: 72", "line 11, monopile[1].thickness"),
        ("coupling: -2.9e+10", "coupling: 2.9e+10", "must be negative"),
        ("bottom: -27.0", "bottom: 27.0", "levels below LAT are negative"),
        ("bottom: 38.0", "bottom: 39.0", "the next starts at 39"),
        ("turbine: nrel5mw", "turbine: iea15mw", "too low for the blades"),
        ("turbine: nrel5mw", "turbine: nrel5", "Did you mean 'nrel5mw'"),
        ("name: example", "name: a\nname: b", "given twice"),
    ],
)
def test_mistakes_in_a_site_file_are_named(write, right, wrong, message):
    path = write("site.yaml", EXAMPLE_SITE.read_text("utf-8").replace(right, wrong))
    output = refusal("simgen", "modes", path)
    assert message in output
    assert "site.yaml" in output


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_site_file_in_any_encoding(write, encoding):
    text = EXAMPLE_SITE.read_text("utf-8").replace("\n", "\r\n").replace("e+", "e").replace("soil: {", "Soil: {")
    assert simgen.modes(write("site.yaml", text.encode(encoding))) == simgen.modes(EXAMPLE_SITE)


@pytest.mark.parametrize("soil", ["springs", "fixed"])
def test_the_soil_is_tuned_to_a_measured_frequency(tmp_path, soil):
    command("simgen", "init", site := tmp_path / "site.yaml", "--site")
    if soil == "fixed":
        site.write_text(site.read_text("utf-8").replace("\nsoil: {", "\nsoil: fixed  # {"), "utf-8")
    command("simgen", "tune", site, "--f1", 0.255, "--out", tmp_path / "tuned.yaml")
    before, after = (command("simgen", "modes", path, "--json").json() for path in (site, tmp_path / "tuned.yaml"))
    assert (after["f1"], after["tower_mass"]) == pytest.approx((0.255, before["tower_mass"]), rel=1e-4)
    assert "the soil alone gives" in refusal("simgen", "tune", site, "--f1", 1.6, "--out", tmp_path / "tuned.yaml")
