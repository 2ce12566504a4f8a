"""What `train` and `validate` say of an emulator, and the groups that its errors are given by."""

import html

import numpy as np
import pandas as pd
import pytest
from conftest import command, refusal

import surrogate
from monopile_loads.table.columns import ACCELERATION_FORMS, LOADS
from monopile_loads.table.info import TableInfo, with_info
from monopile_loads.table.storage import write_table
from surrogate import InputError, Recipe
from surrogate.validation.scores import long_term_scatter, scores

MOMENTS = [f"{channel}_{name}" for channel in LOADS.values() for name in ("mean", "min", "max")]

TREES = Recipe(kind="lightgbm")


def sensed(rows, seed):
    """A load that follows the acceleration and f1, with 4 % of noise."""
    random = np.random.default_rng(seed)
    structure, swing = random.integers(20, size=rows), random.lognormal(-3, 0.8, rows)
    table = pd.DataFrame({"structure": [f"T{n}" for n in structure], "f1": 0.22 + 0.005 * structure})
    table = table.assign(wind_speed_mean=random.uniform(3, 25, rows), acc_fa_std=swing)
    table["dem_fa"] = 1e5 * swing * (table["f1"] / 0.25) * random.lognormal(0, 0.04, rows)
    return with_info(table, TableInfo())


@pytest.fixture(scope="module")
def trained():
    return surrogate.train(sensed(500, 0), recipe=TREES)


def test_clean_data_raise_no_warning(trained):
    validated = surrogate.validate(trained.emulator, sensed(300, 1).query("0.01 < acc_fa_std < 0.2"))
    for result in (trained, validated):
        assert ("is good" in result.verdict, result.warnings, result.unused_columns) == (True, [], [])
        assert result.verdict in str(result)
        assert "structures apart" not in result.verdict


def test_a_skipped_acceleration_is_named_and_the_remedy_works(tmp_path):
    table = sensed(300, 0).rename(columns={"acc_fa_std": "acc_rms"})
    write_table(table, path := tmp_path / "table.csv")
    train = ("surrogate", "train", path, "--model", "lightgbm", "--out", tmp_path / "model", "--json")
    done = command(*train)
    found = done.json()
    assert ("not fit for use" in found["verdict"], found["unused_columns"]) == (True, ["acc_rms"])
    assert "left acc_rms unused" in found["warnings"][0]
    assert all(warning in done.err for warning in found["warnings"])
    assert any("not fit for use" in warning for warning in surrogate.calibrate(tmp_path / "model", table).warnings)
    assert surrogate.validate(tmp_path / "model", table).unused_columns == ["acc_rms"]


def test_one_gauged_turbine_cannot_tell_structures_apart():
    table = sensed(500, 0).assign(structure="T1", time=pd.date_range("2024", periods=500, freq="10min", tz="UTC"))
    result = surrogate.train(table.assign(dem_fa=table["dem_fa"] / table["f1"], f1=0.25), recipe=TREES)
    assert ("can't tell structures apart" in result.verdict, result.warnings) == (True, [])


@pytest.mark.parametrize(
    ("factor", "noise", "grade", "cause"),
    [
        (1.09, 0, "is unsafe", "lives come out too long"),
        (0.92, 0, "is too conservative", "lives come out too short"),
        (1, 0.09, "is overconfident", "coverage is too poor"),
        (0.5, 0, "is not fit for use", "say little about the true load"),
    ],
)
def test_each_fault_has_its_verdict_and_its_warning(trained, factor, noise, grade, cause):
    table = sensed(400, 2).query("0.02 < acc_fa_std < 0.1")
    scale = factor * np.random.default_rng(0).lognormal(0, noise, len(table))
    result = surrogate.validate(trained.emulator, table.assign(dem_fa=scale * table["dem_fa"]))
    assert grade in result.verdict
    assert cause in result.warnings[0]


