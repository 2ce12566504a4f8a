"""Where a turbine settles in steady wind: both engines start there, so that the lead-in can be short."""

from typing import NamedTuple

import numpy as np

from monopile_loads.arrays import Array
from monopile_loads.constants import AIR_DENSITY
from monopile_loads.table.states import State
from simgen.turbine.model import Turbine

FEATHERED = 90.0  # deg


class OperatingPoint(NamedTuple):
    rotor_speed: float  # rpm
    pitch: float  # deg


def operating_point(
    turbine: Turbine, wind_speed: float, state: State, power_limit: float = 1.0, speed_limit: float = 1.0
) -> OperatingPoint:
    """The limits are shares of rated power and speed."""
    if state == State.IDLING:
        return OperatingPoint(0.0, FEATHERED)
    settings, radius = turbine.controller.settings, turbine.rotor_radius
    if not settings:
        # Of another controller nothing is known. Too much pitch is the harmless error: it only delays the start.
        tip_speed = min(8.0 * wind_speed, 80.0)
        return OperatingPoint(tip_speed / radius * 30 / np.pi, float(np.clip(2.0 * (wind_speed - 9.0), 0.0, 26.0)))

    gear = turbine.mechanics["GBRatio"]
    slowest, fastest = settings["VS_MinOMSpd"] / gear, settings["PC_RefSpd"] / gear
    fastest = max(speed_limit * fastest, slowest)
    speed = min(max(settings["VS_TSRopt"] * wind_speed / radius, slowest), fastest)
    pitches, limit = np.array(turbine.controller.performance["pitch"]), power_limit * settings["VS_RtPwr"]
    power = _power_by_pitch(turbine, wind_speed, speed)
    if power.max() > limit:
        speed, power = fastest, _power_by_pitch(turbine, wind_speed, fastest)
    pitch = np.degrees(settings["PC_FinePit"])
    if settings["PS_Mode"]:
        least = np.interp(wind_speed, settings["PS_WindSpeeds"], settings["PS_BldPitchMin"])
        pitch = max(pitch, np.degrees(least))
    best = int(np.argmax(power))
    if power[best] > limit:
        pitch = max(pitch, np.interp(-limit, -power[best:], pitches[best:]))
    return OperatingPoint(float(speed * 30 / np.pi), float(pitch))


def _power_by_pitch(turbine: Turbine, wind_speed: float, rotor_speed: float) -> Array:
    """Electrical, in W, at each pitch of the performance table. `rotor_speed` is in rad/s."""
    table, radius = turbine.controller.performance, turbine.rotor_radius
    coefficients = np.array(table["power"])
    row = np.interp(rotor_speed * radius / wind_speed, table["tip_speed_ratio"], np.arange(len(coefficients) + 0.0))
    below = min(int(row), len(coefficients) - 2)
    coefficient = coefficients[below] + (row - below) * (coefficients[below + 1] - coefficients[below])
    efficiency = turbine.controller.settings["VS_GenEff"] / 100
    return coefficient * 0.5 * AIR_DENSITY * np.pi * radius**2 * wind_speed**3 * efficiency
