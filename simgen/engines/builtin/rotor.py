"""A turbine's rotor, prepared once for the time loop: its elements, tables and mass."""

from typing import NamedTuple

import numpy as np

from monopile_loads.arrays import Array
from monopile_loads.constants import AIR_DENSITY, GRAVITY
from monopile_loads.lanes.records import Record, new_record
from simgen.engines.builtin.elements import BLADES, ELEMENTS, PER_BLADE, Rotor
from simgen.engines.builtin.kernel import f32
from simgen.study.case import Case
from simgen.turbine import bem
from simgen.turbine.blade_modes import blade_masses, blade_shapes
from simgen.turbine.model import Turbine

# Leishman and Beddoes's constants, where an airfoil leaves them at their defaults.
_UNSTEADY_DEFAULTS = {"A1": 0.3, "A2": 0.7, "b1": 0.14, "b2": 0.53, "T_p": 1.7, "T_f0": 3.0, "filtCutOff": 0.5}
PITT_PETERS_FACTOR = 15 * np.pi / 32


class PreparedRotor(NamedTuple):
    rotor: Rotor
    at_rest: Record
    """The `ELEMENTS` before a run, of a balanced rotor and without a tower."""

    def elements(self, tower_radius: Array, case: Case) -> Record:
        """Fresh elements with the case's imbalance. `tower_radius` (m) is what each passes at the bottom of its turn.

        The first blade's extra mass has weight and feels the rotation, but is too small to count in the mass matrix.
        """
        elements = new_record(ELEMENTS)
        for name in ELEMENTS.fields or ():
            elements[name] = self.at_rest[name]
        elements["stations"]["tower_radius"] = tower_radius
        elements["blades"]["mass"][0] *= 1 + case.mass_imbalance
        elements["blades"]["pitch_error"][0] = np.radians(case.pitch_imbalance)
        return elements


def prepare_rotor(turbine: Turbine, parked: bool) -> PreparedRotor:
    """A `parked` rotor idles throughout: it has no wake to speak of, and too stalled a flow for the unsteady model."""
    shape, mechanics, options = turbine.blade_shape, turbine.mechanics, turbine.aerodynamics
    all_spans, cone = np.array(shape["BlSpn"]), np.radians(mechanics["PreCone(1)"])
    nodes = _chosen_nodes(all_spans)
    span, stations = np.interp(nodes, np.arange(len(all_spans)), all_spans), bem.stations_at(turbine, nodes)
    distance, radius, _, _, airfoils = stations

    def at_nodes(name: str) -> Array:
        return np.interp(span, all_spans, shape[name])

    polars = bem.polar_table(stations)
    width, shapes = _widths(turbine, span, parked), blade_shapes(turbine, span)
    masses = blade_masses(turbine)
    mass = _shares(masses.span, span, extrapolate=True) @ masses.mass

    fraction = radius / radius[-1]
    unsteady = (options.get("UAStartRad", 0) <= fraction) & (fraction <= options.get("UAEndRad", 1))
    zero_lift_attack, lift_slope, zero_lift_drag = np.transpose([bem.attached_flow(airfoil) for airfoil in airfoils])
    unsteady = unsteady & (lift_slope > 0) & (options["UA_Mod"] != 0 and not parked)
    lags = {
        name: np.array(
            [value if isinstance(value := airfoil.get(name), float | int) else default for airfoil in airfoils]
        )
        for name, default in _UNSTEADY_DEFAULTS.items()
    }
    constants = {
        "distance": distance,
        "relative_radius": radius / turbine.rotor_radius,
        "per_chord": 1 / stations.chord,
        "twist": stations.twist,
        "force_factor": 0.5 * AIR_DENSITY * stations.chord * width,
        "parked_force_factor": 0.5 * AIR_DENSITY * stations.chord * _widths(turbine, span, parked=True),
        "disc_share": radius * width / (BLADES * radius @ width),
        "design_inflow": bem.design_inflow(turbine, radius),
        "prebend": at_nodes("BlCrvAC"),
        "sweep": at_nodes("BlSwpAC"),
        "prebend_slope": np.radians(at_nodes("BlCrvAng")),
        "flap_shape": shapes.deflection[:, 0].T,
        "edge_shape": shapes.deflection[:, 1].T,
        "flap_slope": shapes.slope[:, 0].T,
        "edge_slope": shapes.slope[:, 1].T,
        "shortening": np.moveaxis(shapes.shortening, 0, -1),
        "shed_gain": unsteady * np.array([lags["A1"], lags["A2"]]),
        "shed_rate": np.array([lags["b1"], lags["b2"]]),
        "zero_lift_attack": zero_lift_attack,
        "zero_lift_drag": zero_lift_drag,
        "lift_slope": unsteady * lift_slope,
        "smoothing_rate": lags["filtCutOff"],
        "stall_rate": 1 / (lags["T_p"] + lags["T_f0"]),
    }
    induction = (
        np.zeros((2, PER_BLADE, bem.INFLOW_STEPS + 2, 2), np.float32)
        if parked
        else bem.induction_table(turbine, stations)
    )
    factor = options["SkewRedistrFactor"] if isinstance(options["SkewRedistrFactor"], float) else PITT_PETERS_FACTOR
    numbers = {
        "radius": turbine.rotor_radius,
        "cone": cone,
        "cos_cone": np.cos(cone),
        "sin_cone": np.sin(cone),
        "tilt": np.radians(mechanics["ShftTilt"]),
        "overhang": turbine.apex[0],
        "hub_offset": turbine.apex[1],
        "blade_weight": GRAVITY * BLADES * mass.sum(),
        "skew_factor": factor if options["Skew_Mod"] == 1 and options["SkewRedistr_Mod"] != 0 else 0.0,
        "fixed_wake_time": options["tau1_const"] if options["DBEMT_Mod"] in (1, 3) else 0.0,
    }
    numbers = {name: f32(value) for name, value in numbers.items()}
    rotor = Rotor(
        polars, induction, **numbers, blades=BLADES, has_wake=not parked, dynamic_inflow=options["DBEMT_Mod"] != 0
    )
    at_rest, station = new_record(ELEMENTS), np.arange(PER_BLADE)
    starts = {"polar_start": station * polars[0].size, "induction_start": station * induction[0, 0].size}
    for name, values in (constants | starts).items():
        at_rest["stations"][name] = values
    at_rest["blades"]["mass"] = mass
    return PreparedRotor(rotor, at_rest)


