import json
import shutil

import numpy as np
import pandas as pd
import pytest
from conftest import EXAMPLE_SITE, ROOT, command, refusal
from hypothesis import given
from hypothesis import strategies as st

import simgen
from monopile_loads.errors import InputError, gathered_warnings
from simgen.running.capabilities import check_capabilities, within_capabilities
from simgen.running.folder import load_plan
from simgen.running.journal import Journal, Result
from simgen.study.case import FEATURES
from simgen.study.feature_sampling import emphasised
from simgen.study.sampling import sample_cases, sample_structures
from simgen.study.settings import load_study, new_study
from simgen.turbine.model import Controller

STRUCTURES = pd.DataFrame({"structure": ["a", "b"], "hub_height": 90.0, "mudline_level": -30.0, "f1": [0.17, 0.3]})
BASIC = {"wind_speed": 12, "turbulence_intensity": 0.1, "shear_exponent": 0.1, "hs": 2, "tp": 6}


def sampled(count, **flags):
    study, turbine = new_study(cases=count, **flags)
    return sample_cases(study, STRUCTURES, turbine)


@pytest.fixture(scope="module")
def cases():
    return sampled(65_536)


def build(folder, rows):
    return simgen.build(out=folder, site=EXAMPLE_SITE, conditions=pd.DataFrame([BASIC | row for row in rows]))


def test_events_are_drawn_more_often_than_they_occur_and_the_weights_undo_it(cases):
    running, stops = cases["state"] != "idling", cases["stop_time"].notna()
    for event, among, true_share, drawn_share in (
        (cases["state"] == "curtailed", running, 0.06, 0.12),
        (stops, running, 0.01, 0.08),
        (cases["start_time"].notna(), running, 0.01, 0.04),
        (cases["stop_rate"] >= 5, stops, 0.05, 0.3),
        (cases["yaw_error"].abs() > 15, ~running, 0.05 * 11 / 12, 0.25 * 11 / 12),
        (cases["wake_distance"].notna(), running, 0.35, 0.35),
    ):
        assert event[among].mean() == pytest.approx(drawn_share, rel=0.08)
        assert np.average(event[among], weights=cases["weight"][among]) == pytest.approx(true_share, rel=0.08)
    assert np.average(running, weights=cases["weight"]) == pytest.approx(running.mean(), abs=0.005)


@given(st.lists(st.tuples(st.floats(0.01, 0.3), st.none() | st.floats(0.01, 0.3)), min_size=1, max_size=3))
def test_any_emphasis_keeps_the_true_shares(pairs):
    shares, wanted = zip(*pairs, strict=True)
    outcome, weight = emphasised((np.arange(20_000) + 0.5) / 20_000, shares, wanted)
    assert np.bincount(outcome, weight) / 20_000 == pytest.approx([*shares, 1 - sum(shares)], rel=0.01)


def test_each_feature_goes_only_where_it_can_occur(cases):
    assert set(FEATURES) - set(cases) == {"speed_limit"}  # which only storm control and `slowed_share` give
    idling = cases[cases["state"] == "idling"]
    assert idling[["power_limit", "stop_time", "start_time", "tower_damper"]].isna().all(axis=None)
    assert cases["wake_distance"][~cases["wind_speed"].between(3, 25)].isna().all()
    # At 0.17 Hz, 3P meets f1 at the rotor's lowest speed, so no zone fits.
    assert cases.groupby("structure")["exclusion_speed"].max().fillna(0).to_dict() == {"a": 0, "b": pytest.approx(6)}


def test_features_leave_the_climate_and_the_seeds_alone_and_a_longer_study_begins_with_the_shorter(cases):
    short, plain = sampled(500), sampled(500, plain=True)
    pd.testing.assert_frame_equal(short, cases.head(500))
    pd.testing.assert_frame_equal(*(each[["wind_speed", "tp", "wind_seed"]] for each in (short, plain)))
    assert np.hypot(short["hs"], short["swell_hs"].fillna(0)).to_numpy() == pytest.approx(plain["hs"].to_numpy())


def test_one_setting_gives_the_design_of_a_stored_study(tmp_path):
    simgen.init(path := tmp_path / "study.yaml")
    assert load_study(path)[0].simulation.diffraction
    path.write_text(path.read_text("utf-8").replace("plain: false", "plain: true"), "utf-8")
    for name, study in {"plain": path, "stored": ROOT / "tests/data/stored/1/study.yaml"}.items():
        simgen.build(study, out=tmp_path / name, structures=3, cases=6)
    plain, stored, released = map(
        load_plan, (tmp_path / "plain", tmp_path / "stored", ROOT / "tests/data/stored/1/run")
    )
    assert plain.fingerprint == stored.fingerprint == released.fingerprint
    assert plain.keys.tolist() == stored.keys.tolist()
    pd.testing.assert_frame_equal(plain.cases, released.cases)


