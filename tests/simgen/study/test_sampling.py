import numpy as np
import pandas as pd
import pytest
from conftest import EXAMPLE_SITE, SHARED, command, needs_shared, refusal
from scipy import stats

from simgen.running.folder import load_plan
from simgen.study.sampling import sample_cases
from simgen.study.settings import load_study, new_study

STRUCTURES = pd.DataFrame(
    {"structure": ["a", "b", "c", "d"], "f1": 0.25, "hub_height": 90.0, "mudline_level": [-15.0, -20, -30, -36]}
)


def cases_of(write, text="", count=8192):
    return sample_cases(load_study(write("study.yaml", f"cases: {count}\n{text}"))[0], STRUCTURES)


def test_states_follow_the_climate(write):
    cases = cases_of(write)
    assert stats.kstest(cases["wind_speed"], stats.weibull_min(2.22, scale=12.11).cdf).statistic < 0.006
    operable = cases["wind_speed"].between(3, 25)
    assert (cases["state"][~operable] == "idling").all()
    assert (cases["state"][operable] == "idling").mean() == pytest.approx(0.08, abs=0.005)
    assert (2 * np.pi * cases["hs"] / (9.81 * cases["tp"] ** 2)).max() <= 1 / 15 + 1e-9
    depth = cases["water_level"] - cases["structure"].map(STRUCTURES.set_index("structure")["mudline_level"])
    assert (1.86 * cases["hs"] / depth).max() <= 0.78 + 1e-9
    # No structure is tied to a part of the wind's range, as Sobol's bits would have it.
    assert cases.groupby("structure")["wind_speed"].mean().std() < 0.3


def test_a_factor_of_one_gives_class_c(write):
    cases = cases_of(write, "climate: {turbulence_factor: 1}", 64)
    assert (cases["turbulence_intensity"] * cases["wind_speed"]).to_numpy() == pytest.approx(
        0.12 * (0.75 * cases["wind_speed"].to_numpy() + 5.6)
    )


def test_weights_undo_the_emphasis(write):
    plain, favoured = cases_of(write), cases_of(write, "emphasis: {even_wind_share: 0.4, idling_share: 0.4}")
    for value in (lambda cases: cases["wind_speed"] ** 2, lambda cases: cases["state"] == "idling"):
        assert value(favoured).mean() > 1.2 * value(plain).mean()
        assert np.average(value(favoured), weights=favoured["weight"]) == pytest.approx(value(plain).mean(), rel=0.02)


def test_a_longer_study_begins_with_the_shorter_one(write):
    pd.testing.assert_frame_equal(cases_of(write, count=301).iloc[:50], cases_of(write, count=50))


@needs_shared
def test_the_default_seas_cover_the_hindcast(write):
    hindcast = pd.read_csv(SHARED / "data/coastdat2/coastDat2_oneyear.csv", sep=";").set_axis(
        ["time", "wind_speed", "hs", "tz"], axis=1
    )
    ours, theirs = (
        frame.groupby(pd.cut(frame["wind_speed"], [3, 7, 11, 15, 20]))["hs"] for frame in (cases_of(write), hindcast)
    )
    assert ours.median().to_numpy() == pytest.approx(theirs.median().to_numpy(), rel=0.12)
    assert (ours.std() > theirs.std()).all()


@pytest.mark.parametrize("turbine", ["nrel5mw", "iea15mw"])
def test_init_states_every_setting_of_a_new_study(tmp_path, turbine):
    path = tmp_path / "study.yaml"
    command("simgen", "init", path, "--turbine", turbine)
    study = load_study(path)[0]
    assert study == new_study(turbine=turbine)[0]
    for key, value in study.model_dump().items():
        assert all(f"{name}:" in path.read_text("utf-8") for name in [key, *(value if isinstance(value, dict) else ())])
    assert "exists" in refusal("simgen", "init", path)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("casses: 3", "line 1: unknown key 'casses'. Did you mean 'cases'?"),
        ("ranges:\n  zeta1: [0.6, 2.5]", "line 2, ranges.zeta1: 0.6 is outside"),
        ("ranges: {mudline_level: [15, 36]}", "so negative"),
        ("ranges: {f1: [0.3, 0.2]}", "from low to high"),
        ("cases: 999999999", "the limit on cases"),
        ("simulation: {grid_size: 100}", "can't hold the deflected rotor"),
        ("format_version: 99", "Upgrade"),
        ("a: &a [*a]", "limit"),
        ("- 1", "key: value"),
    ],
)
def test_mistakes_in_a_study_file_are_named(write, tmp_path, text, message):
    assert message in refusal(
        "simgen", "build", write("study.yaml", text), "--out", tmp_path / "run", "--structures", 1
    )


def test_conditions_are_completed(write, tmp_path):
    conditions = write(
        "given.csv", "Wind Speed;Turbulence Intensity;HS;TP;wind_seed\n8,5;0,12;1,5;6;\n30;0,1;5;10;77\n"
    )
    command("simgen", "build", "--out", tmp_path / "run", "--site", EXAMPLE_SITE, "--conditions", conditions)
    first, second = load_plan(tmp_path / "run").case_list()
    assert (first.wind_speed, first.state, first.structure, second.state, second.wind_seed) == (
        8.5,
        "production",
        "example",
        "idling",
        77,
    )
    assert first.wind_seed > 0


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("a,production,8,12,1,6", "line 2, column 'turbulence_intensity' has 12"),
        ("a,parked,8,0.1,1,6", "unknown state 'parked'"),
        ("../a,idling,8,0.1,1,6", "can't name a folder"),
        ("a,idling,8,0.1,1,6\nA,idling,8,0.1,1,6", "line 3, column 'case': the case 'A' occurs twice"),
        ("a,idling,8,0.1,,6", "is empty"),
        ("a,idling,8,0.1,6,2", "break"),
    ],
)
def test_mistakes_in_conditions_are_named(write, tmp_path, rows, message):
    conditions = write("given.csv", f"case,state,wind_speed,turbulence_intensity,hs,tp\n{rows}\n")
    assert message in refusal(
        "simgen", "build", "--out", tmp_path / "run", "--site", EXAMPLE_SITE, "--conditions", conditions
    )
