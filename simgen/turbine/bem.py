"""Steady blade-element momentum theory and airfoil polars, as tables for the time loop and the controller."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from monopile_loads.arrays import Array
from simgen.turbine.model import Turbine

ATTACK_STEP = 0.25  # deg, from -180
PITCH_RANGE, PITCH_STEP = (-6.0, 96.0), 1.0  # deg
INFLOW_STEPS = 64
DESIGN_TIP_SPEED_RATIO = 8.0  # only places the middle of the inflow axis
PERFORMANCE_PITCHES, PERFORMANCE_RATIOS = np.arange(-5.0, 41.0), np.arange(1.5, 17.1, 0.5)
DIGITS, CACHED_BLADES = 9, 110
_ATTACK = np.arange(-180, 180 + 2 * ATTACK_STEP, ATTACK_STEP)


class Stations(NamedTuple):
    """Some of the blade's aerodynamic nodes."""

    distance: Array  # m along the blade from the rotor's centre
    radius: Array  # m from the shaft
    chord: Array  # m
    twist: Array  # rad
    airfoils: list[dict[str, Any]]


class Momentum(NamedTuple):
    """The blade's ends in rotor radii, and AeroDyn's switches."""

    hub: float
    tip: float
    tip_loss: bool
    hub_loss: bool
    swirl: bool
    axial_drag: bool
    swirl_drag: bool

    @classmethod
    def of(cls, turbine: Turbine) -> "Momentum":
        ends = turbine.mechanics["HubRad"] + np.array([0, turbine.blade_shape["BlSpn"][-1]])
        switches = (turbine.aerodynamics[name] for name in ("TipLoss", "HubLoss", "TanInd", "AIDrag", "TIDrag"))
        return cls(*(ends / turbine.rotor_radius).round(DIGITS).tolist(), *switches)


class _Similar(NamedTuple):
    """A blade without its size, by which rotors that differ only in size share their tables."""

    momentum: Momentum
    geometry: bytes
    polars: bytes

    @classmethod
    def of(cls, turbine: Turbine, stations: Stations) -> "_Similar":
        geometry = np.vstack([np.divide(stations[:3], turbine.rotor_radius), stations.twist]).round(DIGITS)
        return cls(Momentum.of(turbine), geometry.tobytes(), polar_table(stations).tobytes())

    def columns(self) -> Array:
        """Distance, radius, chord and twist, each with a row for each station."""
        return np.frombuffer(self.geometry).reshape(4, -1, 1)


def stations_at(turbine: Turbine, nodes: Array) -> Stations:
    """At the indices of the blade's nodes, or between them."""
    shape, cone = turbine.blade_shape, np.radians(turbine.mechanics["PreCone(1)"])
    span, prebend, chord, twist = (
        np.interp(nodes, np.arange(len(shape["BlSpn"])), shape[name])
        for name in ("BlSpn", "BlCrvAC", "BlChord", "BlTwist")
    )
    distance = turbine.mechanics["HubRad"] + span
    airfoils = [turbine.airfoils[int(shape["BlAFID"][round(node)]) - 1] for node in nodes]
    return Stations(distance, distance * np.cos(cone) - prebend * np.sin(cone), chord, np.radians(twist), airfoils)


def polar_table(stations: Stations) -> Array:
    """Lift and drag by station and angle of attack."""
    rows = [
        [np.interp(_ATTACK, airfoil["Alpha"], airfoil[name]) for name in ("Cl", "Cd")] for airfoil in stations.airfoils
    ]
    return np.ascontiguousarray(np.swapaxes(rows, 1, 2), dtype=np.float32)


def attached_flow(airfoil: dict[str, Any]) -> tuple[float, float, float]:
    """The zero-lift angle (rad), the lift's slope (1/rad) and the drag at zero lift; zeros for a cylinder.

    They are the airfoil's own where it gives them, and otherwise read from its polar.
    """
    lift = np.interp(_ATTACK, airfoil["Alpha"], airfoil["Cl"])
    rising = np.flatnonzero((lift[:-1] <= 0) & (lift[1:] > 0) & (np.abs(_ATTACK[:-1]) < 20))
    if len(rising) == 0:
        return 0.0, 0.0, 0.0
    if all(isinstance(airfoil.get(name), float | int) for name in ("alpha0", "C_nalpha", "Cd0")):
        return float(np.radians(airfoil["alpha0"])), airfoil["C_nalpha"], airfoil["Cd0"]
    below = rising[np.argmin(np.abs(_ATTACK[rising]))]
    zero = np.interp(0, lift[below : below + 2], _ATTACK[below : below + 2])
    linear = (zero + 3 < _ATTACK) & (zero + 20 > _ATTACK)
    slope = np.max(lift[linear] / np.radians(_ATTACK[linear] - zero))
    return float(np.radians(zero)), float(slope), float(np.interp(zero, airfoil["Alpha"], airfoil["Cd"]))


def prandtl_loss(momentum: Momentum, distance: Array, inflow_angle: Array) -> Array:
    """`distance` is in rotor radii."""
    gaps = (momentum.tip - distance) / distance, (distance - momentum.hub) / max(momentum.hub, 1e-6)
    loss = np.ones(np.broadcast_shapes(distance.shape, inflow_angle.shape))
    for counted, gap in zip((momentum.tip_loss, momentum.hub_loss), gaps, strict=True):
        if counted:
            loss *= 2 / np.pi * np.arccos(np.exp(-1.5 * np.maximum(gap, 0) / np.sin(inflow_angle)))
    return loss


