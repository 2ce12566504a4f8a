"""Spreading, swell and diffraction against closed forms, and the sea that SeaState makes of our decks."""

import io

import numpy as np
import pytest
from conftest import EXAMPLE_SITE, needs_openfast
from scipy import integrate, signal, special

from monopile_loads.errors import InputError
from simgen.engines.builtin.dynamics import rotor_dynamics
from simgen.engines.builtin.support import build_support
from simgen.engines.builtin.wave_loads import WET, wave_loading, wet_pile
from simgen.engines.builtin.waves import Sea, buoy_reading, synthesise_sea, velocity_profile, wave_heading, wave_number
from simgen.engines.openfast.deck import OUTPUT_FILE
from simgen.engines.openfast.engine import OpenFastEngine, scratch_deck
from simgen.engines.openfast.outputs import read_output
from simgen.engines.openfast.sea import sea_files, sea_settings
from simgen.study.case import Case
from simgen.study.settings import load_study
from simgen.turbine.loading import load_site

CASE = Case("a", "s", "idling", 12.0, 0.1, 0.1, 2.0, 6.0, 0.0, 0.0, 1, 1)
CROSSED = CASE._replace(wave_misalignment=20.0, wave_spreading=2.0, swell_hs=1.5, swell_tp=14.0, swell_misalignment=-70)
DURATION, DIAMETER, DEPTH = 720, 8.0, 27.0


@pytest.fixture(scope="module")
def support():
    site, turbine = load_site(EXAMPLE_SITE)
    uniform = [segment.model_copy(update={"diameter": (DIAMETER, DIAMETER)}) for segment in site.monopile]
    return build_support(site.model_copy(update={"monopile": uniform}), turbine, rotor_dynamics(turbine).rigid_mass)


@pytest.fixture(scope="module")
def study():
    plain = load_study(None)[0]
    return plain.model_copy(update={"simulation": plain.simulation.model_copy(update={"diffraction": True})})


def loading(support, case, *arguments):
    return wave_loading(support.site, wet_pile(support, case), case, *arguments)


def seas(case, count):
    return [synthesise_sea(case._replace(wave_seed=seed), DURATION) for seed in range(count)]


