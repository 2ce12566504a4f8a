import html
import json
import shutil

import numpy as np
import pandas as pd
import pytest
import yaml
from conftest import command, refusal
from pypdf import PdfReader

import surrogate
from monopile_loads.shipped import shipped
from monopile_loads.table.info import TableInfo, with_info
from monopile_loads.table.storage import write_table
from surrogate import LongTermWind, Resampling, Weld
from surrogate.life.assessment.example import example_rows, example_weather

TIME = pd.date_range("2024-01-01", periods=3000, freq="10min", tz="UTC")
ROWS = example_rows(example_weather(TIME), 1.0, 0)
COMMISSIONED, AGE = "2014-01-01", ((TIME[-1] - pd.Timestamp("2014", tz="UTC")).total_seconds() + 600) / 86_400 / 365.25
WELDS = "name,level,curve,scf,diameter,thickness\nlow,-33.3,F-cathodic,2,7,0.082\n"


@pytest.fixture
def assessment(tmp_path):
    shutil.copytree(shipped("templates", "assessment"), tmp_path, dirs_exist_ok=True)

    def written(tables=None, weld_table=WELDS, **settings):
        tables = tables or {"A": ROWS}
        rows = pd.concat([own.assign(structure=name) for name, own in tables.items()])
        write_table(with_info(rows, TableInfo()), tmp_path / "rows.parquet")
        turbines = {"structure": list(tables), "site": "site.yaml", "commissioned": COMMISSIONED}
        pd.DataFrame(turbines).assign(x=900.0 * np.arange(len(tables)), y=0).to_csv(
            tmp_path / "turbines.csv", index=False
        )
        (tmp_path / "welds.csv").write_text(weld_table or "", "utf-8")
        files = {"scada": "rows.parquet", "turbines": "turbines.csv", "welds": weld_table and "welds.csv"}
        (tmp_path / "assessment.yaml").write_text(yaml.safe_dump(files | settings), "utf-8")
        return tmp_path / "assessment.yaml"

    return written


def worst(path):
    return surrogate.assess(path).to_dict()["turbines"][0]


def gauged(dem=30_000.0, place="", rows=TIME):
    """One cycle a second, all of one range, and fore-aft alone."""
    return pd.DataFrame({"time": rows, **{f"dem_fa{place}_m{m}": dem for m in (3, 4, 5)}})


@pytest.mark.parametrize(
    ("level", "weibull", "corrosion"),
    [(-33.3, None, {}), ("interface", (10, 2), {"protection_years": 15, "corrosion_rate": 0.2})],
)
def test_assess_farm_and_lifetime_give_the_same_life(assessment, tmp_path, level, weibull, corrosion):
    weld = Weld(level=level, curve="F-cathodic", scf=2, diameter=7, thickness=0.082, thickness_effect=True, **corrosion)
    listed = pd.DataFrame([weld.model_dump(exclude_none=True, exclude={"age"}) | {"name": "W"}]).to_csv(index=False)
    assessed = worst(assessment({"A": ROWS.drop(range(700, 900))}, listed, wind={"weibull": weibull}))
    wind, rows = LongTermWind(weibull=weibull, fill="nearest"), tmp_path / "rows.parquet"
    farm = surrogate.farm("any-field", rows, tmp_path / "turbines.csv", weld, wind=wind).to_dict()["turbines"][0]
    loads = surrogate.predict("any-field", rows, site=tmp_path / "site.yaml", at=[-33.3]).table
    alone = surrogate.lifetime(
        loads, weld.model_copy(update={"age": AGE}), wind=wind, resampling=Resampling(iterations=100)
    )
    for key in ("life_years", "remaining_years", "damage_per_year", "slow_share"):
        assert [assessed[key], farm[key]] == pytest.approx([alone.to_dict()[key]] * 2, rel=1e-4), key
    assert assessed["welds"][0]["damage"] == pytest.approx(alone.to_dict()["damage"], rel=1e-4)