def test_some_structures_have_a_mass_dampers_damping():
    zeta1 = sample_structures(*new_study(structures=20)).table["zeta1"]
    assert 0 < (zeta1 > 0.025).sum() < 10
    assert zeta1.max() < 0.0601


def test_the_columns_decide_the_state_and_each_changes_the_cases_key(tmp_path):
    rows = [
        ({"state": "production", "power_limit": 0.5}, "curtailed"),
        ({"state": "curtailed", "power_limit": 0.5, "stop_time": 0}, "transient"),
        ({"state": "idling", "start_time": 100}, "transient"),
        ({"state": "idling", "stop_time": 100}, "idling"),
        ({"state": "transient"}, "production"),
        ({"state": "production", "yaw_error": 0, "power_limit": 1}, "production"),
        ({"state": "production", "yaw_error": 8}, "production"),
        ({"state": "production", "wave_spreading": 8}, "production"),
    ]
    with gathered_warnings() as warnings:
        planned = build(tmp_path, [row | {"wind_seed": 1, "wave_seed": 1} for row, _ in rows])
    assert planned.to_frame()["state"].tolist() == [state for _, state in rows]
    assert ["c000004" in warnings[0], "c000003" in warnings[1]] == [True, True]
    plan = load_plan(tmp_path)
    assert plan.keys[4] == plan.keys[5]
    assert len(set(plan.keys)) == len(rows) - 1
    assert (plan.case_list()[1].stop_time, plan.case_list()[0].stop_time) == (0, None)


@pytest.mark.parametrize(
    ("columns", "values", "message"),
    [
        ("power_limit", "60", "line 2, column 'power_limit' has 60"),
        ("swell_hs", "1", "needs a swell_tp"),
        ("swell_hs,swell_tp", "12,2", "breaks"),
        ("start_time,stop_time", "300,200", "not after start_time"),
        ("exclusion_speed", "6", "needs an exclusion_band"),
        ("wake_offset", "0.5", "needs a wake_distance"),
        ("wake_distance", "750", "rotor diameters, not m"),
    ],
)
def test_features_that_cannot_be_simulated_are_named(write, tmp_path, columns, values, message):
    given = write("given.csv", f"wind_speed,turbulence_intensity,hs,tp,{columns}\n9,0.1,1,6,{values}\n")
    assert message in refusal("simgen", "build", "--out", tmp_path / "run", "--conditions", given)


def test_what_another_controller_cannot_do_is_not_sampled_and_is_refused_where_given():
    study, turbine = new_study(cases=500)
    foreign = turbine.model_copy(update={"controller": Controller(input_text="its own")})
    with gathered_warnings() as warnings:
        drawn = sample_cases(within_capabilities(study, foreign), STRUCTURES, foreign)
    assert len(warnings) == 6
    assert set(drawn["state"]) == {"production", "idling"}
    check_capabilities(drawn, foreign, "given.csv")
    for feature in ("stop_time", "wake_distance"):
        with pytest.raises(InputError, match=f"given.csv.*{feature}"):
            check_capabilities(drawn.assign(**{feature: 5.0}), foreign, "given.csv")


def test_the_table_has_the_states_the_wakes_and_the_whole_sea(tmp_path):
    build(tmp_path, [{"swell_hs": 1.5, "swell_tp": 13, "stop_time": 200}, {"wake_distance": 6, "power_limit": 0.4}])
    table = simgen.read_table(simgen.run(tmp_path, jobs=1).table)
    assert table["state"].tolist() == ["transient", "curtailed"]
    assert table["waked"].tolist() == [0, 1]
    assert table["hs"].tolist() == pytest.approx([2.5, 2])
    assert table["power_min"][0] == 0
    assert table["power_mean"][1] == pytest.approx(2000, rel=0.03)


def test_a_run_that_an_earlier_release_began_keeps_its_rows_beside_wider_ones(tmp_path):
    folder = shutil.copytree(ROOT / "tests/data/stored/1/run", tmp_path / "run")
    before, plan = simgen.read_table(folder / "table.parquet"), load_plan(folder)
    (journal,) = (folder / "results").iterdir()
    engine = json.loads(journal.read_text().split("header\t")[1].splitlines()[0])["engine"]
    Journal(folder, plan, engine).append([Result("c000005", 1.0, {"dem_d45": 7.0, "dem_fa": 8.0})])
    command("simgen", "run", folder)
    after = simgen.read_table(folder / "table.parquet")
    assert after["dem_fa"].tolist() == [*before["dem_fa"][:5], 8]
    assert after["dem_d45"].fillna(0).tolist() == [0] * 5 + [7]
