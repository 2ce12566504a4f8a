"""A site's moments from each window's motion, and what the accelerometer and the SCADA tell of each other."""

from collections.abc import Sequence
from functools import cache

import numpy as np
import pandas as pd

from monopile_loads.arrays import Array, Series
from monopile_loads.constants import GRAVITY, SAMPLE_RATE, WINDOW_SECONDS
from monopile_loads.errors import InputError, argument
from monopile_loads.structure.beam import Direction, build_beam
from monopile_loads.structure.beam_columns import WAVE_PERIOD
from monopile_loads.structure.cuts import cuts_of
from monopile_loads.table.columns import SCADA_SIGNALS
from monopile_loads.table.loads import INTERFACE, MUDLINE, channel
from surrogate.campaign.sites import Design
from surrogate.thrust.model import ThrustNetwork
from surrogate.vibration.agreement import Agreement
from surrogate.vibration.expansion import Slow, expand
from surrogate.vibration.motion import HEIGHTS, SAMPLES, Motion
from surrogate.vibration.response import FORCE, MOMENT, WAVES, Places, Response, beam_response
from surrogate.vibration.shares import FREQUENCIES, rotor_gusts

DAMPING = {"fa": 0.06, "ss": 0.02}  # with the air's. Near the resonance, where it counts, it cancels
EFFICIENCY = 0.94  # of the drivetrain
LONGEST_SCADA_GAP = 30  # s, with the seconds that the thrust model needs to start again
MOMENT_ARMS = {"fa": 0.6, "ss": 0.2}  # rotor radii: the swings of the rotor's moment over those of its force
SIDE_FORCE = 0.1  # of the thrust's swings
NOISY_SHARE = 0.25
_SECONDS, _INSTANTS = np.arange(WINDOW_SECONDS) + 0.5, np.arange(SAMPLES) / SAMPLE_RATE


