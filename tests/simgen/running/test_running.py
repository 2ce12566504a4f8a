import shutil

import pandas as pd
import pytest
from conftest import EXAMPLE_SITE, command, refusal

from monopile_loads.signals.rainflow import count_cycles, equivalent_ranges
from monopile_loads.table.info import info_of
from simgen import read_table
from simgen.running.series import load_series


def build(folder, *flags, cases=6):
    return command("simgen", "build", "--out", folder, "--structures", 2, "--cases", cases, *flags)


@pytest.mark.parametrize(
    ("mode", "message"),
    [("abort", "Tower strike"), ("short", "cut off"), ("nan", "holds NaN"), ("hang", "timeout of 3 s")],
)
def test_a_failed_case_keeps_its_deck_and_gives_no_row(fake_run, monkeypatch, tmp_path, mode, message):
    monkeypatch.setenv("FAKE_MODE", mode)
    command("simgen", "run", fake_run, "--jobs", 1, "--timeout", 3, status=1)
    status = command("simgen", "status", fake_run, "--json").json()
    assert (status["total"], status["done"], status["failed"], status["failures"][0]["cases"]) == (2, 1, 1, ["bad"])
    assert message in status["failures"][0]["message"]
    assert {"case.fst", "case.log"} <= {path.name for path in (fake_run / "failed/bad").iterdir()}
    assert read_table(fake_run / "table.parquet")["case"].tolist() == ["good"]

    command("simgen", "run", fake_run, "--jobs", 1, "--time-step", 0.0125)
    assert [line.split()[0] for line in (tmp_path / "started.txt").read_text().splitlines()] == ["1.0", "2.0", "2.0"]
    assert read_table(fake_run / "table.parquet")["dem_fa"].tolist() == pytest.approx(
        [2 * hs * 0.25 ** (1 / 3.5) for hs in (1, 2)]
    )
    assert command("simgen", "status", fake_run, "--json").json()["retried"] == {"bad": "time step 0.0125 s"}
    assert not (fake_run / "failed/bad").exists()


def test_the_programs_are_checked_before_starting(fake_run, monkeypatch):
    assert "conda install" in refusal("simgen", "run", fake_run, "--openfast", "absent")
    monkeypatch.setenv("FAKE_VERSION", "4.1.2")
    assert "is version 4.1.2" in refusal("simgen", "run", fake_run)
    assert command("simgen", "status", fake_run, "--json").json()["pending"] == 2


def test_results_of_two_openfast_versions_are_not_mixed(fake_run, monkeypatch):
    command("simgen", "run", fake_run, "--shard", "1/2")
    monkeypatch.setenv("FAKE_VERSION", "5.1.0")
    assert "would mix" in refusal("simgen", "run", fake_run)


def test_the_table_is_the_same_for_any_workers_shards_and_extension(tmp_path):
    build(tmp_path / "plain")
    command("simgen", "run", tmp_path / "plain", "--jobs", 1)
    build(tmp_path / "pieces", cases=3)
    command("simgen", "run", tmp_path / "pieces", "--jobs", 2)
    assert "3 cases are done already" in build(tmp_path / "pieces").out
    command("simgen", "run", tmp_path / "pieces", "--shard", "2/2", "--jobs", 1)
    assert not (tmp_path / "pieces/table.parquet").exists()
    assert "Running 1 cases" in command("simgen", "run", tmp_path / "pieces", "--shard", "1/2").err
    pd.testing.assert_frame_equal(
        *(read_table(tmp_path / name / "table.parquet") for name in ("plain", "pieces")), check_exact=True
    )


def test_the_table_holds_what_an_operator_knows_and_states_its_origin(small_run):
    table = read_table(small_run / "table.parquet")
    assert {"dem_fa", "dem_mudline_ss_m5", "tower_mass", "water_level", "weight", "acc_ss_std"} <= set(table)
    assert not {"wind_seed", "turbulence_intensity", "shear_exponent"} & set(table)
    assert (info_of(table).turbine, info_of(table).engine, len(table)) == ("nrel5mw", "builtin", 480)
    assert table.notna().all(axis=None)


def test_kept_series_give_the_tables_row(tmp_path):
    build(tmp_path / "run", cases=1)
    command("simgen", "run", tmp_path / "run")
    command("simgen", "run", tmp_path / "run", "--keep-series")
    dem = equivalent_ranges(count_cycles(load_series(tmp_path / "run", "c000000")["moment_fa"]), [3.5], 600)
    assert read_table(tmp_path / "run/table.parquet")["dem_fa"].tolist() == pytest.approx(dem, rel=1e-5)


def test_results_are_never_lost_or_mixed_unasked(small_run, tmp_path, write):
    folder = shutil.copytree(small_run, tmp_path / "run")
    assert "--overwrite" in refusal("simgen", "build", "--out", folder, "--structures", 2, "--cases", 2, "--seed", 5)
    cases = pd.read_csv(folder / "cases.csv", dtype=str)
    cases.assign(hs=cases["hs"].where(cases.index != 7, "0.5")).to_csv(folder / "cases.csv", index=False)
    assert "1 results, such as c000007" in refusal("simgen", "run", folder)
    build(folder, "--overwrite")
    assert command("simgen", "status", folder, "--json").json()["done"] == 0
    assert "would be lost" in refusal(
        "simgen", "build", "--out", write("cases.csv", "mine").parent, "--structures", 1, "--cases", 1
    )


def test_damaged_results_are_done_again(small_run, tmp_path):
    folder = shutil.copytree(small_run, tmp_path / "run")
    (journal,) = (folder / "results").iterdir()
    data = bytearray(journal.read_bytes()[:-100])
    data[data.index(b"\tdone\t") + 100] ^= 1
    journal.write_bytes(data)
    assert "Running 2 cases" in command("simgen", "run", folder, "--jobs", 1).err
    pd.testing.assert_frame_equal(
        read_table(folder / "table.parquet"), read_table(small_run / "table.parquet"), check_exact=True
    )


def test_doctor_tells_what_a_missing_part_would_allow(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    parts = command("simgen", "doctor", "--json").json()
    assert (parts["OpenFAST"]["found"], parts["Slurm"]["found"], parts["numba"]["mend"]) == (None, None, None)
    assert (
        "--engine openfast` and `simgen verify`. 'openfast' was not found. Install" in command("simgen", "doctor").out
    )


def test_a_site_that_replaces_the_studys_turbine_is_told(write, tmp_path):
    study = write("study.yaml", "turbine: iea15mw")
    built = command("simgen", "build", study, "--out", tmp_path / "run", "--site", EXAMPLE_SITE, "--cases", 1)
    assert "of nrel5mw" in built.out
    assert "To simulate the study's, give --turbine iea15mw." in built.err
