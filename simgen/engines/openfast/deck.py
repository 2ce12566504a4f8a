"""A case's whole OpenFAST deck, with TurbSim's input."""

import contextlib
import copy
import io
import math
from functools import partial
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from monopile_loads.constants import AIR_DENSITY, GRAVITY, SAMPLE_RATE, SPEED_OF_SOUND, WATER_DENSITY
from monopile_loads.structure.beam import build_beam
from monopile_loads.structure.properties import hub_height, stiffness_damping
from monopile_loads.structure.site import Site
from monopile_loads.table.states import State
from simgen.engines.builtin.wake import rotor_wind_speed
from simgen.engines.openfast import support
from simgen.engines.openfast.sea import sea_files, sea_settings
from simgen.engines.openfast.sections import add_gauges
from simgen.engines.openfast.wind import lowest_wind, turbsim_settings, wake_files, wake_settings
from simgen.engines.operation import Stop, controller_changes, controller_files, first_operating_point, planned_stop
from simgen.study.case import Case
from simgen.study.settings import Study
from simgen.turbine import rosco
from simgen.turbine.inertia import top_mass
from simgen.turbine.model import Turbine
from simgen.turbine.openfast_io import fixed_settings, private_module
from simgen.turbine.operating_point import FEATHERED

MAIN_FILE = "case.fst"
OUTPUT_FILE = "case.outb"
WIND_INPUT = "wind.inp"
WIND_FILE = "wind.bts"
CONTROLLER_FILE = "DISCON.IN"

Deck = dict[str, Any]
"""Settings by OpenFAST module, as openfast-io keeps them."""


def case_deck(study: Study, turbine: Turbine, site: Site, case: Case, library: str) -> Deck:
    """`library` is the controller's, as the deck is to name it."""
    beam = build_beam(site, top_mass(turbine))
    damping = stiffness_damping(site, beam)
    start = first_operating_point(turbine, case, rotor_wind_speed(study, turbine, site, case))
    changes = controller_changes(turbine, case, study.simulation.lead_in)
    simulation, wind = study.simulation, turbsim_settings(study, turbine, site, case)
    own = {
        "Fst": {
            "TMax": float(simulation.duration),
            "TStart": float(simulation.lead_in),
            "DT": study.openfast.time_step,
            "DT_Out": 1 / SAMPLE_RATE,
            "Gravity": GRAVITY,
            "AirDens": AIR_DENSITY,
            "WtrDens": WATER_DENSITY,
            "SpdSound": SPEED_OF_SOUND,
            "WtrDpth": -site.mudline_level,
            "MSL2SWL": case.water_level,
        },
        "ElastoDyn": turbine.mechanics
        | support.platform(site)
        | {"RotSpeed": start.rotor_speed}
        | {f"BlPitch{blade}": start.pitch for blade in (1, 2, 3)},
        "ElastoDynBlade": turbine.blade_structure,
        "ElastoDynTower": support.tower(beam, damping),
        "AeroDyn": turbine.aerodynamics
        | support.aero_tower(site, turbine.tower_drag_coefficient, lowest_wind(wind))
        | {"af_data": [[airfoil | {"NumCoords": "0", "Cpmin": airfoil["Cm"]}] for airfoil in turbine.airfoils]},
        "AeroDynBlade": turbine.blade_shape,
        "ServoDyn": turbine.servo | {"DLL_FileName": library, "DLL_InFile": CONTROLLER_FILE, "NacYaw_North": 0.0},
        "InflowWind": {
            "WindVziList": [hub_height(site, turbine.hub_offset)],
            # Clockwise, and above -180°. The field turns about the tower's axis, so the rotor's axes stay the ground's.
            "PropagationDir": 180.0 - (180.0 + case.yaw_error) % 360,
            **wake_settings(case),
        },
        "SeaState": sea_settings(study, site, case),
        "HydroDyn": support.hydrodyn(site, case.water_level, simulation.diffraction),
        "SubDyn": support.subdyn(site, beam, damping),
    }
    fixed = fixed_settings()
    deck: Deck = copy.deepcopy({module: fixed.get(module, {}) | values for module, values in own.items()})
    deck["outlist"] = {module: dict.fromkeys(channels, True) for module, channels in fixed["outlist"].items()}
    deck |= {"BeamDyn": {}, "BStC": [], "NStC": [], "TStC": [], "SStC": []}
    deck["TurbSim"] = wind
    deck["files"] = {CONTROLLER_FILE: rosco.settings_text(turbine.controller, changes)} | controller_files(changes)
    deck["files"] |= sea_files(study, case) | wake_files(study, turbine, site, case)
    if turbine.controller.performance:
        deck["files"][rosco.PERFORMANCE_FILE] = rosco.performance_text(turbine.controller.performance)
    if beam.springs:
        deck["files"][support.SOIL_FILE] = support.soil_text(beam.springs)
    if study.further_places:
        add_gauges(deck, beam)
    if deck["AeroDyn"]["UA_Mod"] >= 4:  # these have states, which at our step only the implicit BDF2 keeps stable
        deck["AeroDyn"] |= {"IntegrationMethod": 4}
    if case.state == State.IDLING:
        # Without a pitch controller the blades go to PitNeut; unfeathered, they would strike the tower.
        deck["ServoDyn"] |= {f"PitNeut({blade})": FEATHERED for blade in (1, 2, 3)}
        deck["ServoDyn"] |= {"PCMode": 0, "VSContrl": 0, "GenModel": 1, "TimGenOn": 9999.9}
        deck["ServoDyn"] |= {"SIG_SlPc": 1.0, "SIG_SySp": 1.0, "SIG_RtTq": 1.0, "SIG_PORt": 1.0}
        deck["AeroDyn"] |= {"Wake_Mod": 0, "UA_Mod": 0, "DBEMT_Mod": 0}
    if stop := planned_stop(turbine, case, simulation.lead_in):
        deck["ServoDyn"] |= _feathering(stop)
    _unbalance(deck, case)
    return deck


