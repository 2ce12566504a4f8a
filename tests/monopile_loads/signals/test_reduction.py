import numpy as np
import pytest
import rainflow
from hypothesis import given
from hypothesis import strategies as st

from monopile_loads.signals.reduction import reduce_window
from monopile_loads.table.columns import ACCELERATION_FORMS, LOADS, is_numeric

MOMENTS = [f"{channel}_{name}" for channel in LOADS.values() for name in ("mean", "min", "max")]

TURNS = 2 * np.pi * 0.25 * np.arange(6000) / 10


@given(st.floats(0, 180))
def test_a_swing_in_one_plane_shows_in_each_heading_by_its_cosine(heading):
    angle, swing = np.radians(heading), 1000 * np.sin(TURNS)
    row = reduce_window({"moment_fa": np.cos(angle) * swing, "moment_ss": np.sin(angle) * swing}, [4], 600)
    whole = np.hypot(row["dem_fa"], row["dem_ss"])
    assert [row["dem_d45"], row["dem_d135"]] == pytest.approx(
        whole * np.abs([np.cos(angle - np.pi / 4), np.cos(angle + np.pi / 4)]), abs=1e-6
    )


def test_the_diagonals_are_the_rainflow_packages_at_both_levels_and_every_slope():
    names = ("moment_fa", "moment_ss", "moment_mudline_fa", "moment_mudline_ss")
    series = dict(zip(names, np.random.default_rng(0).normal(size=(4, 1000)).cumsum(axis=1), strict=True))
    row = reduce_window(series, [3.5, 5], 600)
    for column, moment, slope in (
        ("dem_d45", series["moment_fa"] + series["moment_ss"], 3.5),
        ("dem_mudline_d135_m5", series["moment_mudline_fa"] - series["moment_mudline_ss"], 5),
    ):
        ranges, counts = np.transpose(rainflow.count_cycles(moment / np.sqrt(2)))
        assert row[column] == pytest.approx((counts @ ranges**slope / 600) ** (1 / slope))
    assert [row[f"moment_mudline_ss_{name}"] for name in ("mean", "min", "max")] == [
        function(series["moment_mudline_ss"]) for function in (np.mean, np.min, np.max)
    ]
    assert set(MOMENTS) <= set(row)


def test_the_forms_of_a_tower_top_that_goes_round_an_ellipse():
    row = reduce_window({"acc_fa": 0.4 * np.cos(TURNS), "acc_ss": 0.3 * np.sin(TURNS)}, [], 600)
    expected = {
        **{"acc_fa_rms": 0.4 / np.sqrt(2), "acc_ss_abs_mean": 0.3 * 2 / np.pi},
        **{"acc_resultant_min": 0.3, "acc_resultant_max": 0.4, "acc_resultant_rms": 0.5 / np.sqrt(2)},
    }
    assert {name: row[name] for name in expected} == pytest.approx(expected, rel=3e-3)
    assert set(ACCELERATION_FORMS) <= set(row)
    assert all(map(is_numeric, row))


def test_channels_of_different_rates_are_not_combined():
    series = {"moment_fa": np.sin(TURNS), "moment_ss": np.sin(TURNS[::2]), "acc_fa": np.sin(TURNS)}
    row = reduce_window(series, [4], 600)
    assert {"dem_fa", "dem_ss", "acc_fa_rms"} <= set(row)
    assert not {"dem_d45", "acc_resultant_mean"} & set(row)
