"""Our control laws against ROSCO's own library, on inputs recorded from the built-in engine."""

import ctypes
import shutil
from functools import cache

import numpy as np
import pytest
from conftest import needs_rosco
from numba import njit

from monopile_loads.lanes.records import new_record
from simgen.engines.builtin.controller import CONTROL, Sensors, control, control_laws, start_control
from simgen.engines.builtin.engine import BuiltinEngine
from simgen.engines.builtin.sequences import CONTROL_STEP, operation_laws
from simgen.engines.openfast.programs import find_controller
from simgen.engines.operation import controller_changes, controller_files, planned_stop
from simgen.study.case import Case
from simgen.study.sampling import sample_structures
from simgen.study.settings import load_study
from simgen.turbine import rosco

NOTCH = {
    "F_NumNotchFilts": 1,
    "F_NotchFreqs": 3.8,
    "F_NotchBetaNum": 0.0,
    "F_NotchBetaDen": 0.25,
    "F_GenSpdNotch_N": 1,
    "F_GenSpdNotch_Ind": 1,
}


def libdiscon_commands(library, controller, changes, folder, gear, pitch, inputs):
    """Through the Bladed interface, whose array is numbered from 1."""
    (folder / "DISCON.IN").write_text(rosco.settings_text(controller, changes))
    for name, text in controller_files(changes).items():
        (folder / name).write_text(text)
    (folder / rosco.PERFORMANCE_FILE).write_text(rosco.performance_text(controller.performance))
    # The library keeps its state, so each run loads a copy. The original brings in what that depends on.
    ctypes.CDLL(str(library))
    discon = ctypes.CDLL(shutil.copy(library, folder)).DISCON
    swap, failed, message = np.zeros(3000, np.float32), ctypes.c_int(), ctypes.create_string_buffer(1000)
    name, output, commands = bytes(folder / "DISCON.IN"), bytes(folder / "run.out"), []
    swap[[3, 49, 50, 51, 61, 28]] = CONTROL_STEP, 1000, len(name) + 1, len(output), 3, 1
    swap[[4, 33, 34]] = pitch
    for time, speed, power, wind, vane, acceleration in inputs:
        swap[[1, 2, 15, 20, 21, 24, 27, 53]] = time > 0, time, power, speed, speed / gear, vane, wind, acceleration
        discon(swap[1:].ctypes.data_as(ctypes.c_void_p), ctypes.byref(failed), name, output, message)
        assert failed.value >= 0, message.value
        commands.append(swap[[47, 45]])
    return np.array(commands)


@njit
def our_commands(state, laws, operation, pitch, inputs):
    commands = np.empty((len(inputs), 2))
    for step in range(len(inputs)):
        time, speed, power, wind, vane, acceleration = inputs[step]
        sensors = Sensors(time, speed, power, wind, np.cos(vane), np.sin(vane), acceleration)
        if step == 0:
            start_control(state, laws, operation, sensors, pitch)
        else:
            control(state, laws, operation, sensors)
        commands[step, 0], commands[step, 1] = state.torque, state.pitch
    return commands


@cache
def shipped(name):
    study, turbine = load_study(None, turbine=name, structures=1)
    return BuiltinEngine(study, turbine), sample_structures(study, turbine).sites[0]


# ROSCO restarts its estimator when a pitch at PC_MinPit rounds to just below it, which no other code could follow.
OWN_DAMPER = {"TD_Mode": 1, "FA_KI": 0.05, "FA_HPFCornerFreq": 0.3, "FA_IntSat": 0.004, "PC_MinPit": -0.001}
OWN_ZONE = {"TRA_Mode": 1, "TRA_ExclSpeed": 0.9, "TRA_ExclBand": 0.15, "TRA_RateLimit": 0.02}


@needs_rosco
@pytest.mark.parametrize(
    ("name", "wind", "own", "features"),
    [
        *((name, wind, {}, {}) for name in ("nrel5mw", "iea15mw") for wind in (4.0, 11.0, 20.0)),
        ("nrel5mw", 10.0, {"VS_ControlMode": 3} | NOTCH, {}),
        ("nrel5mw", 10.0, {"VS_ControlMode": 4, "VS_ConstPower": 0, "SS_Mode": 0, "PS_Mode": 0}, {}),
        ("iea15mw", 10.0, {"WE_Mode": 0}, {"yaw_error": 25.0}),
        ("nrel5mw", 8.0, OWN_DAMPER | OWN_ZONE, {}),
        ("nrel5mw", 10.0, {}, {"power_limit": 0.5, "stop_time": 150.0}),
        ("iea15mw", 14.0, {}, {"power_limit": 0.3, "tower_damper": 0.03, "stop_time": 140.0, "stop_rate": 1.5}),
        ("nrel5mw", 7.0, {}, {"exclusion_speed": 8.0, "exclusion_band": 1.5}),
        ("nrel5mw", 18.0, {}, {"start_time": 20.0, "tower_damper": 0.02, "power_limit": 0.7}),
        ("nrel5mw", 13.0, {"PA_Mode": 2, "PA_CornerFreq": 6.28, "PC_MinPit": -0.01}, {}),
        ("nrel5mw", 13.0, {"PA_Mode": 1}, {}),
        ("nrel5mw", 14.0, {}, {"power_limit": 0.5, "speed_limit": 0.8}),
        ("iea15mw", 14.0, {}, {"power_limit": 0.5, "speed_limit": 0.8}),
        ("iea15mw", 10.0, {}, {"start_time": 5.0, "yaw_error": -15.0}),
    ],
)
def test_commands_are_roscos(tmp_path, name, wind, own, features):
    engine, site = shipped(name)
    case = Case("a", "s", "production", wind, 0.18, 0.1, 1.0, 6.0, 0.0, 0.0, 1, 1, **features)
    series = engine.simulate(site, case)
    controller = engine.turbine.controller.model_copy(update={"settings": engine.turbine.controller.settings | own})
    turbine, gear = engine.turbine.model_copy(update={"controller": controller}), engine.turbine.mechanics["GBRatio"]
    clock, time = np.arange(6001) / 10, np.arange(8000) * CONTROL_STEP
    vane = np.radians(case.yaw_error + 10 * np.sin(clock / 7))
    speed, power = series["rotor_speed"] * gear * np.pi / 30, 1000 * series["power"]
    # Both controllers begin at rest.
    recorded = (clock, speed, power, series["wind_speed"], vane, np.append(0, series["acc_fa"][1:]))
    inputs, pitch = np.column_stack([np.interp(time, clock, each) for each in recorded]), np.radians(series["pitch"][0])

    inputs = inputs.astype(np.float32).astype(float)  # as the library's interface rounds them
    changes, laws = controller_changes(turbine, case, lead_in=0), control_laws(controller)
    library = find_controller(engine.study.openfast, turbine)
    theirs = libdiscon_commands(library, controller, changes, tmp_path, gear, pitch, inputs)
    operation = operation_laws(controller.settings | changes, planned_stop(turbine, case, lead_in=0))
    ours = our_commands(new_record(CONTROL), laws, operation, pitch, inputs)
    torque_error, pitch_error = np.abs(ours - theirs).max(axis=0)
    assert torque_error < 0.005 * laws.rated_torque
    assert np.degrees(pitch_error) < 0.05
