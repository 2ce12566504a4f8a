import shutil

import numpy as np
import pandas as pd
import pytest
import yaml
from conftest import ROOT, SHARED, command, needs_shared, refusal

import simgen
import surrogate
from monopile_loads.signals.rainflow import count_cycles, equivalent_ranges
from monopile_loads.structure.beam import build_beam
from monopile_loads.structure.cuts import cuts_of
from monopile_loads.table.columns import LOADS
from scripts.verification.check_vibration import as_measured
from simgen.running.series import kept_series
from surrogate.campaign.sites import Design
from surrogate.vibration.response import FORCE, Places, beam_response

SITE, AXES = ROOT / "examples/data/built/site.yaml", ["dem_fa", "dem_ss"]


@pytest.fixture(scope="module")
def campaign(tmp_path_factory):
    """An hour in the built-in engine, through real sensors."""
    folder = tmp_path_factory.mktemp("raw")
    wind = np.array([6, 8, 10, 12, 15, 18])
    conditions = {
        "wind_speed": wind,
        "turbulence_intensity": 0.14,
        "hs": 0.14 * wind,
        "tp": 4 + wind / 4,
        "wave_misalignment": 35,
    }
    simgen.build(out=folder / "run", site=SITE, conditions=pd.DataFrame(conditions), seed=3)
    simgen.run(folder / "run", keep_series=True, jobs=1)
    as_measured(folder / "run", folder / "raw.parquet")
    return folder


@pytest.fixture
def changed(campaign, tmp_path):
    def run(change=lambda rows: rows, entries=None, **options):
        change(pd.read_parquet(campaign / "raw.parquet")).to_parquet(tmp_path / "raw.parquet")
        column_map = yaml.safe_load((campaign / "map_raw.yaml").read_text())
        (tmp_path / "map.yaml").write_text(
            yaml.safe_dump(
                column_map | {"columns": entries(column_map["columns"]) if entries else column_map["columns"]}
            )
        )
        return surrogate.reconstruct(tmp_path / "raw.parquet", SITE, column_map=tmp_path / "map.yaml", **options)

    return run


def mape(table, true, names=LOADS):
    return (100 * (table[list(names)] / true[list(names)].to_numpy() - 1)).abs().mean(skipna=False).to_numpy()


def test_a_steady_force_bends_by_its_lever_and_a_little_more():
    design = Design.read(SITE, None)
    site, places = design.site, Places([design.site.top_level], cuts_of(design.site, ["", "mudline"]), 2.4)
    response = beam_response(site, build_beam(site, design.carried.top), "fa", places, np.array([1e-4]), 0.01)
    levers = site.top_level + 2.4 - np.array([site.interface_level, site.mudline_level])
    swayed = -response.acceleration[0, FORCE, 0].real / (2 * np.pi * 1e-4) ** 2
    added = response.moment[:, FORCE, 0].real - levers
    assert (added > 9.81 * design.carried.top.mass * swayed * 0.7).all()
    assert (added < 0.06 * levers).all()


@needs_shared
@pytest.mark.parametrize(
    "site",
    [
        "oc3",
        pytest.param("iea15", marks=pytest.mark.xfail(strict=True, reason="side-side, the mudline has 10.04 %")),
        pytest.param("shoal3", marks=pytest.mark.xfail(strict=True, reason="fore-aft, the interface has 6.1 %")),
    ],
)
def test_openfast_outputs_from_the_tower_top_and_the_scada_alone(site):
    folder = SHARED / "reference" / site
    found, true = (
        surrogate.reconstruct(folder / "outputs/*.outb", folder / "site.yaml"),
        simgen.read_table(folder / "table.csv"),
    )
    assert found.table["case"].tolist() == true["case"].tolist()
    assert ["so stiff a foundation" in each for each in found.warnings] == [True] * (site == "iea15")
    assert (mape(found.table, true) <= [6, 6, 10, 10]).all()


def test_real_sensors_give_the_loads_their_signs_and_their_course(campaign, changed, tmp_path):
    found = changed(keep_series=tmp_path / "series.parquet", keep_cycles=tmp_path / "cycles.parquet", at=[-32])
    true, series = simgen.read_table(campaign / "run/table.parquet"), pd.read_parquet(tmp_path / "series.parquet")
    assert found.warnings == []
    assert (mape(found.table, true) <= [6, 6, 15, 10]).all()  # the noise hides part of the waves' load
    assert (mape(found.table, true, ["dem_d45", "dem_d135", "moment_fa_mean"]) < 6).all()
    assert mape(found.table, true, ["moment_ss_mean"]) < 20  # the rotor's torque alone
    for name in LOADS.values():
        simulated = np.concatenate([own[name][:6000] for _, own in kept_series(campaign / "run")])
        assert np.corrcoef(series[name], simulated)[0, 1] > 0.9
    first = equivalent_ranges(count_cycles(series["moment_fa_at_-32"][:6000].to_numpy()), [3.5], 600)
    assert first == pytest.approx([found.table["dem_fa_at_-32"][0]], rel=1e-4)
    weld = surrogate.Weld(diameter=6, thickness=0.039, curve="D-air")
    assert surrogate.lifetime(tmp_path / "cycles.parquet", weld).to_dict()["rows"] == 6