class Reconstruction:
    """Without a thrust model, the slow part comes from the tilt, and the moments have no mean."""

    def __init__(self, design: Design, places: Sequence[str], thrust: ThrustNetwork | None) -> None:
        self.design, self.places, self.thrust = design, list(places), thrust
        try:
            self._cuts = cuts_of(design.site, self.places)
        except InputError as error:
            raise InputError(f"{design.path}: {error}") from None
        self._beam, self._response = build_beam(design.site, design.carried.top), cache(self._find_response)
        self.agreement, self.seconds, self.strange_seconds = Agreement(), 0, 0
        self.severest: tuple[str, Series] = ("", {})
        """The name and the moments of the window with the largest swing at the interface."""

    def _find_response(self, way: Direction, heights: tuple[float, ...]) -> Response:
        site = self.design.site
        if wrong := [each for each in heights if not site.mudline_level < each < site.top_level + 10]:
            raise InputError(f"An accelerometer's height of {wrong[0]:g} m is not on the tower of {self.design.path}.")
        places = Places(np.minimum(heights, site.top_level).tolist(), self._cuts, self.design.carried.hub_offset)
        return beam_response(site, self._beam, way, places, FREQUENCIES, DAMPING[way])

    def wave_leverage(self) -> float:
        """At the same side-side acceleration of the top: the mudline's moment from waves over that from the rotor."""
        response, place = self._response("ss", (self.design.site.top_level,)), self.places.index(MUDLINE)
        at = np.searchsorted(FREQUENCIES, 1 / WAVE_PERIOD)
        per_acceleration = np.abs(response.moment[place, :, at] / response.acceleration[0, :, at])
        return float(per_acceleration[WAVES] / per_acceleration[FORCE])

    def __call__(self, motion: Motion) -> Series:
        """In kN·m, for each plane that has its sensors."""
        site, moments = self.design.site, dict[str, Array]()
        directions: tuple[Direction, ...] = ("fa", "ss")
        for way in directions:
            levels = [
                each for each in HEIGHTS if f"{each}_{way}" in motion.accelerations.keys() & motion.sensors.keys()
            ]
            if not levels:
                continue
            sensors = [motion.sensors[f"{level}_{way}"] for level in levels]
            usual = (
                site.interface_level + HEIGHTS[level] * (site.top_level - site.interface_level) for level in levels
            )
            response = self._response(
                way, tuple(own.height or height for own, height in zip(sensors, usual, strict=True))
            )
            if not self.thrust and not sensors[0].feels_tilt:
                raise InputError(
                    f"The accelerations feel no tilt, so the slow loads need the 1 s SCADA and {argument('thrust')}."
                )
            slow = self._slow(motion, way, response) if self.thrust else None
            if self.thrust and not slow:
                motion.flags.append("scada_gap")
                continue
            sensed = np.array([response.sensed(place, own.feels_tilt) for place, own in enumerate(sensors)])
            readings = np.array([motion.accelerations[f"{level}_{way}"] for level in levels])
            found = expand(response, sensed, readings, slow, MOMENT_ARMS[way] * self.design.carried.rotor_radius)
            motion.flags.extend(["noisy"] * (found.noise_share > NOISY_SHARE))
            if slow and way == "fa":
                motion.flags.extend(self.agreement.add(found.overlap))
            series = found.moments + (self._means(slow, way, response)[:, None] if slow else 0)
            # A push to the left is a negative Mx.
            signed = series * (1e-3 if way == "fa" else -1e-3)
            moments |= {channel(place, way): own for place, own in zip(self.places, signed, strict=True)}
        if _swing(moments) > _swing(self.severest[1]):
            self.severest = motion.labels.get("case") or f"{pd.Timestamp(motion.labels['time'])} UTC", moments
        return moments

    def _slow(self, motion: Motion, way: str, response: Response) -> Slow | None:
        """Fore-aft the interface's moment by the thrust, and side-side the rotor's torque."""
        assert self.thrust
        scada, site = motion.scada, self.design.site
        if not set(SCADA_SIGNALS) <= scada.keys():
            return None
        if way == "fa":
            thrust, inside = self.thrust.predict(scada)
            self.seconds += int(np.isfinite(thrust).sum())
            self.strange_seconds += int((np.isfinite(thrust) & ~inside).sum())
            values = 1e3 * thrust * (site.top_level + self.design.carried.hub_offset - site.interface_level)
            measured = response.moment[self.places.index(INTERFACE), FORCE]
        else:
            speed = np.maximum(scada["rotor_speed"], 1.0) * np.pi / 30
            values, measured = -1e3 * scada["power"].clip(0) / EFFICIENCY / speed, np.ones(len(FREQUENCIES))
        known = np.isfinite(values)
        if not known.any() or np.diff(_SECONDS[known], prepend=0, append=WINDOW_SECONDS).max() > LONGEST_SCADA_GAP:
            return None
        series = np.interp(_INSTANTS, _SECONDS[known], values[known])
        load, share = (FORCE, 1.0) if way == "fa" else (MOMENT, SIDE_FORCE**2)
        speed, wind = np.nanmean(scada["rotor_speed"]) * np.pi / 30, scada["wind_speed"]
        mean = max(float(np.nanmean(wind)), 2.0)
        if not np.nanmean(scada["power"]) > 0 or not speed > 0.05:
            return Slow(series, measured, load, mean)
        turbulence = np.clip(np.nanstd(wind), 0.03 * mean, 0.4 * mean)
        gusts = rotor_gusts(self.design.carried.rotor_radius, speed, mean, turbulence)
        return Slow(series, measured, load, mean, gusts._replace(power=share * gusts.power))

    def _means(self, slow: Slow, way: str, response: Response) -> Array:
        """By cut. Rotor and nacelle overhang the tower, which the thrust model leaves out."""
        static = response.moment[:, :, 0].real
        means = slow.series.mean() * static[:, slow.load] / slow.response[0].real
        return np.asarray(means + (way == "fa") * GRAVITY * self.design.carried.top.downwind_moment * self._cuts.turn)


def _swing(moments: Series) -> float:
    return float(sum(moments[name].var() for name in ("moment_fa", "moment_ss") if name in moments))
