"""Emulated and gauged loads at any level."""

import numpy as np
import pandas as pd
import pytest
from conftest import EXAMPLE_SITE, ROOT, command, refusal

import simgen
import surrogate
from monopile_loads.structure.level_weights import level_weights
from monopile_loads.table.loads import STATIONS, Load
from simgen.turbine.loading import load_carried_site

BUILT = ROOT / "examples" / "data" / "built" / "site.yaml"
LEVELS = ("88", "52.5", "8", "-12", "-30", "-37")


@pytest.fixture(scope="module")
def truth(tmp_path_factory):
    folder = tmp_path_factory.mktemp("levels")
    simgen.build(out=folder, site=BUILT, cases=48, levels=LEVELS, profile=True, seed=17)
    simgen.run(folder, jobs=1)
    return simgen.read_table(folder / "table.parquet")


def test_the_stations_true_loads_give_any_levels(truth):
    site, carried = load_carried_site(BUILT)
    weights = level_weights(site, carried.top, [float(level) for level in LEVELS])
    for heading in ("fa", "ss", "d45"):
        stations = np.log(truth[[Load(place, heading, "dem").name for place in STATIONS]].to_numpy())
        ours = np.exp(stations @ weights.logarithmic.T) * weights.factor
        errors = np.abs(ours / truth[[f"dem_{heading}_at_{level}" for level in LEVELS]].to_numpy() - 1)
        assert errors.mean(axis=0)[1:].max() < 0.015
        assert errors.mean(axis=0)[0] < 0.03  # just below the top, where the rotor's own moments outweigh the mode's


def test_a_shipped_emulator_follows_the_engine_at_every_level(truth):
    scores = surrogate.validate("nrel5mw", truth, site=BUILT).to_frame()
    names = [f"dem_{way}_at_{level}" for level in LEVELS for way in ("fa", "ss")]
    assert scores.loc[names, "mape"].median() < 6
    assert scores.loc[names, "coverage"].mean() > 80
    loads = surrogate.predict("nrel5mw", truth, site=BUILT, at=LEVELS).table
    for level in LEVELS:
        least, mean, most = (loads[f"moment_fa_{statistic}_at_{level}"] for statistic in ("min", "mean", "max"))
        assert ((least <= mean) & (mean <= most)).all()
        true = loads[f"moment_fa_mean_at_{level}_true"]
        assert (mean - true).abs().mean() < 0.05 * max(true.abs().max(), truth["moment_fa_mean"].abs().mean())


def test_the_interface_as_a_level_is_the_interface_and_columns_survive_a_csv(truth, tmp_path):
    out = tmp_path / "loads.csv"
    command(
        "surrogate",
        "predict",
        "nrel5mw",
        ROOT / "examples/data/table.csv",
        "--site",
        BUILT,
        "--at",
        "16",
        "--at",
        "-27.0",
        "--out",
        out,
    )
    loads = simgen.read_table(out)
    for own, same in (("dem_fa_at_16", "dem_fa"), ("dem_ss_at_-27.0_m5_high", "dem_mudline_ss_m5_high")):
        np.testing.assert_allclose(loads[own], loads[same], rtol=1e-4)
    assert not any(name.startswith(("beam_", "dem_tower")) for name in loads)


@pytest.mark.parametrize(
    ("model", "flags", "message"),
    [
        ("nrel5mw", ["--at", 5], "--at needs --site"),
        ("nrel5mw", ["--site", BUILT, "--at", "3,5"], "Decimals take a point"),
        ("nrel5mw", ["--site", BUILT, "--at", 95], "reaches from -57 to 92.6 m"),
        ("nrel5mw", ["--site", EXAMPLE_SITE, "--at", -35], "need the soil as layers"),
        (ROOT / "tests/data/stored/1/network.emulator", ["--site", BUILT, "--at", 5], "profile: true"),
    ],
)
def test_a_level_that_cannot_be_had_is_refused(model, flags, message, tmp_path):
    table = ROOT / "examples/data/table.csv"
    assert message in refusal("surrogate", "predict", model, table, *flags, "--out", tmp_path / "loads.csv")


def test_gauges_at_one_level_correct_the_whole_structure(truth):
    gauged = truth.drop(columns=[name for name in truth if name.startswith(("dem_", "moment_"))])
    gauged = gauged.assign(**{f"dem_{way}_at_8": 1.2 * truth[f"dem_{way}_at_8"] for way in ("fa", "ss")})
    corrected = surrogate.calibrate("nrel5mw", gauged, site=BUILT).emulator
    before, after = (surrogate.predict(each, truth, site=BUILT, at=-30).table for each in ("nrel5mw", corrected))
    for name in ("dem_fa", "dem_mudline_ss_m5", "dem_d45_at_-30"):
        assert (after[name] / before[name]).median() == pytest.approx(1.2, abs=0.05)


def test_ingest_takes_rings_and_moments_at_any_level(write):
    time = np.arange(6000) / 10
    strain = 100 * np.sin(2 * np.pi * 0.25 * time)
    gauges = {f"g{heading}": strain * np.cos(np.radians(heading)) for heading in (0, 120, 240)}
    rows = pd.DataFrame({"t": pd.Timestamp("2024") + pd.to_timedelta(time, "s"), "yaw": 0, "m": strain} | gauges)
    ring = ", ".join(f"{{column: {name}, unit: microstrain, heading: {name[1:]}}}" for name in gauges)
    text = f"""time: {{column: t, zone: UTC}}
columns: {{yaw: {{column: yaw, unit: deg}}, moment_fa_at_40: {{column: m, unit: MN*m}}}}
strain: {{level: -31.5, diameter: 7, thickness: 0.08, gauges: [{ring}]}}"""
    row = surrogate.ingest(write("ring.csv", rows.to_csv(index=False)), write("map.yaml", text)).table.iloc[0]
    modulus = 2.1e11 * np.pi / 4 * (3.5**4 - 3.42**4) / 3.42
    assert row["moment_fa_max_at_-31.5"] == pytest.approx(100e-6 * modulus / 1000, rel=1e-3)
    assert row["dem_fa_at_40"] == pytest.approx(2e5 * (150 / 600) ** (1 / 3.5), rel=0.01)
    assert row["dem_d45_at_-31.5"] == pytest.approx(row["dem_fa_at_-31.5"] / np.sqrt(2), rel=1e-3)