def test_the_four_files_hold_the_same_answer_and_names_stay_text(assessment, tmp_path):
    names = ["=A1+1", "<b>Süd & Ost</b>"]
    path = assessment({names[0]: ROWS, names[1]: example_rows(example_weather(TIME), 1.2, 1)}, None, name="<i>x")
    printed = command("surrogate", "assess", path, "--out", out := tmp_path / "report", "--json").json()
    assert printed == json.loads((out / "result.json").read_text("utf-8"))
    assert sorted(each.name for each in out.iterdir()) == ["report.html", "report.pdf", "result.json", "welds.csv"]
    first = printed["turbines"][0]
    assert (first["structure"], first["weld"], len(first["welds"])) == (names[1], first["welds"][0]["name"], 41)
    assert first["life_years"] == min(weld["life_years"] for weld in first["welds"])
    assert first["life_years_ci"][0] < first["life_years"] == pytest.approx(first["remaining_years"] + AGE)
    assert {(weld["curve"], weld["level"] > 7) for weld in first["welds"]} == {("D-air", True), ("D-cathodic", False)}

    welds = pd.read_csv(out / "welds.csv", encoding="utf-8-sig")
    assert (len(welds), set(welds["structure"])) == (82, {f"'{names[0]}", names[1]})
    page = (out / "report.html").read_text("utf-8")
    pdf = "".join("".join(each.extract_text().split()) for each in PdfReader(out / "report.pdf").pages)
    assert "<b>" not in page
    assert not printed["checked_by_gauges"]
    for text in (
        *printed["warnings"],
        printed["gauge_check"],
        names[1],
        printed["provenance"]["sha256"]["rows.parquet"],
    ):
        assert text in html.unescape(page)
        assert "".join(text.split()) in pdf


def test_a_report_that_fails_half_way_leaves_the_old_one(assessment, tmp_path, monkeypatch):
    (out := tmp_path / "report").mkdir()
    (out / "report.html").write_text("old")
    monkeypatch.setattr("monopile_loads.output.pdf.write_pdf", lambda *_: 1 / 0)
    monkeypatch.setattr("surrogate.report.assessment.assessment_page", lambda _: surrogate.report.assessment.Page(""))
    with pytest.raises(ZeroDivisionError):
        surrogate.assess(assessment({"A": gauged(place="_at_-33.3")}, emulator="none"), out=out)
    assert {each.name: each.read_text() for each in out.iterdir()} == {"report.html": "old"}


def test_the_tables_own_loads_against_the_closed_form_and_the_design(assessment):
    """The wall is the site's, and its thickness effect applies unasked."""
    listed = "name,level,curve,design_damage,design_dem,design_slope,design_cycles\nW,-35,D,0.5,120000,4,1e7\n"
    found = surrogate.assess(assessment({"A": gauged(place="_at_-35.0")}, listed, emulator="none")).to_dict()
    stress = 30 * 3.5 / (np.pi / 64 * (7**4 - 6.836**4)) * (82 / 25) ** 0.2
    yearly, (weld,) = 600 * 52_596 * stress**5 / 10**15.606, found["turbines"][0]["welds"]
    assert (weld["damage_per_year"], weld["life_years"]) == pytest.approx((yearly, 1 / yearly))
    assert weld["damage"] == pytest.approx(yearly * 3000 / 52_596)
    assert weld["limit_year"] == int(2014 + 1 / yearly)
    assert weld["damage_over_design"] == pytest.approx(25 * yearly / 0.5)
    assert weld["dem_over_design"] == pytest.approx(30_000 * (25 * 600 * 52_596 / 1e7) ** 0.25 / 120_000)
    assert found["checked_by_gauges"]


def test_welds_between_and_beyond_the_gauges(assessment):
    rows = gauged(10_000.0).join(
        gauged(30_000.0).drop(columns="time").rename(columns=lambda n: n.replace("m_", "m_mudline_"))
    )
    halfway = WELDS.replace("-33.3", "-5.5")
    direct = worst(assessment({"A": gauged(20_000.0, "_at_-5.5")}, halfway, emulator="none"))
    between = worst(assessment({"A": rows, "B": rows[["time"]]}, halfway, emulator="none"))
    assert between["life_years"] == pytest.approx(direct["life_years"])
    drawn = surrogate.assess(assessment({"A": rows}, None, emulator="none"))
    assert drawn.to_frame()["level"].agg(["min", "max"]).tolist() == [-27, 16]
    assert all(any(words in each for each in drawn.warnings) for words in ("linear between", "not assessed"))
    assert "no loads at the level -33.3" in refusal(
        "surrogate", "assess", assessment({"A": rows}, emulator="none"), "--out", "x"
    )