def test_validate_and_assess_take_the_table_as_they_take_gauges(campaign, tmp_path):
    files = (campaign / "raw.parquet", "--map", campaign / "map_raw.yaml", "--site", SITE)
    command(
        "surrogate", "reconstruct", *files, "--out", table := tmp_path / "rows.csv", "--report", tmp_path / "page.html"
    )
    assert surrogate.validate("nrel5mw-field", table).to_frame()["mape"]["dem_fa"] < 12
    shutil.copytree(SITE.parent, tmp_path, dirs_exist_ok=True)
    (tmp_path / "turbines.csv").write_text("structure,site,commissioned\nA,site.yaml,2020-01-01\n")
    (tmp_path / "assessment.yaml").write_text("scada: rows.csv\nturbines: turbines.csv\nemulator: none\n")
    lives = surrogate.assess(tmp_path / "assessment.yaml")
    assert lives.to_frame()["slow_share"].gt(0).all()
    assert not lives.to_dict()["checked_by_gauges"]
    assert "reconstructed from accelerometers" in lives.to_dict()["gauge_check"]


def test_the_tilt_serves_without_scada_and_any_rate_gives_the_same(campaign, changed):
    true = simgen.read_table(campaign / "run/table.parquet")
    tilted = changed(entries=lambda own: {name: own[name] for name in ("acc_fa", "acc_ss")}, thrust="tilt").table
    assert (mape(tilted, true, AXES) < 12).all()
    assert "moment_fa_mean" not in tilted
    assert (mape(changed(lambda rows: rows[::2]).table, changed().table, AXES) < 2).all()


def in_window(rows, number, first=0, last=6000):
    return (rows.index >= 6000 * number + first) & (rows.index < 6000 * number + last)


def test_gaps_dead_and_clipped_sensors_are_flagged(changed):
    def faulty(rows):
        rows.loc[in_window(rows, 0, 100, 130), ["acc_fa", "acc_ss"]] = np.nan
        rows.loc[in_window(rows, 1, 1000, 1600), "power"] = np.nan
        rows.loc[in_window(rows, 2), "acc_ss"] = 0.1
        own = rows["acc_fa"][in_window(rows, 3)]
        rows.loc[own.index, "acc_fa"] = own.clip(upper=own.quantile(0.97))
        rows.loc[in_window(rows, 4), "acc_ss"] += np.random.default_rng(0).normal(0, 0.3, 6000)
        return rows

    found = changed(faulty)
    for flags, flag in zip(
        found.table["flags"], ["acceleration_gap", "scada_gap", "dead", "clipped", "noisy"], strict=False
    ):
        assert flag in flags
        assert any(f"flagged {flag}" in warning for warning in found.warnings)
    assert found.table[AXES].notna().sum(axis=1).tolist() == [0, 0, 1, 2, 2, 2]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda rows: rows.assign(acc_fa=np.roll(rows["acc_fa"], 200)), "+20 s from the SCADA's"),
        (lambda rows: rows.assign(acc_fa=rows["acc_fa"] / 9.81), "Check its unit"),
        (lambda rows: rows.assign(acc_fa=-rows["acc_fa"]), "points upwind"),
        (lambda rows: rows.assign(power=rows["power"] / 1000), "seems to be in MW"),
    ],
)
def test_what_the_accelerometer_and_the_scada_disagree_on_is_named(changed, change, words):
    try:
        messages = changed(change).warnings
    except surrogate.InputError as error:
        messages = [str(error)]
    assert any(words in message for message in messages), messages


def test_mistakes_are_named(campaign, changed, tmp_path):
    with pytest.raises(surrogate.InputError, match="standard deviation of"):
        changed(lambda rows: rows.assign(acc_fa=1000 * rows["acc_fa"]))
    with pytest.raises(surrogate.InputError, match="Without SCADA, try"):
        changed(entries=lambda own: {name: own[name] for name in ("acc_fa", "acc_ss")})
    flags = ("--site", SITE, "--out", tmp_path / "rows.csv")
    assert "--map" in refusal("surrogate", "reconstruct", campaign / "raw.parquet", *flags)
    assert "is not on built" in refusal("surrogate", "reconstruct", campaign / "run", *flags, "--at", 200)
    assert "feel no tilt" in refusal("surrogate", "reconstruct", campaign / "run", *flags, "--thrust", "tilt")
