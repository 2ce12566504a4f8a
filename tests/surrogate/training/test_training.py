import numpy as np
import pandas as pd
import pytest
from conftest import command, refusal

import surrogate
from monopile_loads.table.columns import BEAM, STRUCTURE
from monopile_loads.table.info import TableInfo, info_of, with_info
from monopile_loads.table.storage import write_table
from simgen import read_table
from surrogate import Emulator
from surrogate.training.linear import fit_linear
from surrogate.training.settings import DetailedRecipe
from surrogate.training.shapes import NetworkShape, TreeShape
from surrogate.training.splits import assign_folds, independent_groups
from surrogate.training.train import train
from surrogate.training.uncertainty import HeldOut, fit_uncertainty, interval_reach, long_term_offsets
from surrogate.validation.scores import scores
from surrogate.validation.validate import validate

QUICK = {"network": NetworkShape(2, 32, 1e-2, 0.05, 900), "lightgbm": TreeShape(3, 0.15, 10, 1.0, 80)}


def synthetic(rows, seed, noise=0.05, site_noise=0.0):
    """A load that follows two inputs in a way that no plane fits; `tp` and the pitch are decoys."""
    random = np.random.default_rng(seed)
    structure = random.integers(40, size=rows)
    table = pd.DataFrame(
        {"structure": [f"{seed}-{n}" for n in structure], "wind_speed_mean": random.uniform(3, 25, rows)}
    )
    table = table.assign(
        hs=random.uniform(0.5, 4, rows), tp=random.uniform(5, 10, rows), pitch_mean=random.uniform(0, 20, rows)
    )
    error = noise * random.standard_normal(rows) + site_noise * random.standard_normal(40)[structure]
    return table.assign(
        dem_fa=5000 * table["hs"] ** 0.5 * (1 + np.exp(-(((table["wind_speed_mean"] - 11) / 4) ** 2))) * np.exp(error)
    )


def test_scores_by_hand():
    true, predicted = np.array([1.0, 2.0, np.nan, 5.0]), np.array([1.1, 1.8, 3.0, np.nan])
    found = scores(true, predicted + np.array([[0], [-0.15], [0.15]]), 2.0, np.array([3.0, 1, 1, 1]))
    damage = (3 * 1.1**2 + 1.8**2) / (3 + 4)
    expected = {"n": 2, "r2": 1 - 0.025 / 0.25, "mape": 10, "nrmse": 100 * 0.025**0.5 / 1.5, "coverage": 50}
    expected["mae_of_largest"] = 7.5
    assert found == pytest.approx(
        expected | {"long_term_error": 100 * (damage**0.5 - 1), "damage_error": 100 * (damage - 1)}
    )


def test_minkowski_loss_is_the_p_norm_of_the_known_errors():
    from surrogate.training.network import minkowski_loss

    errors, known = np.float32([[0.1, 9], [-0.3, 0.2]]), np.float32([[1, 0], [1, 1]])
    assert float(minkowski_loss(errors, known, np.float32([5, 3]))) == pytest.approx(
        (((0.1**5 + 0.3**5) / 2) ** 0.2 + 0.2) / 2, rel=1e-4
    )


def test_the_bias_of_a_logarithmic_loss_is_the_lognormal_moment():
    errors = 0.2 * np.random.default_rng(0).standard_normal((100_000, 1))
    assert long_term_offsets(0 * errors, errors, np.array([4.0]), np.ones(len(errors))) == pytest.approx(
        [4 * 0.2**2 / 2], abs=0.003
    )


@pytest.mark.parametrize("count", [8, 200])
def test_an_intervals_end_holds_95_percent_of_new_values(count):
    samples = np.random.default_rng(0).standard_normal((3000, count + 1))
    assert np.mean([row[0] <= interval_reach(row[1:]) for row in samples]) == pytest.approx(0.955, abs=0.015)


def test_splits_hold_out_whole_structures_or_days():
    table = synthetic(500, 0)
    fold = assign_folds(independent_groups(table).of_row, 5, np.random.default_rng(0))
    assert (table.assign(fold=fold).groupby("structure")["fold"].nunique() == 1).all()
    measured = table.assign(structure="one", time=pd.date_range("2024-01-01", periods=500, freq="10min", tz="UTC"))
    unit, days = independent_groups(measured)
    assert (unit, np.bincount(days).tolist()) == ("days", [144, 144, 144, 68])


