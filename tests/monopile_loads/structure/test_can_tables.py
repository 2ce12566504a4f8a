"""Cans and layers from tables, however the drawings give them."""

import openpyxl
import pytest
import yaml

import simgen
from monopile_loads.errors import InputError, gathered_warnings
from monopile_loads.structure.can_table import CanTable, read_cans
from monopile_loads.structure.layer_table import read_layers
from monopile_loads.structure.site_file import read_site, write_site

# Bottom and top level, bottom and top diameter, and wall, in m.
PILE = [(-27, -14, 6.8, 6.8, 0.072), (-14, -5, 6.8, 6.5, 0.066), (-5, 6.5, 6.5, 6.5, 0.075), (6.5, 16, 6.5, 6, 0.055)]
TOWER = [(16, 38, 6, 5.8, 0.033), (38, 66, 5.8, 4.9, 0.027), (66, 92.6, 4.9, 3.87, 0.021)]
REST = {"turbine": "nrel5mw", "soil": {"lateral": 3e9, "coupling": -2.9e10, "rocking": 4e11}, "damping_ratio": 0.012}
PLAIN = ["bottom", "top", "diameter_bottom", "diameter_top", "thickness"]


def as_yaml(cans):
    return [{"bottom": a, "top": b, "diameter": [c, d], "thickness": e} for a, b, c, d, e in cans]


def mm(*values):
    return [round(1000 * value) for value in values]


def site_file(folder, monopile, tower=None, **changes):
    (path := folder / "site.yaml").write_text(
        yaml.safe_dump(REST | {"monopile": monopile, "tower": tower or as_yaml(TOWER)} | changes)
    )
    return path


def save(path, rows, separator=",", encoding="utf-8"):
    text = "".join(separator.join(map(str, row)) + "\r\n" for row in rows)
    path.write_bytes((text.replace(".", ",") if separator == ";" else text).encode(encoding))
    return path.name


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.active.append(["Revision B"])
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(list(row))
    book.save(path)
    return path.name


def drawn(cans):
    heading = ["Can no.", "Top elevation [mm]", "Bottom elevation [mm]", "OD top [mm]", "OD bottom [mm]", "t [mm]"]
    rows = [[f"C{n}", *mm(b, a, d, c, e)] for n, (a, b, c, d, e) in enumerate(reversed(cans))]
    return [["North Bank, drawing 4711"], [], heading, *rows]


def test_a_spreadsheet_in_mm_from_the_top_down_gives_the_modes_of_its_yaml(tmp_path):
    expected = simgen.modes(site_file(tmp_path, as_yaml(PILE)))
    name = workbook(tmp_path / "cans.xlsx", Tower=drawn(TOWER), Monopile=drawn(PILE))
    assert simgen.modes(site_file(tmp_path, name, name)) == expected


