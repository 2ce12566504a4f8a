import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from monopile_loads.table.info import TableInfo, info_of, with_info
from monopile_loads.table.storage import write_table
from simgen import InputError, read_table

CLEAN = "time,state,hs,dem_fa\n2024-01-31 13:50:00,idling,1.5,12345.5\n2024-02-01 00:00:00,production,,800\n"
SPELLINGS = {
    "semicolons": CLEAN.replace(",", ";").replace(".5", ",5"),
    "tabs and capitals": CLEAN.replace(",", "\t").upper(),
    "titles and gaps": "Export of site A\n\n# made today\n" + CLEAN.replace("\n", "\r\n,,,\r\n") + "# end\n",
    "commented header": "# " + CLEAN,
    "quotes and spaces": CLEAN.replace(",", ", ").replace("12345.5", '"12,345.5"').replace(", , ", ", N/A, "),
    "grouped": CLEAN.replace(",", ";").replace("12345.5", "12.345,5").replace("1.5", "1,5"),
    "excel hint": "sep=;\n" + CLEAN.replace(",", ";"),
    "day first": CLEAN.replace("2024-01-31", "31/01/2024").replace("2024-02-01", "1/2/2024"),
    "month first": CLEAN.replace("2024-01-31 13:50:00", "1/31/2024 1:50 PM").replace(
        "2024-02-01 00:00:00", "2/1/2024 12:00 AM"
    ),
    "month names": CLEAN.replace("2024-01-31", "31-Jan-2024").replace("2024-02-01 00:00:00", "01-Feb-2024"),
    "offsets": CLEAN.replace(" 13:50:00", "T14:50:00+01:00").replace(" 00:00:00", "T00:00:00Z"),
    "units row": CLEAN.replace("dem_fa\n", "dem_fa\n[UTC],-,[m],[kNm]\n"),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_table_reads_the_same_however_it_was_saved(write, spelling, encoding):
    table = read_table(write("table.csv", SPELLINGS[spelling].encode(encoding)))
    assert table["time"].tolist() == [pd.Timestamp("2024-01-31 13:50", tz="UTC"), pd.Timestamp("2024-02-01", tz="UTC")]
    assert table["state"].tolist() == ["idling", "production"]
    np.testing.assert_array_equal(table[["hs", "dem_fa"]], [[1.5, 12345.5], [np.nan, 800]])


def test_a_workbook_reads_as_its_csv(write, tmp_path):
    pd.read_csv(write("table.csv", CLEAN), parse_dates=["time"]).to_excel(
        tmp_path / "table.xlsx", index=False, startrow=2
    )
    pd.testing.assert_frame_equal(read_table(tmp_path / "table.xlsx"), read_table(tmp_path / "table.csv"))


def test_a_large_file_names_the_right_line(write):
    with pytest.raises(InputError, match="line 200002, column 'tp'"):
        read_table(write("table.csv", "hs,tp\n" + "1.25,7.5\n" * 200_000 + "1,x\n"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,hs\n01/02/2024,1\n", "line 2, column 'time'.*the day or the month first"),
        ("time,hs\n2024-02-30,1\n", "not a date"),
        ("time,hs\n2024-02-03 10:00Z,1\n2024-02-03 10:10,1\n", "has no time zone"),
        ("hs;dem_fa\n1;12,345\n", "decimals or thousands"),
        ("hs;dem_fa\n1;900\n2;1.150\n", "line 3, column 'dem_fa' has '1.150', where the point may"),
        ("hs;dem_fa\n1.5;12,5\n", "one decimal mark"),
        ("hs,tp\n1,5,7\n", "line 2 has 3 cells"),
        ("hs,tp\n1,5\n2", "line 3 has 1 cells"),
        ("hs,tp\n1 m,5\n", "'1 m' is not a number"),
        ("hs,HS\n1,5\n", "2 columns named"),
        ("hs,dem_fa\n1,-999\n", "negative"),
        ("hs,tp\n", "no rows"),
        ("hs,format_version\n1,9\n", "Upgrade"),
        ("hs,wohler_exponent\n1,3\n1,4\n", "A table can have only one"),
    ],
)
def test_doubt_is_named_and_never_guessed(write, text, message):
    with pytest.raises(InputError, match=message):
        read_table(write("table.csv", text))


@pytest.mark.parametrize("ending", ["csv", "parquet"])
@given(
    values=st.lists(st.floats(0, 1e9), min_size=1, max_size=5),
    label=st.sampled_from(["=1+1", "-A1", "007", 'a,"b"', "Björkö"]),
)
def test_round_trip_keeps_numbers_text_and_what_the_table_states(tmp_path, ending, values, label):
    info = TableInfo(wohler_exponent=4, reference_cycles=1e7, turbine="mine", engine="builtin")
    write_table(
        with_info(pd.DataFrame({"case": label, "note": label, "dem_fa": values}), info), tmp_path / f"table.{ending}"
    )
    table = read_table(tmp_path / f"table.{ending}")
    assert (table["dem_fa"].tolist(), set(table["case"]), set(table["note"]), info_of(table)) == (
        values,
        {label},
        {label},
        info,
    )


def test_text_never_becomes_a_formula(tmp_path):
    write_table(pd.DataFrame({"case": ["=cmd()"], "hs": [-1.0]}), tmp_path / "table.csv")
    assert (tmp_path / "table.csv").read_text().splitlines()[1].startswith("'=cmd(),-1.0")


def test_flags_tell_what_a_file_does_not_but_never_overrule_it(write):
    assert info_of(read_table(write("a.csv", "dem_fa,hs\n1,1\n"), wohler_exponent=4)).wohler_exponent == 4
    with pytest.raises(InputError, match="states wohler_exponent 3"):
        read_table(write("b.csv", "dem_fa,wohler_exponent\n1,3\n"), wohler_exponent=4)


def test_metadata_survives_pandas(tmp_path):
    write_table(with_info(pd.DataFrame({"dem_fa": [1.0, 2]}), TableInfo(wohler_exponent=5)), tmp_path / "a.parquet")
    pd.read_parquet(tmp_path / "a.parquet").query("dem_fa > 1").to_parquet(tmp_path / "b.parquet")
    assert info_of(read_table(tmp_path / "b.parquet")).wohler_exponent == 5
