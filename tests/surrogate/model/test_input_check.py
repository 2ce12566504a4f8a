"""The checks on accelerometers and foundations, on the example farm: the expectations never saw its simulations."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT, SHARED, command, needs_shared

import surrogate
from monopile_loads.errors import gathered_warnings
from monopile_loads.table.columns import STRUCTURE
from monopile_loads.table.storage import read_table
from monopile_loads.table.stored_warnings import WARNINGS_COLUMN, repeat_warnings
from surrogate.api.emulator import emulator_of, model_of
from surrogate.model.foundation import foundation_of
from surrogate.model.input_check import InputCheck, signal_findings
from surrogate.model.storage import load_model
from surrogate.training.input_checks import recentred, with_input_checks

DATA = ROOT / "examples/data"
WAVES = ["hs", "tp", "wave_misalignment"]


@pytest.fixture(scope="module")
def farm():
    table = surrogate.ingest([DATA / "scada.csv", DATA / "waves.csv"], DATA / "map.yaml").table
    joined = table.astype({"structure": str, "state": str}).merge(pd.read_csv(DATA / "turbines.csv"))
    joined.attrs = table.attrs
    return joined


@pytest.fixture(scope="module")
def one(farm):
    return farm[farm["structure"] == "A1"].reset_index(drop=True)


@pytest.fixture(scope="module")
def model():
    return model_of("nrel5mw-field")


def scaled(rows, factor, prefix="acc_"):
    return rows.assign(**{name: rows[name] * factor for name in rows if name.startswith(prefix)})


def swapped(rows):
    pairs = {f"acc_{a}_{s}": f"acc_{b}_{s}" for a, b in (("fa", "ss"), ("ss", "fa")) for s in ("min", "max", "std")}
    return rows.rename(columns=pairs)


def rectified(rows):
    """The statistics of a Gaussian signal's magnitude."""
    for axis in ("acc_fa", "acc_ss"):
        most, std = np.maximum(rows[f"{axis}_max"], -rows[f"{axis}_min"]), rows[f"{axis}_std"]
        rows = rows.assign(**{f"{axis}_min": 1e-4, f"{axis}_max": most, f"{axis}_std": std * np.sqrt(1 - 2 / np.pi)})
    return rows


def findings(model, *blocks):
    check = InputCheck(model)
    for block in blocks:
        check.add(block)
    return check.findings()


FAULTS = {
    "in g": (lambda rows: scaled(rows, 1 / 9.81), "gain", "9.8 times too small for this structure, wind and sea. Are"),
    "g twice": (lambda rows: scaled(rows, 9.81), "gain", "mapped as g"),
    "mm/s² twice": (lambda rows: scaled(rows, 1e-3), "gain", "1000 times too small"),
    "half": (lambda rows: scaled(rows, 0.5), "gain", "times too small"),
    "double": (lambda rows: scaled(rows, 2), "gain", "2 times too large"),
    "swapped": (swapped, "swapped", "were swapped"),
    "rectified": (rectified, "rectified", "look rectified"),
    "small fore-aft": (lambda rows: scaled(rows, 0.01, "acc_fa"), "axis", "fore-aft accelerations are about 100 times"),
    "small side-side": (lambda rows: scaled(rows, 0.1, "acc_ss"), "axis", "side-side accelerations are about"),
    "dead": (lambda rows: scaled(rows, 0, "acc_ss"), "dead", "side-side accelerations don't vary"),
    "frozen": (lambda rows: rows.assign(**rows.filter(like="acc_").iloc[0]), "dead", "frozen"),
    "variance": (lambda rows: rows.assign(acc_fa_std=rows["acc_fa_std"] ** 2), "extremes", "±3"),
}


@pytest.mark.parametrize("absent", [[], WAVES])
@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_named_and_its_rows_are_marked(model, one, fault, absent):
    plant, kind, words = FAULTS[fault]
    rows = plant(one.drop(columns=absent))
    with gathered_warnings() as warnings:
        loads = emulator_of(model).predict(rows, targets="dem_fa")
    assert [(each.kind, each.days) for each in findings(model, rows)] == [(kind, None)]
    assert [message for message in warnings if message.startswith("A1: ") and words in message]
    assert not loads["in_domain"].any()


@pytest.mark.parametrize("absent", [[], WAVES])
def test_a_clean_farm_draws_no_warning_though_one_turbine_has_little_damping(model, farm, absent):
    assert findings(model, farm.drop(columns=absent)) == []


def test_side_side_and_idling_may_be_as_lively_as_a_fifth_of_the_damping_makes_them(model, one):
    idling = one["power_mean"] <= 0
    lively = scaled(scaled(one, np.sqrt(5), "acc_ss"), np.where(idling, np.sqrt(5), 1.1), "acc_fa")
    assert findings(model, lively) == []


def test_an_offset_is_not_taken_for_rectifying(one):
    for offset in (0.2, 0.4, 1.0, -9.81):
        rows = one.assign(acc_fa_mean=offset, **one[["acc_fa_min", "acc_fa_max"]] + offset)
        assert signal_findings(rows) == signal_findings(rows.drop(columns="acc_fa_mean")) == []


def test_few_rows_and_unsteady_ones_tell_nothing(model, one):
    wrong = scaled(one, 0.5)
    assert findings(model, wrong.head(12)) == findings(model, scaled(one, 0.1).head(5)) == []
    for state in ("curtailed", "transient"):
        assert findings(model, scaled(one, 10).assign(state=state)) == []
    assert findings(model, wrong.assign(pitch_max=90.0, pitch_min=0.0, power_max=1.0).drop(columns="state")) == []