def test_the_long_term_scatter_is_that_of_repeated_campaigns():
    random, weight = np.random.default_rng(0), np.ones(200)
    true = random.lognormal(0, 0.3, (300, 200))
    predicted = true * random.lognormal(0, 0.05, true.shape)
    pairs = list(zip(true, predicted, strict=True))
    errors = [scores(one, np.array([other] * 3), 4, weight)["long_term_error"] for one, other in pairs]
    stated = [long_term_scatter(one, other, 4, weight) for one, other in pairs]
    assert np.sqrt(np.mean(np.square(stated))) == pytest.approx(np.std(errors), rel=0.2)


def test_loads_labels_and_other_forms_of_acceleration_change_no_default(trained):
    table = sensed(500, 0)
    giveaways = dict.fromkeys([*MOMENTS, "dem_d45"], table["dem_fa"])
    forms = dict.fromkeys([name for name in ACCELERATION_FORMS if "_fa_" in name], table["acc_fa_std"])
    table = table.assign(**giveaways, **forms, waked=np.arange(500) % 2)
    assert surrogate.train(table, recipe=TREES).to_dict() == trained.to_dict()
    candidates = surrogate.features(table, methods="pearson").to_dict()["methods"]["all"]["inputs"]
    assert set(candidates) == {"f1", "wind_speed_mean", "acc_fa_std", *forms}
    for name in ("moment_fa_max", "waked"):
        with pytest.raises(InputError, match="not a load, a label"):
            surrogate.train(table, recipe=Recipe(inputs=name))


def test_errors_by_state_and_by_wake_reach_the_terminal_the_json_and_the_report(trained, tmp_path):
    table = sensed(400, 3).query("0.02 < acc_fa_std < 0.1").reset_index(drop=True)
    table["state"] = np.resize(["production", "idling", "curtailed", "transient"], len(table))
    table["waked"] = np.resize([0, 0, 1], len(table))
    table["dem_fa"] *= np.where(table["waked"], 1.25, 1)
    result = surrogate.validate(trained.emulator, table, report=tmp_path / "page.html")
    found, page = result.to_dict(), html.unescape((tmp_path / "page.html").read_text("utf-8"))
    free, waked = (found["by_wake"][label]["dem_fa"] for label in ("free", "waked"))
    assert (free["long_term_error"], waked["long_term_error"]) == pytest.approx((0, -20), abs=2)
    damage = table["dem_fa"] ** 3.5
    assert waked["damage_share"] == pytest.approx(100 * damage[table["waked"] == 1].sum() / damage.sum())
    assert set(found["by_state"]) == set(table["state"])
    for text in (str(result), page):
        assert all(part in text for part in ("curtailed", f"{waked['long_term_error']:+.2f}", found["verdict"]))
    assert found["warnings"]
    assert all(warning in page for warning in found["warnings"])


def test_positions_and_directions_tell_free_flow_from_wakes(trained, tmp_path):
    turbines = pd.DataFrame({"structure": ["west", "east"], "x": [0, 630], "y": 0, "rotor_diameter": 126, "f1": 0.25})
    # From five diameters, a wake is 21° wide. East is waked by a west wind alone, and west by an east wind.
    table = sensed(12, 0).drop(columns="f1").assign(structure=["east"] * 7 + ["west"] * 5)
    table["wind_direction"] = [270, 261, -90, 285, 90, 0, np.nan, 90, 270, 270, 180, 360]

    def counts(rows):
        by_wake = surrogate.validate(trained.emulator, rows, turbines=turbines).to_dict()["by_wake"]
        return {label: own["dem_fa"]["n"] for label, own in by_wake.items()}

    assert counts(table) == {"waked": 4, "free": 7, "unknown": 1}
    assert counts(table.assign(waked=[np.nan] + [0] * 11)) == {"waked": 1, "free": 11}
    blind = surrogate.validate(trained.emulator, table.drop(columns="wind_direction"), turbines=turbines)
    assert ("by_wake" in blind.to_dict(), "can't be told from wakes" in blind.warnings[0]) == (False, True)
    write_table(table.assign(structure="north"), tmp_path / "table.csv")
    turbines.to_csv(tmp_path / "turbines.csv", index=False)
    files = (tmp_path / "table.csv", "--turbines", tmp_path / "turbines.csv")
    assert "the turbine 'north'" in refusal("surrogate", "validate", "nrel5mw", *files)