@pytest.mark.parametrize(("kind", "loss"), [("network", "minkowski"), ("lightgbm", "msle")])
def test_learns_down_to_the_noise_with_honest_intervals(kind, loss):
    model = train(synthetic(2000, 0), DetailedRecipe(kind=kind, loss=loss, shape=QUICK[kind]), "table")
    found = validate(model, synthetic(4000, 1), "table").scores("dem_fa")
    assert found["mape"] < 4.5  # the noise alone gives 4.0
    assert 87 < found["coverage"] < 94
    assert abs(found["long_term_error"]) < 0.7
    assert model.about["scores"]["dem_fa"]["mape"] == pytest.approx(found["mape"], abs=0.4)


def test_what_structures_hide_shows_in_the_scores():
    table = synthetic(2000, 0, noise=0.01, site_noise=0.1)
    table["tower_mass"] = table["structure"].map(lambda name: 200.0 + int(name[2:]))
    model = train(table, DetailedRecipe(kind="lightgbm", shape=QUICK["lightgbm"]), "table")
    # Shuffled rows would learn each structure's error from its mass, and score about 1 %.
    assert model.about["scores"]["dem_fa"]["mape"] > 6
    assert model.uncertainty.site_error[0, 0] > 0.07


def test_selection_drops_the_decoys():
    model = train(synthetic(600, 0), DetailedRecipe(kind="lightgbm", select=True, shape=QUICK["lightgbm"]), "table")
    assert set(model.encoder.inputs) == {"wind_speed_mean", "hs"}


@pytest.mark.parametrize("search", ["bayesian", "random", "hyperband"])
def test_a_search_improves_on_a_poor_shape(search):
    poor = TreeShape(1, 0.001, 10, 1.0, 45)
    model = train(synthetic(400, 0), DetailedRecipe(kind="lightgbm", search=search, trials=4, shape=poor), "table")
    assert model.about["provenance"]["recipe"]["shape"]["learning_rate"] > 0.001
    assert model.about["scores"]["dem_fa"]["mape"] < 9


def test_numpy_gives_what_the_frameworks_give():
    from surrogate.training.network import as_keras, fit_network
    from surrogate.training.trees import as_trees, fit_boosters

    features = np.random.default_rng(0).standard_normal((600, 5)).astype(np.float32)
    values = np.sin(features[:, :2]) * features[:, 2:4]
    parts = (features[:500], values[:500]), (features[500:], values[500:])
    network = fit_network(*parts, np.array([2.0, 2.0]), QUICK["network"], 0, lambda _: None)
    np.testing.assert_allclose(network(features), as_keras(network)(features), atol=1e-5)
    boosters = fit_boosters(*parts, TreeShape(5, 0.1, 5, 1.0, 60), 0, lambda _: None)
    np.testing.assert_allclose(
        as_trees(boosters, 5)(features), np.transpose([each.predict(features) for each in boosters]), atol=1e-5
    )
    assert np.std(network(features) - values) < 0.5 * values.std()


def test_the_main_job(small_run, tmp_path):
    table, model = small_run / "table.parquet", tmp_path / "model"
    trained = command("surrogate", "train", table, "--out", model, "--without", "waves", "--json").json()
    assert (len(trained["targets"]), trained["provenance"]["held_out"]) == (16, "structures")
    assert trained["targets"]["dem_fa"]["mape"] < 12
    assert not {"hs", "wind_direction", "weight"} & set(Emulator.load(model).inputs)
    found = command("surrogate", "validate", model, table, "--json").json()
    assert {"n", "r2", "mape", "nrmse", "long_term_error", "coverage"} <= set(found["targets"]["dem_ss_m5"])
    assert (len(found["by_structure"]), set(found["by_state"])) == (24, {"production", "idling"})


def test_tables_of_another_n_eq_are_converted_and_the_seed_decides(tmp_path):
    first, second = synthetic(200, 0), synthetic(200, 1)
    write_table(first, tmp_path / "a.csv")
    write_table(second, tmp_path / "b.csv")
    write_table(
        with_info(second.assign(dem_fa=second["dem_fa"] * 6 ** (1 / 3.5)), TableInfo(reference_cycles=100)),
        tmp_path / "c.csv",
    )
    for other, out in (("b", "same"), ("b", "again"), ("c", "converted")):
        command(
            "surrogate",
            "train",
            tmp_path / "a.csv",
            tmp_path / f"{other}.csv",
            "--out",
            tmp_path / out,
            "--model",
            "lightgbm",
        )
    assert (tmp_path / "same").read_bytes() == (tmp_path / "again").read_bytes()
    np.testing.assert_allclose(
        *(Emulator.load(tmp_path / name).predict(first)["dem_fa"] for name in ("same", "converted")), rtol=1e-3
    )