@pytest.mark.parametrize(("spreading", "heading"), [(0.5, 0.0), (1.0, 0.0), (4.0, 0.0), (15.0, 0.0), (2.0, 60.0)])
def test_spreading_splits_the_variance_by_its_closed_form(support, spreading, heading):
    case = CASE._replace(wave_spreading=spreading, wave_misalignment=heading)
    loads = [loading(support, case, sea, False, 2) for sea in seas(case, 60)]
    moment = np.mean(
        [load.section_moments[[1, len(load.section_moments) // 2 + 1]].var(axis=1) for load in loads], axis=0
    )
    flow = np.mean([load.velocity[[WET - 1, -1]].var(axis=1) for load in loads], axis=0)
    across = 0.5 - 0.5 * spreading / (spreading + 1) * np.cos(np.radians(2 * heading))
    assert [moment[1] / moment.sum(), flow[1] / flow.sum()] == pytest.approx([across] * 2, rel=0.04)


def test_spreading_leaves_the_elevation_alone():
    spread = synthesise_sea(CASE._replace(wave_spreading=2.0), DURATION)
    np.testing.assert_array_equal(spread.amplitude, synthesise_sea(CASE, DURATION).amplitude)


def test_a_narrow_resonance_gets_a_fair_share_of_every_heading():
    """Given the headings the response is Gaussian, so its mean damage at m = 4 goes with its variance squared."""
    spread = seas(CASE._replace(wave_spreading=2.0), 200)
    ratio = spread[0].omega / (2 * np.pi * 0.2)
    gain = 1 / ((1 - ratio**2) ** 2 + (2 * 0.01 * ratio) ** 2)
    across = np.array([np.average(np.sin(np.radians(sea.deviation)) ** 2, weights=gain) for sea in spread])
    assert np.mean((6 * across) ** 2) ** 0.25 == pytest.approx(1, abs=0.015)


def test_crossed_seas_add_their_variances(support):
    def covariance(case):
        loads = (loading(support, case, sea, True, 2) for sea in seas(case, 150))
        return np.mean([np.cov(load.velocity[[WET - 1, -1]]) for load in loads], axis=0)

    swell = CASE._replace(hs=1.5, tp=14.0, wave_misalignment=-70.0)
    apart = covariance(CROSSED._replace(swell_hs=0.0)) + covariance(swell)
    np.testing.assert_allclose(covariance(CROSSED), apart, atol=0.02 * apart.max())


def test_swell_alone_is_a_long_crested_sea_that_turns_with_the_wind(support):
    cases = CROSSED._replace(hs=0.0, yaw_error=15.0), CASE._replace(hs=1.5, tp=14.0, wave_misalignment=-55.0)
    swell, plain = (loading(support, case, synthesise_sea(case, DURATION), False, 2) for case in cases)
    np.testing.assert_allclose(swell.velocity, plain.velocity, atol=1e-6)
    with pytest.raises(InputError, match="no swell_tp"):
        synthesise_sea(CROSSED._replace(swell_tp=None), DURATION)


def test_a_buoy_reads_both_seas_as_one():
    assert buoy_reading(CASE._replace(wave_spreading=2.0, wave_misalignment=30.0)) == (2.0, 6.0, 30.0)
    crossed, reading = seas(CROSSED, 300), buoy_reading(CROSSED)
    elevation = np.array([sea.response(np.ones(1), 2)[:-1] for sea in crossed])
    frequency, density = signal.welch(elevation, 2, nperseg=360)
    resultant = sum(np.abs(sea.amplitude) ** 2 @ np.exp(1j * np.radians(20 + sea.deviation)) for sea in crossed)
    assert reading.hs == pytest.approx(4 * elevation.std(), rel=0.01)
    assert reading.tp == pytest.approx(1 / frequency[density.mean(axis=0).argmax()], rel=0.04)
    assert reading.wave_misalignment == pytest.approx(np.angle(resultant, deg=True), abs=1.5)
    assert buoy_reading(CROSSED._replace(swell_hs=2.5)).tp == pytest.approx(14, rel=0.01)


@pytest.mark.parametrize("period", [20.0, 8.0, 5.0, 4.0, 3.0, 2.5])
def test_diffraction_gives_the_integral_of_maccamy_and_fuchss_pressure(support, period):
    sea = Sea(np.zeros(367, complex), DURATION)
    sea.amplitude[round(DURATION / period)] = 1.0
    ours = np.sqrt(2) * loading(support, CASE, sea, True, 2).section_moments[1, :-1].std()

    # The incident wave, and the scattered one that lets no water through the wall, summed round the pile.
    k, radius = wave_number(np.array([2 * np.pi / period]), DEPTH)[0], DIAMETER / 2
    order, angle = np.arange(-20, 21)[:, None], np.linspace(0, 2 * np.pi, 64, endpoint=False)
    scattered = -special.jvp(order, k * radius) / special.h1vp(order, k * radius) * special.hankel1(order, k * radius)
    head = np.exp(1j * k * radius * np.cos(angle)) + (1j**order * scattered * np.exp(1j * order * angle)).sum(axis=0)
    at_surface = 1025 * 9.81 * abs(np.mean(head * np.cos(angle))) * 2 * np.pi * radius
    lever = integrate.quad(lambda height: height * np.cosh(k * height) / np.cosh(k * DEPTH), 0, DEPTH)[0]
    assert ours == pytest.approx(at_surface * lever, rel=0.001)


@pytest.mark.parametrize(
    ("misalignment", "yaw_error", "heading"),
    [(270, 0, -90), (-180, 0, 180), (170, 25, -165), (33.3, 0, 33.3), (180, 1e-6, 180)],
)
def test_headings_are_folded_for_seastate(study, support, misalignment, yaw_error, heading):
    case = CASE._replace(wave_misalignment=misalignment, yaw_error=yaw_error)
    settings = sea_settings(study, support.site, case)
    assert (settings["WaveDir"], "WaveMod" in settings, sea_files(study, case)) == (heading, False, {})
    listed = np.loadtxt(io.StringIO(sea_files(study, case._replace(wave_spreading=1.0))["waves.dat"]), skiprows=1)[:, 2]
    assert np.abs(listed).max() <= 180
    assert np.exp(1j * np.radians(listed - heading)).mean() == pytest.approx(8 / (3 * np.pi), abs=0.01)


@needs_openfast
@pytest.mark.parametrize("case", [CROSSED._replace(wave_misalignment=170.0), CASE._replace(hs=0.0)])
def test_seastate_makes_the_same_sea_with_diffraction_on(study, case):
    site, turbine = load_site(EXAMPLE_SITE)
    engine = OpenFastEngine(study, turbine)
    deck = engine.deck(site, case)
    deck["Fst"] |= {"TStart": 0.0, "TMax": 30.0, "DT": 0.2, "DT_Out": 0.2, "ModCoupling": 1}
    deck["Fst"] |= dict.fromkeys(("CompInflow", "CompAero", "CompServo", "CompHydro", "CompSub"), 0)
    deck["ElastoDyn"] |= {key: False for key in deck["ElastoDyn"] if "DOF" in key}
    deck["SeaState"] |= {"NWaveKin": 1, "WaveKinzi": [-3.0]}
    deck["outlist"]["SeaState"] |= {"FVel1xi": True, "FVel1yi": True}
    with scratch_deck(deck) as folder:
        engine.run_openfast(folder)
        output = read_output(folder / OUTPUT_FILE)
    sea = synthesise_sea(case, DURATION)
    heading = np.radians(wave_heading(case) + sea.deviation)
    speed = velocity_profile(sea.omega, wave_number(sea.omega, DEPTH), np.array([3.0]), DEPTH)[0]
    for name, transfer in {
        "Wave1Elev": 1,
        "FVel1xi": speed * np.cos(heading),
        "FVel1yi": speed * np.sin(heading),
    }.items():
        theirs = output.values[:, output.names.index(name)]
        np.testing.assert_allclose(sea.response(transfer, 5)[: len(theirs)], theirs, atol=0.002)