def test_blocks_in_any_order_give_what_the_whole_gives(model, farm):
    rows = scaled(farm, np.where(farm["structure"] == "A3", 0.1, 1))
    shuffled = rows.sample(frac=1, random_state=1)
    whole = findings(model, rows)
    assert [(each.structure, each.rows) for each in whole] == [("A3", 360)]
    assert findings(model, *(shuffled[start : start + 700] for start in range(0, len(rows), 700))) == whole


def test_neighbours_show_a_gain_that_could_pass_alone(model, farm):
    """The example's sensors read 8 % high."""
    rows = scaled(farm, np.where(farm["structure"] == "A3", 0.66, 1))
    assert findings(model, rows[rows["structure"] == "A3"]) == []
    assert [each.structure for each in findings(model, rows)] == ["A3"]


@pytest.mark.parametrize(("factor", "kind"), [(0, "dead"), (0.1, "gain")])
def test_a_fault_of_some_days_marks_those_days(model, one, factor, kind):
    broken = one["time"].dt.floor("D") == one["time"].dt.floor("D").mode()[0]
    rows = scaled(one, np.where(broken, factor, 1))
    (found,) = findings(model, rows)
    assert (found.kind, found.rows, found.message[:10]) == (kind, 144, "On 2025-02")
    before, after = (emulator_of(model).predict(each)["in_domain"] for each in (one, rows))
    assert after.equals(before & ~broken)


@pytest.mark.parametrize("ending", ["csv", "parquet"])
def test_warnings_are_stored_with_the_turbine_that_raised_them(farm, tmp_path, ending):
    rows = farm[farm["structure"].isin(["A1", "A2"])][::8]
    out = tmp_path / f"loads.{ending}"
    surrogate.predict("nrel5mw-field", scaled(rows, np.where(rows["structure"] == "A2", 0.1, 1)), out=out)
    loads = read_table(out)
    for name, repeated in (("A1", False), ("A2", True)):
        with gathered_warnings() as warnings:
            repeat_warnings(loads[loads["structure"] == name].tail(3))
        assert any("of A2 were predicted" in each and "in g" in each for each in warnings) == repeated
    mended = scaled(loads, np.where(loads["structure"] == "A2", 10, 1))
    assert "in g" not in str(set(surrogate.predict("nrel5mw-field", mended).to_frame().get(WARNINGS_COLUMN, [])))


def test_an_emulator_learns_its_own_sensors_and_foundation(model, farm, one):
    """Its turbine's accelerometer reads three times too much, which it takes as right."""
    learnt = with_input_checks(model, scaled(one, 3))
    assert findings(learnt, scaled(one, 3)) == []
    assert [each.kind for each in findings(learnt, one)] == ["gain"]
    others = {each.structure: each.message for each in findings(learnt, scaled(farm, 3)) if each.kind == "foundation"}
    assert set(others) == set(farm["structure"]) - {"A1"}
    assert "trained on one structure (A1), and this one differs in f1" in others["A4"]
    assert findings(learnt, scaled(one, 3).assign(structure="renamed")) == []


def test_other_foundations_are_marked_though_no_column_describes_them(model, farm, one):
    learnt = replace(model, about=model.about | {"foundation": foundation_of(one.drop(columns=list(STRUCTURE)))})
    with gathered_warnings() as warnings:
        inside = emulator_of(learnt).predict(farm)["in_domain"].groupby(farm["structure"]).any()
    assert inside[inside].index.tolist() == ["A1"]
    assert [each[:10] for each in warnings if "one structure (A1)" in each] == ["A2, A3, A4"]


def test_calibrating_makes_that_turbines_level_the_expected_one(model, one):
    assert findings(recentred(model, scaled(one, 2)), scaled(one, 2)) == []


def test_an_emulator_of_the_first_release_checks_what_it_can(one):
    stored = load_model(ROOT / "tests/data/stored/1/network.emulator")
    for model, factor in ((stored, 0.5), (replace(stored, turbine=None), 0.05)):
        assert findings(model, one) == []
        assert [each.kind for each in findings(model, scaled(one, factor))] == ["gain"]


@needs_shared
@pytest.mark.parametrize(("site", "turbine"), [("oc3", "nrel5mw"), ("iea15", "iea15mw")])
def test_openfasts_accelerations_are_as_expected(site, turbine):
    rows = pd.concat([read_table(SHARED / "reference" / site / "table.csv")] * 5)
    for name in (turbine, f"{turbine}-field"):
        assert findings(model_of(name), rows) == []
        assert [each.kind for each in findings(model_of(name), scaled(rows, 0.5))] == ["gain"]


@needs_shared
def test_a_greenbyte_export_is_known_for_rectified(tmp_path):
    export = SHARED / "exports/greenbyte_rectified"
    table = surrogate.ingest([export.with_suffix(".csv")], export.with_suffix(".map.yaml"), out=tmp_path / "a.csv")
    arguments = (tmp_path / "a.csv", "--site", DATA / "A1.yaml", "--out", tmp_path / "b.csv")
    assert "look rectified" in command("surrogate", "predict", "nrel5mw-field", *arguments).err
    assert read_table(tmp_path / "b.csv")["in_domain"].astype(str).str.lower().tolist() == ["false"] * len(table.table)


def test_half_a_thinned_year_in_g_is_found(model, one):
    rows = one.sample(8 * 364, replace=True, random_state=2).reset_index(drop=True)
    rows["time"] = pd.date_range("2025-01-01", periods=len(rows), freq="3h", tz="UTC")
    assert findings(model, rows) == []
    (found,) = findings(model, scaled(rows, np.where(rows.index < 8 * 180, 1 / 9.81, 1)))
    assert (len(found.days), "in g" in found.message) == (pytest.approx(180, abs=6), True)