LAYOUTS = {
    "plain": ([PLAIN, *PILE], {}),
    "drawn": (drawn(PILE), {}),
    "mm without saying so": ([PLAIN, *(mm(*can) for can in PILE)], {}),
    "a row of units": (
        [PLAIN, ["m", "m", "cm", "cm", "mm"], *((a, b, 100 * c, 100 * d, 1000 * e) for a, b, c, d, e in PILE)],
        {},
    ),
    "shuffled": ([PLAIN, PILE[2], PILE[0], PILE[3], PILE[1]], {}),
    "lengths from the top": (
        [["Length", "Dtop", "Dbot", "WT"], *(mm(b - a, d, c, e) for a, b, c, d, e in reversed(PILE))],
        {"top": 16},
    ),
    "lengths from the bottom": (
        [["Height (m)", "Upper diameter", "Lower diameter", "Wall"], *((b - a, d, c, e) for a, b, c, d, e in PILE)],
        {"bottom": -27},
    ),
    "tops and lengths": (
        [["TOP", "L", "D TOP", "D BOTTOM", "T"], *((b, b - a, d, c, e) for a, b, c, d, e in PILE)],
        {},
    ),
    "another datum": (
        [["Bottom (m MSL)", "Top (m MSL)", *PLAIN[2:]], *((a - 1.75, b - 1.75, *rest) for a, b, *rest in PILE)],
        {"datum": 1.75},
    ),
    "from and to": (
        [["z from", "z to", "OD from", "OD to", "t"], *((b, a, d, c, e) for a, b, c, d, e in reversed(PILE))],
        {},
    ),
    "stations": (
        [["Elevation", "OD", "Thickness"], *(row for a, b, c, d, e in PILE for row in ((a, c, e), (b, d, e)))],
        {},
    ),
    "inner diameters": (
        [
            [*PLAIN[:2], "Inner diameter bottom", "Inner diameter top", "t"],
            *((a, b, c - 2 * e, d - 2 * e, e) for a, b, c, d, e in PILE),
        ],
        {},
    ),
    "merged headings": (
        [
            ["Wall", "Elevation", "", "Outer diameter", ""],
            ["", "bottom", "top", "bottom", "top"],
            *((can[4], *can[:4]) for can in PILE),
        ],
        {},
    ),
    "all parts": (
        [
            ["Component", *PLAIN],
            *(("Tower", *can) for can in TOWER),
            ("TP", *PILE[3]),
            *(("MP", *can) for can in PILE[:3]),
        ],
        {},
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(("separator", "encoding"), [(",", "utf-8-sig"), (";", "cp1252"), ("\t", "utf-16"), ("", "")])
def test_every_layout_gives_the_same_cans(tmp_path, layout, separator, encoding):
    rows, settings = LAYOUTS[layout]
    name = (
        save(tmp_path / "cans.csv", rows, separator, encoding) if separator else workbook(tmp_path / "c.xlsx", A=rows)
    )
    with gathered_warnings() as warnings:
        found = read_site(site_file(tmp_path, {"file": name} | settings)).monopile
    assert not warnings
    assert found == read_site(site_file(tmp_path, as_yaml(PILE))).monopile


def test_a_tower_of_lengths_stands_on_the_pile(tmp_path):
    rows = [["length", "OD top", "OD bottom", "t"], *((round(b - a, 3), d, c, e) for a, b, c, d, e in reversed(TOWER))]
    found = read_site(site_file(tmp_path, as_yaml(PILE), save(tmp_path / "tower.csv", rows))).tower
    assert found == read_site(site_file(tmp_path, as_yaml(PILE))).tower


def changed(row, column, value):
    rows = [list(can) for can in PILE]
    rows[row][column] = value
    return [PLAIN, *rows]


@pytest.mark.parametrize(
    ("rows", "settings", "message"),
    [
        (changed(2, 0, -4.5), {}, "line 4, column 'bottom': this can leaves a gap of 0.500 m above that of line 3"),
        (changed(2, 0, -9), {}, "line 4.*overlaps by 4.000 m that of line 3.*transition_piece"),
        (changed(1, 4, 0.0066), {}, "line 3, column 'thickness': a wall of 6.6 mm is impossible"),
        (changed(1, 4, 66), {}, "line 3, column 'thickness': a wall of 66000 mm is impossible"),
        (changed(3, 4, ""), {}, "line 5, column 'thickness': this cell is empty"),
        (changed(0, 0, 27), {}, "line 2.*negative below the datum"),
        (LAYOUTS["another datum"][0], {}, "levels from MSL.*datum: 1.5"),
        ([["Levels relative to NAP"], PLAIN, *PILE], {}, "levels from NAP"),
        (LAYOUTS["lengths from the top"][0], {}, "gives lengths alone"),
        (LAYOUTS["lengths from the top"][0], {"top": 16, "bottom": -30}, "add up to 43 m.*3 m apart"),
        ([["length", "diameter", "t"], (20, 6, 0.07), (23, 6, 0.06)], {"top": 16}, "order: top_down"),
        ([["level", "length", "diameter", "t"], (16, 43, 6, 0.06)], {}, "top or its bottom"),
        ([PLAIN, *((a, b, 100 * c, 100 * d, e) for a, b, c, d, e in PILE)], {}, "neither in m nor in mm"),
        ([[*PLAIN[:4], "flange thickness"], *PILE], {}, "no column for the cans' wall thickness"),
        ([[*PLAIN, "wall"], *((*can, 0.1) for can in PILE)], {}, "both give the thickness"),
    ],
)
def test_a_fault_is_named_with_its_row(tmp_path, rows, settings, message):
    with pytest.raises(InputError, match=f"cans.csv.*{message}"):
        read_site(site_file(tmp_path, {"file": save(tmp_path / "cans.csv", rows)} | settings))


def test_sheets_that_could_both_be_meant_are_named(tmp_path):
    name = workbook(tmp_path / "cans.xlsx", A01=drawn(PILE[1:]), A02=drawn(PILE))
    with pytest.raises(InputError, match=r"A01, A02 all hold the table.*`sheet`"):
        read_site(site_file(tmp_path, name))
    assert read_site(site_file(tmp_path, {"file": name, "sheet": "a02"})).mudline_level == -27


def test_layers_come_from_a_table_and_a_written_site_is_whole(tmp_path):
    rows = [
        [
            "Top [m]",
            "Bottom [m]",
            "Kind",
            "Unit weight [kN/m³]",
            "Friction angle",
            "undrained_strength_top",
            "undrained_strength_bottom",
        ],
        [0, 5.5, "Sand", 9.5, 35, "", ""],
        [5.5, 30, "CLAY", 9, "", 80, 200],
    ]
    soil, cans = {"layers": save(tmp_path / "soil.csv", rows, ";")}, as_yaml([(-55, -27, 6.8, 6.8, 0.07), *PILE])
    site = read_site(site_file(tmp_path, cans, mudline=-27, soil=soil))
    assert [layer.undrained_strength for layer in site.soil.layers] == [None, (80, 200)]
    write_site(site, "A copy.", copy := tmp_path / "elsewhere" / "copy.yaml")
    assert read_site(copy) == site
    rows[0][3] = "Unit weight [t/m3]"
    save(tmp_path / "soil.csv", rows)
    with pytest.raises(InputError, match=r"is in \[t/m3\]"):
        read_site(tmp_path / "site.yaml")


def test_a_row_of_bare_units_is_read_under_a_header(write):
    cans = write("cans.csv", "Can,Top,Bottom,OD,Wall\n,m,m,mm,mm\nA,20,10,6000,40\nB,10,0,6000,45\n")
    assert [(can.top, can.thickness[0]) for can in read_cans(CanTable(file=cans.name), cans.parent, ["tower"])] == [
        (10, 0.045),
        (20, 0.04),
    ]
    layers = write("soil.csv", "top,bottom,kind,undrained_strength,unit_weight\nm,m,,kPa,kN/m³\n0,30,clay,110,9\n")
    assert read_layers(layers)[0].undrained_strength == (110, 110)
