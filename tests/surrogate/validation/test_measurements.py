import numpy as np
import pandas as pd
import pytest
from conftest import SHARED, command, needs_shared, refusal

from simgen.study.sampling import sample_cases
from simgen.study.settings import load_study
from surrogate.validation.over_time import accumulated_errors, score_intervals


def paired(errors):
    time = pd.date_range("2024-01-01", periods=len(errors), freq="10min", tz="UTC")
    return pd.DataFrame(
        {"time": time, "true": 10.0, "predicted": 10 * (1 + errors), "low": 9.0, "high": 11.0, "weight": 1.0}
    )


def test_errors_that_alternate_cancel_as_they_accumulate():
    errors = accumulated_errors(paired(np.tile(np.repeat([0.1, -0.1], 6), 24)), exponent=3)
    assert errors["hour"] == pytest.approx({"n": 48, "dem_error": 10, "damage_error": (33.1 + 27.1) / 2})
    assert errors["day"] == pytest.approx({"n": 2, "dem_error": 100 * (1.03 ** (1 / 3) - 1), "damage_error": 3})


def test_intervals_cover_where_errors_last_all_day():
    random = np.random.default_rng(0)
    intervals = [
        score_intervals(paired(np.repeat(random.normal(0, 0.05, 30), 144)), 1)["long_term_error"] for _ in range(60)
    ]
    assert np.mean([low < 0 < high for low, high in intervals]) > 0.85
    assert np.mean(np.diff(intervals)) == pytest.approx(2 * 1.96 * 5 / 30**0.5, rel=0.1)


def test_a_climate_is_found_again_from_its_own_cases(write, tmp_path):
    study = write(
        "true.yaml",
        "cases: 4096\nclimate: {weibull_scale: 9, weibull_shape: 2.5, hs_coefficients: [0.4, 0.02, "
        "0.006], hs_scatter: 0.2, tp_coefficients: [4, 3], tp_scatter: 0.1}",
    )
    cases = sample_cases(
        load_study(study)[0], pd.DataFrame({"structure": ["a"], "f1": 0.25, "hub_height": 90.0, "mudline_level": -40.0})
    )
    cases[["wind_speed", "hs", "tp"]].to_csv(tmp_path / "records.csv", index=False)
    command("simgen", "climate", tmp_path / "records.csv", "--height", 90, "--out", tmp_path / "fitted.yaml")
    climate = load_study(tmp_path / "fitted.yaml")[0].climate
    found = [
        climate.weibull_scale,
        climate.weibull_shape,
        *climate.tp_coefficients,
        *climate.hs_scatter,
        np.polyval(climate.hs_coefficients[::-1], 15),
    ]
    assert found == pytest.approx([9, 2.5, 4, 3, 0.2, 0.2, 2.05], rel=0.05)
    assert "data:image/png" in (tmp_path / "fitted.html").read_text("utf-8")
    assert "which column is wind" in refusal(
        "simgen", "climate", write("a.csv", "a,hs\n1,2\n"), "--height", 9, "--out", tmp_path / "b.yaml"
    )


@needs_shared
def test_coastdat2_gives_its_known_climate(tmp_path):
    command(
        "simgen",
        "climate",
        SHARED / "data/coastdat2/coastDat2_oneyear.csv",
        "--height",
        90,
        "--out",
        tmp_path / "study.yaml",
    )
    climate, winds = load_study(tmp_path / "study.yaml")[0].climate, np.array([5.0, 10, 15, 20])
    assert (climate.weibull_scale, climate.weibull_shape) == pytest.approx((12.11, 2.22), abs=0.005)
    # The known curve is a mean, which lies above the median by exp(scatter² / 2).
    scatter = np.interp(winds, [8, 14], climate.hs_scatter)
    assert np.polyval(climate.hs_coefficients[::-1], winds) * np.exp(scatter**2 / 2) == pytest.approx(
        np.polyval([0.0082, -0.0191, 0.578], winds), rel=0.04
    )
    assert climate.hs_scatter == pytest.approx((0.42, 0.24), abs=0.015)
    assert (climate.tp_coefficients[0] + climate.tp_coefficients[1] * 1.5**0.5) / 1.35 == pytest.approx(
        1.05 + 2.73 * 1.5**0.5, rel=0.03
    )


def test_a_header_of_unknown_names_is_found_among_decimal_commas(write):
    draft = command(
        "surrogate", "ingest", write("a.csv", "Date;Wind speed;Power\n" + "2024-01-01;8,5;1200,5\n" * 3)
    ).out
    assert 'wind_speed_mean: {column: "Wind speed"' in draft