def design_inflow(turbine: Turbine, radius: Array) -> Array:
    """Axial over tangential speed at the design's tip-speed ratio."""
    return turbine.rotor_radius / (DESIGN_TIP_SPEED_RATIO * radius)


def induction_table(turbine: Turbine, stations: Stations) -> Array:
    """Axial and tangential induction by pitch, station and inflow.

    The inflow axis is axial / (axial + design_inflow × tangential), from 0 to 1.
    """
    return _induction_table(_Similar.of(turbine, stations))


@lru_cache(maxsize=CACHED_BLADES)
def _induction_table(blade: _Similar) -> Array:
    inflow = np.clip(np.arange(INFLOW_STEPS + 2) / INFLOW_STEPS, 0.005, 0.995)
    speed_ratio = (1 - inflow) / inflow * DESIGN_TIP_SPEED_RATIO * blade.columns()[1]
    flow = _solved(blade, np.arange(PITCH_RANGE[0], PITCH_RANGE[1] + PITCH_STEP, PITCH_STEP), speed_ratio)
    return np.stack([flow.axial, flow.swirl], axis=-1).astype(np.float32)


def performance_table(turbine: Turbine) -> dict[str, Any]:
    """The rigid rotor's coefficients of power, thrust and torque, as `Controller.performance` holds them."""
    nodes = np.arange(1, len(turbine.blade_shape["BlSpn"]) - 1)
    tables = _performance(_Similar.of(turbine, stations_at(turbine, nodes)))
    axes = {"pitch": PERFORMANCE_PITCHES.tolist(), "tip_speed_ratio": PERFORMANCE_RATIOS.tolist()}
    return axes | dict(zip(("power", "thrust", "torque"), tables.tolist(), strict=True))


@lru_cache(maxsize=CACHED_BLADES)
def _performance(blade: _Similar) -> Array:
    distance, radius, chord, _ = blade.columns()
    flow = _solved(blade, PERFORMANCE_PITCHES, PERFORMANCE_RATIOS * radius)
    # The root and the tip carry no load.
    edges = np.concatenate([[blade.momentum.hub], distance[:, 0], [blade.momentum.tip]])
    pressure = (1 - flow.axial) ** 2 + (PERFORMANCE_RATIOS * radius * (1 + flow.swirl)) ** 2
    force = 3 / np.pi * pressure * chord * ((edges[2:] - edges[:-2]) / 2)[:, None]
    thrust, torque = (force * flow.normal).sum(axis=1).T, (force * flow.tangential * radius).sum(axis=1).T
    return np.round([torque * PERFORMANCE_RATIOS[:, None], thrust, torque], 5)


class _Flow(NamedTuple):
    """By pitch, station and speed ratio: the inductions, and the airfoil's force out of and in the rotor plane."""

    axial: Array
    swirl: Array
    normal: Array
    tangential: Array


def _solved(blade: _Similar, pitch: Array, speed_ratio: Array) -> _Flow:
    """By bisection on Ning's residual. `speed_ratio` is each station's own speed over the wind's."""
    (distance, radius, chord, twist), momentum = blade.columns(), blade.momentum
    polars = np.frombuffer(blade.polars, np.float32).reshape(len(chord), -1, 2)
    solidity, station = 3 * chord / (2 * np.pi * radius), np.arange(len(chord))[:, None]

    def flow_at(angle: Array) -> tuple[_Flow, Array]:
        place = (np.degrees(angle - twist) - pitch[:, None, None] + 180) / ATTACK_STEP
        index, fraction = place.astype(int), place % 1
        lift, drag = (
            polars[station, index, column] * (1 - fraction) + polars[station, index + 1, column] * fraction
            for column in (0, 1)
        )
        sin, cos, loss = np.sin(angle), np.cos(angle), prandtl_loss(momentum, distance, angle)
        k = solidity * (lift * cos + momentum.axial_drag * drag * sin) / (4 * loss * sin**2)
        k_swirl = momentum.swirl * solidity * (lift * sin - momentum.swirl_drag * drag * cos) / (4 * loss * sin * cos)
        axial = np.where(k <= 2 / 3, k / (1 + k), _buhl(k, loss))
        flow = _Flow(axial, k_swirl / (1 - k_swirl), lift * cos + drag * sin, lift * sin - drag * cos)
        return flow, sin / (1 - axial) - cos * (1 - k_swirl) / speed_ratio

    low = np.full((len(pitch), *speed_ratio.shape), 1e-6)
    high = np.full_like(low, np.pi / 2 - 1e-6)
    with np.errstate(divide="ignore", invalid="ignore"):
        for _ in range(22):
            flow, residual = flow_at(middle := (low + high) / 2)
            low, high = np.where(residual < 0, middle, low), np.where(residual < 0, high, middle)
    axial, swirl = np.clip(np.nan_to_num(flow[:2]), -1, 1)
    return flow._replace(axial=axial, swirl=swirl)


def _buhl(k: Array, loss: Array) -> Array:
    """Axial induction of a heavily loaded annulus (Buhl 2005)."""
    thrust = 2 * loss * k
    return (thrust - (10 / 9 - loss) - np.sqrt(thrust - loss * (4 / 3 - loss))) / (thrust - (25 / 9 - 2 * loss))
