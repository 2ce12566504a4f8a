"""How a case runs its turbine, as ROSCO's settings. Both engines take the operation from here."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

from monopile_loads.constants import OPENFAST_STEP
from monopile_loads.errors import InputError
from monopile_loads.output.wording import listed
from monopile_loads.table.states import State
from simgen.study.case import FEATURES, Case
from simgen.turbine.model import Turbine
from simgen.turbine.operating_point import FEATHERED, OperatingPoint, operating_point

EMERGENCY_RATE = 5.0  # deg/s: in a stop this fast or faster, the generator trips at once
UNLOADING_PITCH = 10.0  # deg that the blades turn in a normal stop while rated torque is ramped off
FREEWHEELING_TIME, LOADING_TIME = 10.0, 60.0  # s of a start: at the connection speed, then to full torque and speed
LEAST_CONNECTION_SPEED = 0.25  # of rated speed
CREEPING_SPEED = 0.1  # rpm before a start: ROSCO divides by the speed
DAMPER_CORNER, DAMPER_LIMIT = 0.1, 0.0873  # rad/s, rad
EXCLUSION_SWEEP_TIME = 400.0  # s in which the speed goal may cover rated speed, as ROSCO's manual suggests
SCHEDULE_FILE = "power_reference.txt"

# A case's field: ROSCO's modes that it takes over, and a setting that only a recent enough ROSCO has.
_NEEDS = {
    "power_limit": (("PRC_Mode", "SU_Mode"), "PRC_R_Torque"),
    "stop_time": (("SD_Mode",), "SD_MaxTorqueRate"),
    "start_time": (("SU_Mode", "PRC_Mode", "OL_Mode"), "SU_StartTime"),
    "tower_damper": ((), "TD_Mode"),
    "exclusion_speed": ((), "TRA_Mode"),
}


class Stop(NamedTuple):
    time: float  # s from the run's beginning
    pitch_rate: float  # rad/s
    torque_rate: float  # N·m/s
    disconnection: float  # s from the run's beginning, when the generator goes off line


def unsupported_features(turbine: Turbine) -> dict[str, str]:
    """The fields of a case that this turbine's controller can't honour, each with the reason."""
    settings, reasons = turbine.controller.settings, {}
    for feature, (modes, recent) in _NEEDS.items():
        if not settings:
            reasons[feature] = "its controller is not ROSCO"
        elif recent not in settings:
            reasons[feature] = f"its ROSCO settings lack {recent}, which ROSCO 2.10 has"
        elif taken := [mode for mode in modes if settings.get(mode)]:
            reasons[feature] = f"its ROSCO settings already use {listed(taken)}"
        elif settings.get("VS_FBP") or not settings.get("PC_ControlMode"):
            reasons[feature] = "its controller does not pitch the blades"
        elif feature == "exclusion_speed" and settings["VS_ControlMode"] not in (2, 3, 4):
            reasons[feature] = f"its torque control has no speed goal (VS_ControlMode {settings['VS_ControlMode']})"
    return reasons


def check_operation(turbine: Turbine, cases: Iterable[Case]) -> None:
    """Refuse the first case that asks for what the turbine's controller can't do."""
    if not (reasons := unsupported_features(turbine)):
        return
    for case in cases:
        for feature, reason in reasons.items():
            if case.state != State.IDLING and getattr(case, feature) != FEATURES[feature]:
                raise InputError(
                    f"Case {case.case} has a {feature}, which {turbine.name} can't honour: {reason}. "
                    f"Leave {feature} out, or change the controller."
                )


def first_operating_point(turbine: Turbine, case: Case, wind_speed: float) -> OperatingPoint:
    """The rotor's speed and pitch as the run begins. `wind_speed` is the mean that reaches it, in m/s."""
    if case.start_time is not None and case.state != State.IDLING:
        return OperatingPoint(CREEPING_SPEED, FEATHERED)
    axial_wind = wind_speed * max(math.cos(math.radians(case.yaw_error)), 0.1)
    return operating_point(turbine, axial_wind, case.state, case.power_limit, case.speed_limit)


def planned_stop(turbine: Turbine, case: Case, lead_in: float) -> Stop | None:
    if case.stop_time is None or case.state == State.IDLING:
        return None
    settings, time = turbine.controller.settings, lead_in + case.stop_time
    torque_rate = min(settings["VS_RtTq"] * case.stop_rate / UNLOADING_PITCH, settings["VS_MaxRat"])
    unloading = 0.0 if case.stop_rate >= EMERGENCY_RATE else settings["VS_MaxTq"] / torque_rate
    return Stop(time, math.radians(case.stop_rate), torque_rate, time + unloading)


