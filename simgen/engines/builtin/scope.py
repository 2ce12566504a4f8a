"""What a user's turbine may switch on that the built-in engine does not model."""

from typing import Any

from monopile_loads.errors import InputError, argument
from simgen.turbine.model import Turbine

# Setting: the values that are modelled, and what any other stands for.
_CONTROLLER = {
    "F_LPFType": ((1, 2), "another speed filter"),
    "F_GenSpdNotch_N": ((0, 1), "more than one notch on the generator's speed"),
    "VS_ControlMode": ((2, 3, 4), "torque control without a speed goal"),
    "PC_ControlMode": ((1,), "no pitch control"),
    "WE_Mode": ((0, 2), "the immersion-and-invariance wind estimator"),
    "VS_FBP": ((0,), "fixed-pitch control"),
    "IPC_ControlMode": ((0,), "individual pitch control"),
    "Y_ControlMode": ((0, 1), "yaw by individual pitch"),
    "PRC_Mode": ((0,), "its own power reference"),
    "SU_Mode": ((0,), "its own start-up sequence"),
    "SD_Mode": ((0,), "its own shutdowns"),
    "Fl_Mode": ((0,), "floating feedback"),
    "Flp_Mode": ((0,), "flaps"),
    "OL_Mode": ((0,), "open-loop control"),
    "PA_Mode": ((0, 1, 2), "another pitch actuator model"),
    "PF_Mode": ((0,), "pitch faults"),
    "AWC_Mode": ((0,), "active wake control"),
    "Ext_Mode": ((0,), "an external controller"),
    "ZMQ_Mode": ((0,), "a farm controller"),
    "CC_Mode": ((0,), "cable control"),
    "StC_Mode": ((0,), "structural control"),
}
_AERODYNAMICS = {
    "BEM_Mod": ((1, 2), "another form of momentum theory"),
    "Skew_Mod": ((0, 1), "inflow without its skewed part"),
    "SkewMomCorr": ((False,), "a skew correction to momentum"),
    "SectAvg": ((False,), "sector averaging"),
    "DBEMT_Mod": ((0, 1, 2, 3), "a frozen wake"),
    "UA_Mod": ((0, 2, 3, 4, 5), "another kind of dynamic stall"),
    "TwrPotent": ((0, 1), "Bak's tower correction"),
    "NacelleDrag": ((False,), "drag on the nacelle"),
}
_OF_RECENT_ROSCO = ("VS_ConstPower", "F_VSRefSpdCornerFreq", "F_GenSpdNotch_N")
_MECHANICS = {"PitchDOF": ((False,), "pitch dynamics")}
_SERVO = {"DLL_Ramp": ((False,), "ramped commands")}


def approximations(turbine: Turbine) -> list[str]:
    """What the engine goes on without, since it hardly moves the support structure's loads."""
    polar = turbine.aerodynamics.get("BEM_Mod") == 2
    return ["momentum theory in its classical form, and not its polar one (BEM_Mod 2)"] * polar


def check_modelled(turbine: Turbine) -> None:
    mechanics, found = turbine.mechanics, []
    groups: list[tuple[dict[str, Any], dict[str, Any]]] = [
        (turbine.controller.settings, _CONTROLLER),
        (turbine.aerodynamics, _AERODYNAMICS),
        (mechanics, _MECHANICS),
        (turbine.servo, _SERVO),
    ]
    for values, rules in groups:
        found += [
            f"{what} ({key} {values[key]})"
            for key, (modelled, what) in rules.items()
            if values.get(key, modelled[0]) not in modelled
        ]
    if not turbine.controller.settings:
        found.append("a controller other than ROSCO")
    elif lacking := [name for name in _OF_RECENT_ROSCO if name not in turbine.controller.settings]:
        found.append(f"a library of its own with settings from before ROSCO 2.10 (they lack {lacking[0]})")
    if mechanics["OverHang"] > 0:
        found.append(f"a downwind rotor (OverHang {mechanics['OverHang']})")
    for name in ("PreCone", "TipMass"):
        if len({mechanics[f"{name}({blade})"] for blade in (1, 2, 3)}) > 1:
            found.append(f"blades that differ ({name})")
    if found:
        raise InputError(
            f"{turbine.name} uses what the built-in engine does not model: {'; '.join(found)}. "
            f"Use {argument('engine', 'openfast')}."
        )
