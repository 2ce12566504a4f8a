import importlib.metadata
import re
import shutil
import subprocess

import numpy as np
import pytest
from conftest import EXAMPLE_SITE, ROOT, SHARED, command, needs_openfast, needs_rosco, needs_shared, refusal

import simgen
from simgen.engines.openfast.outputs import output_channels, read_output
from simgen.running.folder import load_plan
from simgen.turbine.loading import load_turbine
from simgen.turbine.openfast_io import private_module

CONDITIONS = """case,state,wind_speed,turbulence_intensity,hs,tp,water_level
running,production,14,0.1,2,7,1.5
still,idling,9,0.1,1,6,0
"""


@pytest.fixture
def decks(write, tmp_path):
    study = write("study.yaml", "simulation: {diffraction: true}")
    command(
        "simgen",
        "build",
        study,
        "--out",
        tmp_path / "run",
        "--site",
        EXAMPLE_SITE,
        "--conditions",
        write("c.csv", CONDITIONS),
    )
    command("simgen", "deck", tmp_path / "run", "--out", tmp_path / "decks")
    return tmp_path / "decks"


def read_deck(folder):
    reader = private_module("FAST_reader").InputReader_OpenFAST()
    reader.FAST_directory, reader.FAST_InputFile = str(folder), "case.fst"
    reader.execute()
    return reader.fst_vt


def test_modules_agree_on_the_structure(decks):
    deck, site = read_deck(decks / "running"), simgen.modes(EXAMPLE_SITE)
    beta = 0.012 / (np.pi * site["f1"])
    assert deck["SubDyn"]["RayleighDamp"] == pytest.approx([0, beta])
    assert deck["SubDyn"]["JointZss"][-1] == deck["ElastoDyn"]["TowerBsHt"] == deck["ElastoDyn"]["PtfmRefzt"] == 16
    assert deck["SubDyn"]["JointZss"][0] == -deck["Fst"]["WtrDpth"] == -27
    assert deck["SubDyn"]["RctTDXss"] == [0]
    assert "-2.900000000e+10 Kxty" in (decks / "running/soil.dat").read_text()
    assert min(abs(level - 1.5) for level in deck["HydroDyn"]["Jointzi"]) > 0.25
    tower = deck["ElastoDynTower"]
    assert np.mean(tower["TMassDen"][1:-1]) * (92.6 - 16) / 1000 == pytest.approx(site["tower_mass"])
    assert [sum(tower[f"Tw{name}Sh"]) for name in ("FAM1", "FAM2", "SSM1", "SSM2")] == pytest.approx([1] * 4)
    assert read_deck(decks / "still")["ServoDyn"]["PitNeut(1)"] == 90


def test_decks_name_no_absolute_path_and_are_never_overwritten(decks, tmp_path):
    texts = [path.read_text() for path in decks.glob("running/*") if path.suffix in (".fst", ".dat", ".IN", ".inp")]
    assert len(texts) > 10
    assert not any(re.search(r'^"?(/|[A-Z]:\\)', text, re.MULTILINE) for text in texts)
    assert "exists" in refusal("simgen", "deck", tmp_path / "run", "still", "--out", decks)


def test_the_tower_stays_within_the_wind(write, tmp_path):
    # TurbSim adds no tower points where the grid's bottom is less than a step above the sea.
    study = write("study.yaml", "turbine: iea15mw\nranges: {hub_height: 149, interface_level: 12}")
    command("simgen", "build", study, "--out", tmp_path / "run", "--structures", 1, "--cases", 1)
    command("simgen", "deck", tmp_path / "run", "--out", tmp_path / "decks")
    assert 14 < read_deck(tmp_path / "decks/c000000")["AeroDyn"]["TwrElev"][0] < 15


def test_a_deck_as_the_turbine_keeps_the_rotor_and_the_controller(decks, tmp_path):
    command(
        "simgen",
        "build",
        "--turbine",
        decks / "running/case.fst",
        "--out",
        tmp_path / "own",
        "--structures",
        1,
        "--cases",
        1,
    )
    own, shipped = load_plan(tmp_path / "own").turbine, load_turbine("nrel5mw")
    assert (own.mechanics, own.blade_shape, own.blade_structure) == (
        shipped.mechanics,
        shipped.blade_shape,
        shipped.blade_structure,
    )
    assert own.controller.performance == shipped.controller.performance
    assert own.controller.settings["PC_GS_KP"] == shipped.controller.settings["PC_GS_KP"]


