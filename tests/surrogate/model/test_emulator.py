import json
import pickle
import subprocess
import sys
import zipfile
from itertools import pairwise

import numpy as np
import onnxruntime
import pandas as pd
import pytest
from conftest import EXAMPLE_SITE, ROOT, SHARED, command, needs_shared, refusal
from hypothesis import given
from hypothesis import strategies as st

import simgen
from monopile_loads.errors import gathered_warnings
from monopile_loads.table.columns import STRUCTURE
from monopile_loads.table.info import TableInfo, info_of, with_info
from monopile_loads.table.storage import write_table
from simgen import read_table
from surrogate import Emulator, InputError
from surrogate.model import prediction
from surrogate.model.compiled_network import CompiledNetwork
from surrogate.model.regressors import Network
from surrogate.model.storage import SHIPPED, shipped_path


@pytest.fixture(scope="module")
def rows(small_run):
    return read_table(small_run / "table.parquet")


@pytest.fixture(scope="module")
def trees(small_run, tmp_path_factory):
    path = tmp_path_factory.mktemp("trees") / "model"
    command(
        "surrogate",
        "train",
        small_run / "table.parquet",
        "--out",
        path,
        "--model",
        "lightgbm",
        "--target",
        "dem_fa",
        "--target",
        "dem_ss_m4",
    )
    return path


@pytest.fixture(scope="module")
def emulator():
    return Emulator.load("nrel5mw")


def test_a_saved_emulator_is_the_same_one(emulator, rows, tmp_path):
    emulator.save(str(tmp_path / "copy"))
    assert Emulator.load(tmp_path / "copy").predict(rows).equals(emulator.predict(rows))


def test_predicting_notices_what_a_merge_has_lost(emulator, rows):
    merged = rows.merge(pd.DataFrame({"structure": rows["structure"].unique(), "park": "north"}))
    for table, lost in ((rows, False), (merged, True)):
        with gathered_warnings() as warnings:
            emulator.predict(table)
        assert ("states no m or N_eq" in " ".join(warnings)) == lost
    with pytest.raises(InputError, match="another turbine"):
        Emulator.load("iea15mw").predict(merged.assign(rotor_speed_mean=12.1))


@pytest.mark.parametrize("name", SHIPPED)
def test_shipped_emulators_are_small_and_say_what_they_are(name):
    shipped = Emulator.load(name)
    assert shipped_path(name).stat().st_size < 3e6
    assert (len(shipped.targets), shipped.info["turbine"]) == (44, name.removesuffix("-field"))
    optional = {name for name in shipped.info["optional_inputs"] if not name.startswith("beam_")}
    assert optional >= {"hs", "tp", "wave_misalignment", "tower_mass"}
    assert ("acc_fa_std" in optional) == (name == "any-field")


def test_the_shipped_emulator_still_fits_the_engine(small_run):
    found = command("surrogate", "validate", "nrel5mw", small_run / "table.parquet", "--json").json()
    for target in ("dem_fa", "dem_ss"):
        assert 85 <= found["targets"][target]["coverage"] <= 95
    assert found["targets"]["dem_ss"]["mape"] < 3.2
    assert found["domain"]["outside"] < 5


@pytest.mark.xfail(strict=True, reason="it is 3.8 % since the emulator also learns stops, wakes and dampers")
def test_the_shipped_emulator_fits_plain_cases_fore_aft(small_run):
    found = command("surrogate", "validate", "nrel5mw", small_run / "table.parquet", "--json").json()
    assert found["targets"]["dem_fa"]["mape"] < 3.2


@needs_shared
@pytest.mark.parametrize(
    ("site", "name", "target"),
    [
        ("oc3", "nrel5mw", "dem_fa"),
        ("oc3", "nrel5mw", "dem_ss"),
        ("iea15", "iea15mw", "dem_fa"),
        ("iea15", "iea15mw", "dem_ss"),
    ],
)
def test_on_the_reference_sites(site, name, target):
    table = SHARED / "reference" / site / "table.csv"
    flags = ("--site", table.with_name("site.yaml"), "--json")
    found = command("surrogate", "validate", name, table, *flags).json()["targets"][target]
    assert found["mape"] <= 5.3
    assert abs(found["long_term_error"]) <= 3.64
    assert "another turbine" in refusal("surrogate", "validate", "iea15mw" if name == "nrel5mw" else "nrel5mw", table)