def _feathering(stop: Stop) -> dict[str, float]:
    """ROSCO ramps the torque off. ServoDyn turns the blades, since ROSCO would hold them to its normal rate."""
    blade = {"TPitManS": stop.time, "PitManRat": math.degrees(stop.pitch_rate), "BlPitchF": FEATHERED}
    manoeuvre = {f"{key}({number})": value for key, value in blade.items() for number in (1, 2, 3)}
    return manoeuvre | {"TimGenOf": stop.disconnection}


def _unbalance(deck: Deck, case: Case) -> None:
    """A pitch error goes into the first blade's twist, so that no controller and no pitch signal sees it."""
    if case.mass_imbalance:
        blade = deck["ElastoDynBlade"]
        deck["ElastoDynBlade"] = [blade | {"AdjBlMs": blade["AdjBlMs"] * (1 + case.mass_imbalance)}, blade, blade]
    if case.pitch_imbalance:
        blade = deck["AeroDynBlade"]
        twist = [angle + case.pitch_imbalance for angle in blade["BlTwist"]]
        deck["AeroDynBlade"] = [blade | {"BlTwist": twist}, blade, blade]


def _write_blade(writer_class: Any, deck: Deck, folder: Path, bldInd: int | None = None) -> None:
    writer, blades = writer_class(), deck["ElastoDynBlade"]
    names = {"BldFile1": deck["ElastoDyn"][f"BldFile{(bldInd or 0) + 1}"]}
    writer.fst_vt = {"ElastoDynBlade": blades if bldInd is None else blades[bldInd], "ElastoDyn": names}
    writer.FAST_runDirectory = str(folder)
    writer.write_ElastoDynBlade()


def write_deck(deck: Deck, folder: Path) -> None:
    writer = private_module("FAST_writer").InputWriter_OpenFAST()
    writer.fst_vt, writer.FAST_runDirectory, writer.FAST_namingOut = deck, str(folder), Path(MAIN_FILE).stem
    # openfast-io 5.0.0 fails on the file names of blades that differ, so each is written as if it were the only one.
    writer.write_ElastoDynBlade = partial(_write_blade, type(writer), deck, folder)
    with contextlib.redirect_stdout(io.StringIO()):
        writer.execute()
    # OpenFAST goes by the line's place, and openfast_toolbox by this label.
    if (structure := folder / f"{Path(MAIN_FILE).stem}_SubDyn.dat").exists():
        structure.write_bytes(structure.read_bytes().replace(b"NPropSetsCyl", b"NPropSetsCirc"))
    private_module("turbsim_util").TurbsimWriter(SimpleNamespace(**deck["TurbSim"])).execute(folder / WIND_INPUT)
    for name, content in deck["files"].items():
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