@pytest.mark.parametrize(
    ("change", "flags", "message"),
    [
        (lambda table: table.head(5), [], "5 usable rows"),
        (lambda table: table.drop(columns="dem_fa"), [], "no DEM column"),
        (lambda table: table, ["--target", "dem_af"], "Did you mean 'dem_fa'"),
        (lambda table: table.assign(dem_ss=1.0), ["--input", "dem_ss"], "not a load"),
        (lambda table: table.assign(zeta1=1.2), [], "not percent"),
    ],
)
def test_what_cannot_be_learnt_is_refused(tmp_path, change, flags, message):
    write_table(change(synthetic(50, 0)), tmp_path / "table.csv")
    assert message in refusal("surrogate", "train", tmp_path / "table.csv", "--out", tmp_path / "model", *flags)


def test_calibration_removes_a_bias_and_carries_it_to_other_exponents(small_run, tmp_path):
    table = read_table(small_run / "table.parquet")
    noise = np.exp(0.1 * np.random.default_rng(0).standard_normal(40))
    write_table(
        table.head(40)
        .drop(columns=table.filter(like="dem_").columns)
        .assign(dem_fa=1.2 * noise * table["dem_fa"].head(40)),
        tmp_path / "few.parquet",
    )
    gain = command(
        "surrogate", "calibrate", "nrel5mw", tmp_path / "few.parquet", "--out", tmp_path / "better", "--json"
    ).json()
    assert gain["targets"]["dem_fa"]["after"]["mape"] < 0.65 * gain["targets"]["dem_fa"]["before"]["mape"]
    before, after = (Emulator.load(name).predict(table) for name in ("nrel5mw", tmp_path / "better"))
    ratios = (after.filter(like="dem_") / before.filter(like="dem_")).median()
    assert ratios[["dem_fa", "dem_fa_m5", "dem_ss"]].tolist() == pytest.approx([1.2, 1.2, 1], rel=0.04)
    assert ratios["dem_fa_high"] / ratios["dem_fa_low"] > 1.15


def test_a_calibration_on_one_structure_corrects_any_other_alike(small_run):
    table = read_table(small_run / "table.parquet")
    one = table.assign(
        structure="leader", **{name: table[name].iloc[0] for name in (*STRUCTURE, *BEAM) if name in table}
    )
    shipped = Emulator.load("nrel5mw")
    gauged = one.assign(dem_fa=shipped.predict(one)["dem_fa"] * np.exp(0.1 * np.sin(one["rotor_speed_mean"] / 2)))
    better = surrogate.calibrate(shipped, gauged).emulator
    own, other = (
        better.predict(rows)["dem_fa"] / shipped.predict(rows)["dem_fa"]
        for rows in (one, one.assign(f1=1.2 * one["f1"]))
    )
    assert own.std() > 0.03
    np.testing.assert_allclose(other, own, rtol=1e-4)


@pytest.mark.parametrize("engine", ["openfast", "builtin"])
def test_the_engines_error_stays_with_the_loads_that_nothing_better_has_checked(small_run, tmp_path, engine):
    table = read_table(small_run / "table.parquet")
    gauged = table.drop(columns=table.filter(like="mudline_").columns.drop("mudline_level"))
    write_table(with_info(gauged, info_of(table).model_copy(update={"engine": engine})), tmp_path / "gauged.parquet")
    command("surrogate", "calibrate", "nrel5mw", tmp_path / "gauged.parquet", "--out", tmp_path / "better")
    before, after = (info_of(Emulator.load(name).predict(table)) for name in ("nrel5mw", tmp_path / "better"))
    assert after.emulator_error_mudline >= before.emulator_error_mudline  # it follows the interface, with that doubt
    assert (after.emulator_error < before.emulator_error) == (engine == "openfast")


def test_a_heavily_loaded_structure_does_not_decide_the_others_bias():
    generator, structures = np.random.default_rng(0), np.repeat(np.arange(60), 500)
    resonant = (structures < 3)[:, None]
    predicted = np.where(resonant, 3.0, 0.0)
    true = predicted + np.where(resonant, 0.01, 0.15) * generator.standard_normal(predicted.shape)
    held = HeldOut(
        true, np.ones(len(true)), structures, structures, lambda _, rows: (1.0 * resonant[rows], predicted[rows])
    )
    found = fit_uncertainty(held, np.arange(len(true)), [0], np.array([5.0]), fit_linear)
    assert found.offset[0, 0] == pytest.approx(0.95 * 5 * 0.15**2 / 2, abs=0.005)