def test_predicting_loads_no_framework(trees):
    script = f"""
import sys
from surrogate import Emulator
for name in ("iea15mw", {str(trees)!r}):
    emulator = Emulator.load(name)
    print(len(emulator.predict({{key: sum(limits) / 2 for key, limits in emulator.info["ranges"].items()}})))
print(sorted({{"tensorflow", "keras", "lightgbm", "sklearn", "numba", "scipy", "matplotlib"}} & set(sys.modules)))"""
    assert subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout.split() == ["1", "1", "[]"]


def test_frames_and_mappings_give_the_same_and_the_index_is_kept(emulator, rows):
    frame = rows[rows["structure"] == "s0003"].set_index("case")
    loads = emulator.predict(frame)
    assert loads.index.equals(frame.index)
    assert ((loads["dem_fa_low"] < loads["dem_fa"]) & (loads["dem_fa"] < loads["dem_fa_high"])).all()
    mapping = {name: frame[name].iloc[0] if name in STRUCTURE else frame[name].tolist() for name in emulator.inputs}
    np.testing.assert_array_equal(emulator.predict(mapping), loads)
    # One target alone is summed in another order, in single precision.
    alone = emulator.predict(mapping, targets=["dem_ss_m5"])
    np.testing.assert_allclose(alone["dem_ss_m5"], loads["dem_ss_m5"], rtol=1e-5)
    assert emulator.predict(frame.head(0)).shape == (0, 133)


def test_a_missing_input_gives_no_number_and_an_odd_one_a_flag(emulator, rows):
    frame = rows[(rows["state"] == "production") & (rows["wind_speed_mean"] > 15)].head(5).reset_index(drop=True)
    frame.loc[1, "zeta1"], frame.loc[2, "f1"] = np.nan, 0.45
    frame.loc[3, ["wind_speed_mean", "wind_speed_min", "wind_speed_max"]] *= 0.25  # too little for its power
    frame.loc[4, "state"] = "transient"  # which it has learnt
    loads = emulator.predict(frame)
    assert loads["in_domain"].tolist() == [True, False, False, False, True]
    assert loads.isna().sum(axis=1).tolist() == [0, 132, 0, 0, 0]


@pytest.mark.parametrize(
    ("absent", "target"), [(["hs", "tp", "wave_misalignment"], "dem_mudline_fa"), (["tower_mass"], "dem_ss")]
)
def test_intervals_widen_without_optional_inputs_and_still_cover(emulator, rows, absent, target):
    whole, without = emulator.predict(rows), emulator.predict(rows.drop(columns=absent))
    widths = [np.log(loads[f"{target}_high"] / loads[f"{target}_low"]).mean() for loads in (whole, without)]
    assert widths[1] > 1.05 * widths[0]
    assert 0.82 < rows[target].between(without[f"{target}_low"], without[f"{target}_high"]).mean() < 0.97


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda rows: rows.drop(columns=["acc_fa_std", "f1"]), "lacks the emulator's inputs f1, acc_fa_std"),
        (lambda rows: with_info(rows.copy(), TableInfo(turbine="iea15mw")), "of the turbine iea15mw"),
        (lambda rows: with_info(rows.copy(), TableInfo(wohler_exponent=7)), "has m = 7"),
        (lambda rows: rows.assign(power_mean=1000 * rows["power_mean"]), "kW, not W"),
        (lambda rows: rows.assign(zeta1=100 * rows["zeta1"]), "not percent"),
        (lambda rows: rows.assign(mudline_level=-rows["mudline_level"]), "so negative"),
        (lambda rows: rows.assign(hs="high"), "not a number"),
    ],
)
def test_an_unsuitable_table_is_refused_with_the_reason(emulator, rows, change, message):
    with pytest.raises(InputError, match=message):
        emulator.predict(change(rows))