def controller_changes(turbine: Turbine, case: Case, lead_in: float) -> dict[str, Any]:
    """The settings of ROSCO that the case replaces."""
    check_operation(turbine, [case])
    settings: dict[str, Any] = turbine.controller.settings
    changes: dict[str, Any] = {}
    if case.state == State.IDLING:
        return changes
    if case.power_limit != 1 or case.start_time is not None:
        changes |= _power_reference(settings, case.power_limit, case.speed_limit)
    if case.start_time is not None:
        changes |= _start(settings, lead_in + case.start_time, case.power_limit)
    if stop := planned_stop(turbine, case, lead_in):
        changes |= _shutdown(settings, stop)
    if case.tower_damper:
        changes |= {"TD_Mode": 1, "FA_KI": case.tower_damper}
        changes |= {"FA_HPFCornerFreq": DAMPER_CORNER, "FA_IntSat": DAMPER_LIMIT}
    if case.exclusion_speed is not None:
        changes |= {
            "TRA_Mode": 1,
            "TRA_ExclSpeed": case.exclusion_speed * math.pi / 30,
            "TRA_ExclBand": case.exclusion_band * math.pi / 30,
        }
        if not settings["TRA_Mode"]:
            changes["TRA_RateLimit"] = settings["VS_RefSpd"] / settings["WE_GearboxRatio"] / EXCLUSION_SWEEP_TIME
    return changes


def controller_files(changes: dict[str, Any]) -> dict[str, str]:
    """The files that those changes name, with their text."""
    if "SU_StartTime" not in changes:
        return {}
    start, limit = changes["SU_StartTime"], changes["PRC_R_Torque"]
    rows = [(-1.0, limit, 0), (start, limit, 0), (start + 0.001, limit, 1), (1e6, limit, 1)]
    return {
        SCHEDULE_FILE: "! Time R_Torque R_Pitch\n" + "".join(f"{t} {torque} {pitch}\n" for t, torque, pitch in rows)
    }


def _between_steps(time: float) -> float:
    """Just before the controller's step at `time`, so that its clock's rounding decides nothing."""
    return time - OPENFAST_STEP / 2


def _power_reference(settings: dict[str, Any], limit: float, speed_limit: float) -> dict[str, Any]:
    """ROSCO's share of the torque is one of the power where that is held constant. No speed is below the lowest."""
    speed = max(speed_limit, min(1.05 * settings["VS_MinOMSpd"] / settings["PC_RefSpd"], 1.0))
    return {
        "PRC_Mode": 2,
        "PRC_Comm": 0,
        "PRC_R_Torque": limit if settings.get("VS_ConstPower") else limit / speed,
        "PRC_R_Speed": speed,
        "PRC_R_Pitch": 1.0,
        "PRC_Table_n": 2,
        "PRC_R_Table": [0.0, 1.0],
        "PRC_Pitch_Table": [settings["PC_MaxPit"], settings["PC_FinePit"]],
    }


def _start(settings: dict[str, Any], time: float, limit: float) -> dict[str, Any]:
    """ROSCO's start-up sequence. While it waits it holds the pitch where it last was, so a tower damper would walk the
    blades out of feather: a schedule keeps the least pitch at feather until the start.
    """
    connection = max(settings["VS_MinOMSpd"], LEAST_CONNECTION_SPEED * settings["PC_RefSpd"])
    return {
        "SU_Mode": 1,
        "SU_StartTime": _between_steps(time),
        "SU_FW_MinDuration": FREEWHEELING_TIME,
        "SU_RotorSpeedThresh": connection / settings["WE_GearboxRatio"],
        "SU_LoadStages_N": 1,
        "SU_LoadStages": limit,
        "SU_LoadRampDuration": LOADING_TIME,
        "SU_LoadHoldDuration": 0.0,
        "PRC_Comm": 1,
        "OL_Mode": 1,
        "OL_Filename": SCHEDULE_FILE,
        "OL_BP_Mode": 0,
        "Ind_Breakpoint": 1,
        "Ind_R_Torque": 2,
        "Ind_R_Pitch": 3,
        "Ind_BldPitch": [0, 0, 0],
        **dict.fromkeys(("Ind_R_Speed", "Ind_GenTq", "Ind_YawRate", "Ind_Azimuth"), 0),
    }


def _shutdown(settings: dict[str, Any], stop: Stop) -> dict[str, Any]:
    return {
        "SD_Mode": 1,
        "SD_TimeActivate": 0.0,
        "SD_EnableTime": 1,
        **dict.fromkeys(("SD_EnablePitch", "SD_EnableYawError", "SD_EnableGenSpeed"), 0),
        "SD_Time": _between_steps(stop.time),
        "SD_Method": 1,
        "SD_Stage_N": 1,
        "SD_StageTime": 1e6,
        "SD_MaxTorqueRate": stop.torque_rate,
        "SD_MaxPitchRate": min(stop.pitch_rate, settings["PC_MaxRat"]),
    }