def test_an_idle_gap_an_idle_day_and_a_stop_cost_what_they_are_made_to(assessment):
    """Idling does 32 times the damage of production, and a stop's window and a start's 243 times."""
    place = np.arange(len(TIME)) % 100
    state = np.select([np.isin(place, (50, 60)), (place > 50) & (place < 60)], ["transient", "idling"], "production")
    dem = np.select([state == "transient", state == "idling"], [3, 2], 1) * 10_000.0
    rows = gauged(dem, "_at_-33.3").assign(state=state, wind_speed_mean=9.0).drop(range(1000, 1500))
    plain, declared, always = (
        worst(assessment({"A": rows}, emulator="none", **more))
        for more in ({}, {"idle": [{"start": "2024-01-01", "end": "2024-01-09"}]}, {"gaps": "idling"})
    )
    mean, window = (89 + 9 * 32 + 2 * 243) / 100, plain["damage_per_year"] / 52_596
    assert declared["damage_so_far"] - plain["damage_so_far"] == pytest.approx(152 * window * (32 / mean - 1))
    assert declared["damage_per_year"] == plain["damage_per_year"]
    assert always["damage_per_year"] / plain["damage_per_year"] == pytest.approx(5 / 6 + 32 / mean / 6)
    assert plain["idle_day_cost_days"] == pytest.approx(32 / mean)
    assert plain["stop_cost_days"] == pytest.approx((2 * 242 + 31) / mean / 144)
    assert plain["stops_per_year"] == pytest.approx(526, rel=0.01)


def test_a_measured_frequency_tunes_the_site(assessment, tmp_path):
    drawn = worst(path := assessment())
    (tmp_path / "turbines.csv").write_text(f"structure,site,commissioned,f1\nA,site.yaml,{COMMISSIONED},0.27\n")
    command("simgen", "tune", tmp_path / "site.yaml", "--f1", 0.27, "--out", tmp_path / "tuned.yaml")
    stated = worst(path)
    (tmp_path / "turbines.csv").write_text("structure,site,commissioned\nA,tuned.yaml,1.1.2014\n")
    assert drawn["life_years"] != stated["life_years"] == pytest.approx(worst(path)["life_years"], rel=1e-3)


@pytest.mark.parametrize(
    ("welds", "settings", "message"),
    [
        (WELDS + "low,0,D,,,\n", {}, "line 3: the weld 'low' is given twice"),
        (WELDS.replace("-33.3", "-70"), {}, "line 2: The level -70 m is not on north-bank"),
        (WELDS.replace("0.082", "82"), {}, "line 2, thickness: 82 is outside"),
        (WELDS.replace("F-cathodic", "FAT90"), {}, "'FAT90' is no curve"),
        ("name,level,curve,structure\nW,0,D,Z\n", {}, "no turbine 'Z'"),
        ("name,level,curve,design_dem\nW,0,D,9\n", {}, "design_slope"),
        (WELDS, {"scada": "exports/*.csv"}, "no file matches"),
        (WELDS, {"emulator": "any-feld"}, "Did you mean 'any-field'"),
        (WELDS, {"emulator": "none"}, "must have loads of their own"),
        (WELDS, {"wind": {"weibull": [2.2, 11]}}, "then the shape"),
        (WELDS, {"date": 2020}, "2024-01-31"),
        (WELDS, {"date": "2020-01-01"}, "past the `date`"),
        (WELDS, {"format_version": 2}, "has format 2"),
    ],
)
def test_mistakes_are_named(assessment, tmp_path, welds, settings, message):
    assert message in refusal("surrogate", "assess", assessment(None, welds, **settings), "--out", tmp_path / "report")


def test_no_input_is_overwritten(assessment, tmp_path):
    assert "welds.csv is also an input" in refusal("surrogate", "assess", assessment(), "--out", tmp_path)
    assert "would be overwritten" in refusal("surrogate", "init", tmp_path)