def test_predictions_follow_the_tables_m_and_n_eq(emulator, rows):
    plain = emulator.predict(rows)
    other = emulator.predict(
        with_info(rows[emulator.inputs].copy(), TableInfo(wohler_exponent=4, reference_cycles=1e7))
    )
    np.testing.assert_allclose(other["dem_fa"], plain["dem_fa_m4"] * (600 / 1e7) ** (1 / 4), rtol=1e-6)
    np.testing.assert_allclose(other["dem_fa_m3.5_high"], plain["dem_fa_high"] * (600 / 1e7) ** (1 / 3.5), rtol=1e-6)


def test_predict_keeps_the_table_and_the_truth(rows, tmp_path):
    table = rows.head(6)[::-1].assign(
        remark="007", hs=1.0, f1=[0.27, np.nan, 0.27, 0.27, 0.27, 0.27], tp=[6, 6, 30, 6, 6, 6]
    )
    write_table(table, tmp_path / "a.csv")
    output = command("surrogate", "predict", "nrel5mw", tmp_path / "a.csv", "--out", tmp_path / "b.csv").err
    assert "1 of 6 rows have no prediction, for lack of f1 (1)" in output
    assert "outside the training's domain, by tp (1)" in output
    command("surrogate", "predict", "nrel5mw-field", tmp_path / "b.csv", "--out", tmp_path / "c.parquet")
    twice = read_table(tmp_path / "c.parquet")
    for ours, theirs in (("case", "case"), ("remark", "remark"), ("dem_fa_true", "dem_fa")):
        assert twice[ours].tolist() == table[theirs].tolist()
    assert info_of(twice).model_copy(update={"emulator_error": None, "emulator_error_mudline": None}) == info_of(table)
    assert 0.02 < info_of(twice).emulator_error < info_of(twice).emulator_error_mudline
    assert "also an input" in refusal(
        "surrogate", "predict", "nrel5mw", tmp_path / "a.csv", "--out", tmp_path / "a.csv"
    )


def test_a_site_fills_in_the_structure(rows, tmp_path):
    write_table(rows.head(3).drop(columns=list(STRUCTURE)), tmp_path / "scada.csv")
    arguments = (tmp_path / "scada.csv", "--out", tmp_path / "loads.csv")
    assert "--site" in refusal("surrogate", "predict", "nrel5mw", *arguments)
    assert "of the turbine nrel5mw" in refusal("surrogate", "predict", "iea15mw", *arguments, "--site", EXAMPLE_SITE)
    command("surrogate", "predict", "nrel5mw", *arguments, "--site", EXAMPLE_SITE)
    assert pd.read_csv(tmp_path / "loads.csv")["f1"].tolist() == pytest.approx([simgen.modes(EXAMPLE_SITE)["f1"]] * 3)


@pytest.mark.parametrize(
    ("which", "without"), [("nrel5mw", []), ("nrel5mw-field", ["hs", "tp", "wave_misalignment"]), ("trees", [])]
)
def test_onnx_gives_what_numpy_gives(rows, trees, tmp_path, which, without):
    name, frame = trees if which == "trees" else which, rows.drop(columns=without)
    frame.loc[1, "f1"], frame.loc[2, "f1"] = np.nan, 0.5
    command("surrogate", "export", name, "--out", tmp_path / "model.onnx", *(["--without", "waves"] if without else []))
    session = onnxruntime.InferenceSession(tmp_path / "model.onnx")
    results = session.run(None, {each.name: frame[each.name].to_numpy() for each in session.get_inputs()})
    expected = Emulator.load(name).predict(frame)
    assert [each.name for each in session.get_outputs()] == list(expected)
    for name, result in zip(expected, results, strict=True):  # a moment passes through zero, so it has a floor in kN·m
        np.testing.assert_allclose(result.astype(float), expected[name], 1e-4, 0.05 * name.startswith("moment"))