def _chosen_nodes(spans: Array) -> Array:
    """Indices of the deck's own nodes, closer together towards the tip; fractional only where it has too few."""
    inner = list(range(1, len(spans) - 1))
    if len(inner) < PER_BLADE:
        return np.linspace(1, len(spans) - 2, PER_BLADE)
    # Evenly spread in an angle whose sine is the span; the root and the tip carry no load of their own.
    angle = np.arcsin(spans / spans[-1] * 0.98)
    wanted = np.linspace(0, angle[-1], PER_BLADE + 2)[1:-1]
    from scipy.optimize import linear_sum_assignment

    _, chosen = linear_sum_assignment((wanted[:, None] - angle[inner]) ** 2)
    return np.array(inner, dtype=float)[np.sort(chosen)]


def _shares(spans: Array, stations: Array, extrapolate: bool = False) -> Array:
    """How linear interpolation between `stations` (rows) weighs each of `spans` (columns)."""
    left = np.clip(np.searchsorted(stations, spans) - 1, 0, len(stations) - 2)
    along = (spans - stations[left]) / np.diff(stations)[left]
    along = along if extrapolate else np.clip(along, 0, 1)
    rows = np.arange(len(stations))[:, None]
    return (rows == left) * (1 - along) + (rows == left + 1) * along


def _widths(turbine: Turbine, span: Array, parked: bool) -> Array:
    """Each element's length in m, such that the elements add up as the deck's nodes do, chord and tip loss included."""
    all_spans, hub = np.array(turbine.blade_shape["BlSpn"]), turbine.mechanics["HubRad"]

    def load_shape(spans: Array) -> Array:
        chord = np.interp(spans, all_spans, turbine.blade_shape["BlChord"])
        angle = np.arctan(2 / 3 * bem.design_inflow(turbine, hub + spans))
        return (
            chord
            if parked
            else chord * bem.prandtl_loss(bem.Momentum.of(turbine), (hub + spans) / turbine.rotor_radius, angle)
        )

    trapezoid = np.convolve(np.diff(all_spans), [0.5, 0.5])
    return _shares(all_spans, span) @ (trapezoid * load_shape(all_spans)) / load_shape(span)
