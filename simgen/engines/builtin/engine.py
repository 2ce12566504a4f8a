"""Run a case in the built-in engine."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from monopile_loads.arrays import Array, Series
from monopile_loads.constants import SAMPLE_RATE, WINDOW_SAMPLES
from monopile_loads.errors import InputError, SimulationError, argument
from monopile_loads.lanes.records import new_record
from monopile_loads.structure.properties import hub_height
from monopile_loads.structure.sections import sections_at
from monopile_loads.structure.site import Site
from monopile_loads.table.states import State
from simgen.engines.builtin.compiling import announcing_compilation
from simgen.engines.builtin.controller import CONTROL, control_laws
from simgen.engines.builtin.dynamics import assemble_system, rotor_dynamics
from simgen.engines.builtin.inflow import prepare_inflow
from simgen.engines.builtin.integrator import CHANNELS, Machine, integrate
from simgen.engines.builtin.newmark import STATE
from simgen.engines.builtin.rotor import PreparedRotor, prepare_rotor
from simgen.engines.builtin.scope import check_modelled
from simgen.engines.builtin.section_moments import new_history, section_moments
from simgen.engines.builtin.sequences import operation_laws
from simgen.engines.builtin.strips import WAVE_RATE, DryTower, drag_strips, dry_tower, strip_shapes, wave_table
from simgen.engines.builtin.support import AZIMUTH, Support, build_support
from simgen.engines.builtin.wake import case_wind, rotor_wind_speed
from simgen.engines.builtin.wave_loads import wave_loading, wet_pile
from simgen.engines.builtin.waves import Sea, synthesise_sea
from simgen.engines.builtin.wind import WindField
from simgen.engines.operation import controller_changes, first_operating_point, planned_stop
from simgen.study.case import Case
from simgen.study.settings import Study
from simgen.turbine.model import Turbine

VERSION = 4
"""Raised with every change to the results, so that a run folder never mixes two models."""
MOST_TILT = 10.0  # deg at the tower top: far past yield, and past the small angles that the model assumes
MOST_TIP_SPEED = 200.0  # m/s


class _Structure(NamedTuple):
    """What all cases on a site share."""

    support: Support
    tower: DryTower
    passed_radius: Array  # m: the tower's, where each element passes it


class BuiltinEngine:
    cases_per_task = 50

    def __init__(self, study: Study, turbine: Turbine) -> None:
        check_modelled(turbine)
        self.study, self.simulation, self.turbine = study, study.simulation, turbine
        try:
            self._laws = control_laws(turbine.controller)
            operation_laws(turbine.controller.settings, stop=None)
        except KeyError as key:
            raise InputError(
                f"{turbine.name}: ROSCO's settings lack {key}. Update them to ROSCO 2.10, "
                f"or use {argument('engine', 'openfast')}."
            ) from None
        self._dynamics = rotor_dynamics(turbine)
        self._rotors: dict[bool, PreparedRotor] = {}
        self._structure: _Structure | None = None

    def check(self) -> str:
        return f"built-in engine {VERSION}"

    def wind(self, site: Site, case: Case) -> WindField:
        return case_wind(self.study, self.turbine, site, case)

    def simulate(self, site: Site, case: Case, evidence: Path | None = None, scratch: Path | None = None) -> Series:
        return self.respond(site, case, self.wind(site, case), synthesise_sea(case, self.simulation.duration))

    def _prepare_structure(self, site: Site, rotor: PreparedRotor) -> _Structure:
        turbine, hub_level = self.turbine, hub_height(site, self.turbine.hub_offset)
        support = build_support(site, turbine, self._dynamics.rigid_mass, self.study.places)
        passed = sections_at(site, hub_level - rotor.at_rest["stations"]["distance"]).diameter / 2
        tower = dry_tower(support, turbine.tower_drag_coefficient, hub_level)
        return _Structure(support, tower, turbine.aerodynamics["TwrPotent"] * passed)

    def respond(self, site: Site, case: Case, wind: WindField, sea: Sea) -> Series:
        """The response to a given wind and sea."""
        turbine, lead_in, parked = self.turbine, self.simulation.lead_in, case.state == State.IDLING
        settings = turbine.controller.settings | controller_changes(turbine, case, lead_in)
        if parked not in self._rotors:
            self._rotors[parked] = prepare_rotor(turbine, parked)
        rotor = self._rotors[parked]
        if self._structure is None or self._structure.support.site != site:
            self._structure = self._prepare_structure(site, rotor)
        support, tower, passed_radius = self._structure

        start = first_operating_point(turbine, case, rotor_wind_speed(self.study, turbine, site, case))
        inflow = prepare_inflow(wind, rotor.rotor, hub_height(site, turbine.hub_offset), case.yaw_error)
        pile = wet_pile(support, case)
        water_mass = pile.water_mass()
        waves = wave_loading(site, pile, case, sea, self.simulation.diffraction, WAVE_RATE)
        machine = Machine(
            state=new_record(STATE),
            system=assemble_system(turbine, self._dynamics, support, water_mass),
            elements=rotor.elements(passed_radius, case),
            strips=drag_strips(pile, tower, inflow, waves),
            controller=new_record(CONTROL),
        )
        machine.state["rate"][AZIMUTH] = start.rotor_speed * np.pi / 30
        machine.controller["pitch"] = np.radians(start.pitch)
        operation = operation_laws(settings, planned_stop(turbine, case, lead_in))
        samples, history = np.empty((len(CHANNELS), WINDOW_SAMPLES)), new_history()
        with announcing_compilation():
            integrate(machine, rotor.rotor, self._laws, operation, inflow, wave_table(waves), samples, history)

        series = dict(zip(CHANNELS, samples, strict=True))
        if not np.isfinite(samples.sum()):
            raise SimulationError("the built-in engine diverged: its series are not finite")
        tip_speed = np.abs(series["rotor_speed"]).max() * np.pi / 30 * turbine.rotor_radius
        if max(np.abs(series[name]).max() for name in ("tilt_fa", "tilt_ss")) > MOST_TILT or tip_speed > MOST_TIP_SPEED:
            raise SimulationError(
                f"the built-in engine diverged: the tower leans past {MOST_TILT:g}° or the rotor runs away"
            )
        shapes = strip_shapes(pile, tower)
        series |= section_moments(support, self.study.places, history, water_mass, shapes, waves.section_moments)
        series["wind_speed"] = np.append(wind.hub_speed[1 - WINDOW_SAMPLES :], wind.hub_speed[0])
        series["wave_elevation"] = sea.response(np.ones(1), SAMPLE_RATE)[-WINDOW_SAMPLES:]
        return series