def test_the_report_stands_alone_and_keeps_text_as_text(rows, tmp_path):
    write_table(rows.head(60).assign(structure="<script>$x^$"), tmp_path / "table.csv")
    command("surrogate", "validate", "nrel5mw", tmp_path / "table.csv", "--report", tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text("utf-8")
    assert page.count('src="data:image/png') == page.count("src=") == 5
    assert "<script>" not in page
    assert "&lt;script&gt;" in page


def test_drawing_the_report_adds_no_warning_about_the_sensors(rows, tmp_path):
    few = rows[(rows["state"] == "production") & (rows["structure"] == "s0003")].head(4)
    write_table(few.assign(**{name: 2 * few[name] for name in few.filter(like="acc_")}), tmp_path / "table.csv")
    arguments = ("surrogate", "validate", "nrel5mw", tmp_path / "table.csv")
    assert command(*arguments, "--report", tmp_path / "report.html").err == command(*arguments).err


def test_files_that_are_no_emulator_are_refused_unopened(write, trees, tmp_path):
    for content in (pickle.dumps(print), trees.read_bytes()[:-200]):
        with pytest.raises(InputError, match="damaged or not a model"):
            Emulator.load(write("model", content))
    with zipfile.ZipFile(tmp_path / "newer", "w") as archive:
        archive.writestr("model.json", json.dumps({"kind": "emulator", "format_version": 99}))
    with pytest.raises(InputError, match="Upgrade"):
        Emulator.load(tmp_path / "newer")
    with pytest.raises(InputError, match="Did you mean 'iea15mw'"):
        Emulator.load("iea15")


@given(place=st.floats(0, 1, exclude_max=True), bit=st.integers(0, 7))
def test_a_flipped_bit_never_changes_a_number(trees, rows, write, place, bit):
    data = bytearray(trees.read_bytes())
    data[int(place * len(data))] ^= 1 << bit
    try:
        loads = Emulator.load(write("model", bytes(data))).predict(rows.head(3))
    except InputError as error:
        assert "model" in str(error)
    else:
        assert loads.equals(Emulator.load(trees).predict(rows.head(3)))


def test_power_in_megawatts_is_refused(tmp_path):
    rows = pd.read_csv(ROOT / "examples/data/table.csv")
    rows.assign(**rows.filter(like="power_") / 1000).to_csv(tmp_path / "table.csv", index=False)
    assert "in MW" in refusal("surrogate", "predict", "nrel5mw", tmp_path / "table.csv", "--out", tmp_path / "out.csv")


def test_a_large_table_gets_what_its_rows_get_alone(rows, monkeypatch):
    """In threads, and with the compiled network."""
    emulator = Emulator.load("nrel5mw")
    table = rows.assign(hs=rows["hs"].mask(rows.index % 7 == 0), f1=rows["f1"].mask(rows.index % 50 == 1))[:477]
    plain = emulator.predict(table)
    monkeypatch.setattr(prediction, "COMPILED_FROM_ROWS", 0)
    monkeypatch.setattr(prediction, "CHUNK_ROWS", 100)
    pd.testing.assert_frame_equal(emulator.predict(table), plain, rtol=1e-5, atol=0.05)
    chosen = emulator.predict(table, targets=["dem_ss_m5", "dem_fa"])
    pd.testing.assert_frame_equal(chosen, plain[list(chosen)], rtol=1e-5)


@given(st.lists(st.integers(1, 140), min_size=2, max_size=4), st.integers(1, 300))
def test_a_compiled_network_of_any_shape_is_numpys(widths, count):
    random = np.random.default_rng(widths)
    weights = [random.normal(size=shape).astype("f4") for shape in pairwise(widths)]
    network = Network(weights, [random.normal(size=width).astype("f4") for width in widths[1:]])
    values = random.normal(size=(count, widths[0])).astype("f4")
    np.testing.assert_allclose(CompiledNetwork.of(network)(values), network(values), rtol=1e-4, atol=1e-2)
