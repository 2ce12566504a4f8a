"""The product's physics against OpenFAST runs of our own sites, which make_openfast_fixtures.py stored."""

import numpy as np
import pandas as pd
import pytest
import rainflow
import yaml
from conftest import ROOT, command
from openfast_io.FAST_output_reader import load_binary_output

import simgen
import surrogate
from monopile_loads.signals.statistics import displacement
from simgen.engines.openfast.outputs import read_output, read_window
from surrogate.life.sectors import HEADINGS, sector_squares

FOLDER = ROOT / "tests/data/openfast"
TURBINES = ["nrel5mw", "iea15mw"]
OUTPUTS = sorted(FOLDER.glob("*/*.outb"))
each_output = pytest.mark.parametrize("path", OUTPUTS, ids=lambda path: path.stem)


def dem(moment):
    ranges, counts = np.transpose(rainflow.count_cycles(moment))
    return (counts @ ranges**3.5 / 600) ** (1 / 3.5)


@pytest.fixture(scope="module")
def tables(tmp_path_factory):
    out, found = tmp_path_factory.mktemp("posted") / "table.parquet", {}
    for turbine in TURBINES:
        own = FOLDER / turbine
        flags = ("--site", own / "site.yaml", "--conditions", own / "cases.csv", "--out", out)
        command("simgen", "post", *sorted(own.glob("*.outb")), *flags)
        found[turbine] = simgen.read_table(out).set_index("case")
    return found


@pytest.mark.parametrize("turbine", TURBINES)
def test_the_beam_model_has_the_free_decays_first_mode(turbine):
    found = simgen.modes(FOLDER / turbine / "site.yaml")
    decay = yaml.safe_load((FOLDER / turbine / "free_decay.yaml").read_text())
    for name, tolerance in {"f1": 0.01, "alpha_lat": 0.03, "zeta1": 0.02}.items():
        assert found[name] == pytest.approx(decay[name], rel=tolerance)


@each_output
def test_a_row_is_that_of_openfast_io_numpy_and_the_rainflow_package(tables, path):
    values, about, _ = load_binary_output(path)
    np.testing.assert_allclose(read_output(path).values, values, rtol=1e-12)
    channels = pd.DataFrame(values, columns=about["attribute_names"])
    expected = {
        "dem_fa": dem(channels["TwrBsMyt"]),
        "dem_ss": dem(channels["TwrBsMxt"]),
        "dem_mudline_fa": dem(channels["-ReactMYss"] / 1000),
        "dem_mudline_ss": dem(channels["-ReactMXss"] / 1000),
        "wind_speed_mean": np.hypot(channels["Wind1VelX"], channels["Wind1VelY"]).mean(),
        "power_max": channels["GenPwr"].max(),
        "pitch_min": channels["BldPitch1"].min(),
        "rotor_speed_std": channels["RotSpeed"].std(ddof=0),
        "acc_fa_std": channels["YawBrTAxp"].std(ddof=0),
        "acc_ss_std": channels["YawBrTAyp"].std(ddof=0),
    }
    row = tables[path.parent.name].loc[path.stem]
    assert row[list(expected)].to_dict() == pytest.approx(expected, rel=2e-3, abs=1e-6)


@pytest.mark.parametrize("with_site", [True, False])
@pytest.mark.parametrize("load", ["dem_fa", "dem_ss"])
def test_the_shipped_emulators_hold(tables, load, with_site):
    predicted = pd.concat(
        surrogate.predict(name, rows, site=FOLDER / name / "site.yaml" if with_site else None).table
        for name, rows in tables.items()
    )
    errors = predicted[load] / predicted[f"{load}_true"] - 1
    assert len(errors) == 4
    assert 100 * errors.abs().mean() <= 5.3


@each_output
@pytest.mark.parametrize("way", ["fa", "ss"])
def test_double_integration_recovers_the_tower_tops_displacement(path, way):
    run = read_window(path)
    true = run[f"displacement_{way}"][:6000]
    # The line through both ends is taken out, or their jump would leak into the band.
    spectrum = np.fft.rfft(true - np.linspace(true[0], true[-1], 6000)) * (np.fft.rfftfreq(6000, 0.1) >= 0.1)
    assert displacement(run[f"acc_{way}"][:6000], 10).std() == pytest.approx(np.fft.irfft(spectrum).std(), rel=0.02)


def test_the_sector_rule_against_counting_the_turned_moments():
    """Waves come from both sides in these runs, and the rotor faces every way in turn, as the rule assumes."""
    runs = [read_window(path) for path in OUTPUTS if path.parent.name == "nrel5mw"]
    counted = [
        dem(run["moment_fa"] * np.cos(a) + run["moment_ss"] * np.sin(a)) for run in runs for a in np.radians(HEADINGS)
    ]
    loads = (np.array([dem(run[name]) for run in runs]) for name in ("moment_fa", "moment_ss"))
    ruled = sum(sector_squares(*loads, np.zeros(len(runs)))) ** 1.75
    assert (ruled.mean() / np.mean(np.power(counted, 3.5))) ** (1 / 3.5) == pytest.approx(1, abs=0.05)
