"""The shipped emulators for any turbine, on members of the family that they never saw."""

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT, SHARED, needs_shared

import simgen
import surrogate
from monopile_loads.errors import InputError

AXES = ["dem_fa", "dem_ss"]
SITE = ROOT / "examples" / "data" / "datasheet" / "site.yaml"


@pytest.fixture(scope="module")
def family(tmp_path_factory):
    folder = tmp_path_factory.mktemp("family")
    simgen.build(out=folder, turbine="any", structures=6, cases=120, profile=True, seed=1801)
    simgen.run(folder, jobs=1)
    return simgen.read_table(folder / "table.parquet")


@pytest.fixture(scope="module")
def field():
    return surrogate.Emulator.load("any-field")


def without(table, pattern):
    return table.drop(columns=table.filter(regex=pattern).columns)


def width(loads):
    return float(np.log(loads["dem_ss_high"] / loads["dem_ss_low"]).median())


def test_each_structure_has_its_own_turbine_and_any_follows_them(family):
    assert family.groupby("structure")["rotor_diameter"].first().nunique() == 6
    scores = surrogate.validate("any", family).to_frame().loc[AXES]
    assert (scores["mape"] < 8).all()
    assert (scores["coverage"] > 80).all()


def test_fewer_sensors_widen_the_intervals_row_by_row(family, field):
    whole, blind = field.predict(family), field.predict(without(family, "^acc_"))
    resultant = field.predict(without(family, "^acc_(fa|ss)"))
    assert width(whole) < width(resultant) < width(blind)
    for loads in (resultant, blind):
        assert family["dem_ss"].between(loads["dem_ss_low"], loads["dem_ss_high"]).mean() > 0.8
    patchy = family.copy()
    patchy.loc[::2, family.filter(regex="^acc_").columns] = np.nan
    expected = np.where(np.arange(len(family))[:, None] % 2, whole[AXES], blind[AXES])
    np.testing.assert_allclose(field.predict(patchy)[AXES], expected, rtol=1e-4)


def test_an_rms_stands_in_for_the_standard_deviation(family, field):
    spreads = without(family, "^acc_.*_(min|max|abs_mean)|resultant")
    np.testing.assert_allclose(
        field.predict(without(spreads, "^acc_.*_std"))[AXES], field.predict(spreads)[AXES], rtol=2e-3
    )


def test_generator_speed_and_a_pitch_offset_do_not_mislead(family, field, caplog):
    rows = pd.concat([family[family["structure"] == family["structure"][0]]] * 5, ignore_index=True)
    changed = {name: 97 * rows[name] for name in rows.filter(regex="^rotor_speed")}
    changed |= {name: rows[name] - 5 for name in ("pitch_min", "pitch_max", "pitch_mean")}
    ratio = field.predict(rows.assign(**changed))[AXES] / field.predict(rows)[AXES]
    assert ((ratio - 1).abs().median() < 0.02).all()
    assert "the generator's" in caplog.text
    assert "offset is taken off" in caplog.text


def test_a_table_without_the_turbine_is_refused(family, field):
    with pytest.raises(InputError, match="rotor_diameter"):
        field.predict(family.drop(columns="rotor_diameter"))


@pytest.mark.xfail(strict=True, reason="fore-aft, the two differ by 13 %")
def test_a_datasheet_gives_about_the_loads_of_the_turbines_own_emulator():
    table = SITE.parents[1] / "table.csv"
    ours = surrogate.predict("any-field", table, site=SITE).table
    own = surrogate.predict("nrel5mw-field", table, site=SITE.parents[1] / "A1.yaml").table
    assert ((ours[AXES] / own[AXES] - 1).abs().mean() < 0.08).all()


def test_calibrating_on_one_turbine_corrects_the_others_and_keeps_their_differences(family, field):
    heavier = family.assign(**{name: 1.2 * family[name] for name in family.filter(regex="^dem_")})
    gauged = heavier["structure"] == heavier["structure"][0]
    calibrated = surrogate.calibrate(field, heavier[gauged]).emulator
    ratio = calibrated.predict(family[~gauged])[AXES] / field.predict(family[~gauged])[AXES]
    np.testing.assert_allclose(ratio, 1.2, rtol=0.1)


@needs_shared
@pytest.mark.xfail(strict=True, reason="the fore-aft MAPE is 8.5 %")
def test_openfast_runs_of_a_commercial_turbine_from_its_datasheet():
    folder = SHARED / "reference" / "shoal3"
    scores = surrogate.validate("any", folder / "table.csv", site=folder / "site.yaml").to_frame().loc[AXES]
    assert (scores["mape"] <= 6).all()
    assert (scores["long_term_error"].abs() <= 4).all()