@pytest.mark.parametrize(
    ("file", "pattern", "replacement", "message"),
    [
        ("case.fst", r".*(NRotors|CalcSteady).*\n", "", "OpenFAST 2.3 or older"),
        ("case.fst", r"1( +CompElast)", r"3\1", "CompElast is 3"),
        ("case_ElastoDyn.dat", r"(?s)OutList.*", "OutList\n", "case_ElastoDyn.dat, line"),
        ("case_ElastoDyn.dat", r"63\.0( +TipRad)", r"63,0\1", "TipRad"),
        (
            "DISCON.IN",
            r"0( +! IPC_ControlMode)",
            r"1\1",
            "individual pitch control (IPC_ControlMode 1). Use --engine openfast",
        ),
    ],
)
def test_decks_that_cannot_be_used_are_refused(decks, tmp_path, file, pattern, replacement, message):
    path = decks / "running" / file
    path.write_text(re.sub(pattern, replacement, path.read_text()))
    assert message in refusal(
        "simgen", "build", "--turbine", decks / "running/case.fst", "--out", tmp_path / "own", "--structures", 1
    )


@needs_shared
@pytest.mark.parametrize(("site", "name"), [("oc3", "nrel5mw"), ("iea15", "iea15mw")])
def test_shipped_turbines_are_those_of_the_reference_decks(site, name):
    theirs, ours = load_turbine(str(SHARED / "reference" / site / "deck/case.fst")), load_turbine(name)
    assert (theirs.mechanics, theirs.blade_shape, theirs.aerodynamics) == (
        ours.mechanics,
        ours.blade_shape,
        ours.aerodynamics,
    )
    np.testing.assert_allclose(theirs.airfoils[-1]["Cl"], ours.airfoils[-1]["Cl"], rtol=1e-6)


@needs_rosco
@pytest.mark.skipif(
    not importlib.util.find_spec("rosco") or importlib.metadata.version("rosco") != "2.10.6",
    reason="the templates come from rosco 2.10.6",
)
def test_the_script_extracts_the_templates():
    from scripts.release.extract_turbines import DECKS, extract

    assert all(extract(name) == (ROOT / "templates" / f"{name}.json").read_text() for name in DECKS)


def test_openfast_toolbox_reads_a_deck(tmp_path):
    reader = pytest.importorskip("openfast_toolbox.io.fast_input_deck", reason="openfast_toolbox is not on PYTHONPATH")
    # Without diffraction: the toolbox can't parse HydroDyn's own keyword MCF.
    command("simgen", "build", "--out", tmp_path / "run", "--site", EXAMPLE_SITE, "--cases", 1)
    command("simgen", "deck", tmp_path / "run", "--out", tmp_path / "decks")
    deck = reader.FASTInputDeck(str(tmp_path / "decks/c000000/case.fst"))
    assert deck.ED["TowerBsHt"] == 16
    assert all(
        deck.fst_vt[name] is not None for name in ("ElastoDynTower", "SubDyn", "HydroDyn", "AeroDyn15", "ServoDyn")
    )


@needs_openfast
@pytest.mark.parametrize("case", ["running", "still"])
def test_a_moved_deck_runs(decks, tmp_path, case):
    folder = shutil.move(decks / case, tmp_path / "moved é")
    shutil.rmtree(decks)
    main = folder / "case.fst"
    main.write_text(re.sub(r"(?m)^\S+( +TStart)", r"0\1", re.sub(r"(?m)^\S+( +TMax)", r"3\1", main.read_text())))
    for program, file in (("turbsim", "wind.inp"), ("openfast", "case.fst")):
        subprocess.run([program, file], cwd=folder, check=True, capture_output=True)
    series = output_channels(read_output(folder / "case.outb"))
    assert (series["power"][-1] > 3000) == (case == "running")


VERSION_3 = '2 WakeMod\n2 AFAeroMod\n2 SkewMod\n"default" SkewModFactor\n3 UAMod\n'


@pytest.mark.parametrize("version", [3, 4])
def test_an_older_deck_gives_the_same_turbine(decks, version):
    deck = decks / "running"
    newest = load_turbine(str(deck / "case.fst"))
    dropped = "NRotors|ModCoupling|CompSoil|PitchDOF" + "|Wake_Mod|UA_Mod|Skew_Mod|BEM_Mod|AoA34" * (version == 3)
    for path in [deck / "case.fst", *deck.glob("*.dat")]:
        text, count = re.subn(rf"(?m)^\s*\S+\s+({dropped})\b.*\n", "", path.read_text())
        path.write_text(text + VERSION_3 * ("DBEMT_Mod" in text and version == 3) if count else text)
    older = load_turbine(str(deck / "case.fst"))
    for part in ("mechanics", "blade_shape", "blade_structure", "airfoils", "controller"):
        assert getattr(older, part) == getattr(newest, part)
    for choice in ("Wake_Mod", "DBEMT_Mod", "UA_Mod", "Skew_Mod", "AoA34"):
        assert older.aerodynamics[choice] == newest.aerodynamics[choice]
