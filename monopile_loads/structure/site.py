"""A support structure as designed: tubes, point masses, soil and damping. SI units, levels in m above LAT."""

from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_serializer, model_validator

from monopile_loads.reading.settings import Lowercase, Pair, Positive, Settings, within
from monopile_loads.structure.soil import Layers, Soil, as_soil

FORMAT_VERSION = 2
MOST_CANS = 1000
MOST_DAMPING = 0.15
JOINT_TOLERANCE, LEAST_GROUTED_LENGTH = 0.011, 1.0  # m
_SINCE_VERSION_2 = {"transition_piece", "distributed_masses", "marine_growth", "mudline"}
_OrEmpty = BeforeValidator(lambda value: value or [])
Level = Annotated[float, within(-250, 350, "m above LAT")]


class Steel(Settings):
    youngs_modulus: Annotated[float, within(1e10, 1e12, "Pa")] = 2.1e11
    shear_modulus: Annotated[float, within(4e9, 5e11, "Pa")] = 8.08e10
    density: Annotated[float, within(1000, 20000, "kg/m³")] = 7850.0


def _check_rising(bottom: float, top: float) -> None:
    if top <= bottom:
        raise ValueError(f"top ({top:g}) must be above bottom ({bottom:g}); levels below LAT are negative")


class Segment(Settings):
    """A conical tube. Pairs are the values at its bottom and top."""

    bottom: Level
    top: Level
    diameter: Annotated[Pair, within(0.5, 25, "outer diameter in m")]
    thickness: Annotated[Pair, within(0.002, 0.5, "m, not mm")]
    stiffness_factor: Annotated[float, within(0.05, 20, "a factor on both moduli")] = 1.0

    @model_validator(mode="after")
    def _is_a_tube(self) -> Self:
        _check_rising(self.bottom, self.top)
        if any(2 * wall >= diameter for wall, diameter in zip(self.thickness, self.diameter, strict=True)):
            raise ValueError("the wall is thicker than the radius")
        return self


Cans = Annotated[list[Segment], Field(min_length=1, max_length=MOST_CANS)]


def diameter_at(cans: list[Segment], level: float) -> tuple[float, float]:
    """The outer and the inner diameter of the can that holds the level, or else of the nearest."""
    can = next((can for can in cans if level <= can.top), cans[-1])
    along = min(max((level - can.bottom) / (can.top - can.bottom), 0.0), 1.0)
    outer, wall = (lower + along * (upper - lower) for lower, upper in (can.diameter, can.thickness))
    return outer, outer - 2 * wall


class PointMass(Settings):
    level: Level
    mass: Annotated[float, within(0, 1e7, "kg")]


class _Stretch(Settings):
    bottom: Level
    top: Level

    @model_validator(mode="after")
    def _rises(self) -> Self:
        _check_rising(self.bottom, self.top)
        return self


class DistributedMass(_Stretch):
    """Such as cables, ladders or anodes."""

    mass_per_length: Annotated[float, within(0, 1e5, "kg/m")]


class MarineGrowth(_Stretch):
    thickness: Annotated[float, within(0, 0.5, "m, not mm")]
    density: Annotated[float, within(500, 3000, "kg/m³")] = 1325.0  # DNV-RP-C205


class TransitionPiece(Settings):
    """A sleeve over the pile's top. Grout makes the two bend as one; below a bolted flange it is only a skirt."""

    connection: Annotated[Literal["grouted", "bolted"], Lowercase]
    cans: Cans
    grout_density: Annotated[float, within(1000, 4000, "kg/m³")] = 2300.0


class Site(Settings):
    format_version: int = FORMAT_VERSION
    name: str = "site"
    turbine: str
    steel: Steel = Steel()
    monopile: Cans
    """From the mudline or the toe up to the interface, or to the pile's top where a transition piece is given."""
    transition_piece: TransitionPiece | None = None
    tower: Cans
    point_masses: Annotated[list[PointMass], _OrEmpty] = Field(default_factory=list)
    distributed_masses: Annotated[list[DistributedMass], _OrEmpty] = Field(default_factory=list)
    marine_growth: Annotated[list[MarineGrowth], _OrEmpty] = Field(default_factory=list)
    mudline: Level | None = None
    """None where the pile's cans begin at it."""
    soil: Annotated[Soil | Layers | None, BeforeValidator(as_soil)]
    """None where the pile is clamped at the mudline."""
    damping_ratio: Annotated[Positive, within(0, MOST_DAMPING, "a fraction of critical, not percent")] = Field(
        description="Add the design's damping as a fraction of critical, such as 0.01 for 1 %"
    )

    @model_validator(mode="after")
    def _stands_in_the_sea(self) -> Self:
        piece = self.transition_piece
        for stack in (self.monopile, piece.cans + self.tower) if piece else (self.monopile + self.tower,):
            for lower, upper in pairwise(stack):
                if abs(lower.top - upper.bottom) > JOINT_TOLERANCE:
                    raise ValueError(
                        f"a segment ends at {lower.top:g} m and the next starts at {upper.bottom:g} m. "
                        "List them from the mudline up, each starting where the last one ends"
                    )
        if not -120 <= self.mudline_level <= -3:
            raise ValueError(
                f"the mudline is at {self.mudline_level:g} m. It must be below -3 and above -120: depths are negative"
            )
        if self.interface_level < 1:
            raise ValueError(f"the interface is at {self.interface_level:g} m. The tower must start above the water")
        if not self.toe_level - JOINT_TOLERANCE <= self.mudline_level < self.monopile[-1].top:
            raise ValueError(
                f"the mudline is at {self.mudline_level:g} m, and the pile reaches from {self.toe_level:g} to "
                f"{self.monopile[-1].top:g} m. Check the datum"
            )
        for point in self.point_masses:
            if not self.mudline_level <= point.level <= self.top_level:
                raise ValueError(f"the point mass at {point.level:g} m is not between the mudline and the tower top")
        for each in (*self.distributed_masses, *self.marine_growth):
            if each.top > self.top_level + JOINT_TOLERANCE or each.top <= self.mudline_level:
                raise ValueError(f"the mass up to {each.top:g} m is not between the mudline and the tower top")
        for below, above in pairwise(sorted(self.marine_growth, key=lambda each: each.bottom)):
            if above.bottom < below.top - JOINT_TOLERANCE:
                raise ValueError(f"the marine growth is given twice from {above.bottom:g} m up")
        return self

    @model_validator(mode="after")
    def _fits_over_the_pile(self) -> Self:
        if not (piece := self.transition_piece):
            return self
        bottom, top = piece.cans[0].bottom, self.monopile[-1].top
        least = LEAST_GROUTED_LENGTH if piece.connection == "grouted" else -JOINT_TOLERANCE
        if top - bottom < least or top > self.interface_level or bottom < self.mudline_level:
            raise ValueError(
                f"the pile ends at {top:g} m, and the {piece.connection} transition piece reaches from {bottom:g} to "
                f"{self.interface_level:g} m. It must {'overlap' if least > 0 else 'stand on'} the pile's top"
            )
        for level in (bottom + share * (top - bottom) for share in (0.02, 0.5, 0.98) if top - bottom > 0.1):
            pile, bore = diameter_at(self.monopile, level)[0], diameter_at(piece.cans, level)[1]
            if bore < pile - JOINT_TOLERANCE:
                raise ValueError(
                    f"at {level:.2f} m, the pile of {pile:.3f} m doesn't fit into the transition piece's {bore:.3f} m"
                )
        return self

    @model_validator(mode="after")
    def _is_embedded(self) -> Self:
        if not isinstance(self.soil, Layers):
            return self
        if self.mudline is None:
            raise ValueError("soil layers need the `mudline`, in m above LAT, and the pile's cans down to its toe")
        penetration = self.mudline - self.toe_level
        if penetration - self.soil.scour < diameter_at(self.monopile, self.mudline)[0]:
            raise ValueError(
                f"the pile ends {penetration:g} m below the mudline, with less than a diameter of it in the soil. "
                "Give its cans down to the toe"
            )
        if (deepest := self.soil.layers[-1].bottom) < penetration - JOINT_TOLERANCE:
            raise ValueError(f"the layers end {deepest:g} m below the mudline, and the pile's toe is {penetration:g} m")
        return self

    @model_serializer(mode="wrap")
    def _in_the_oldest_format(self, dump: Callable[["Site"], dict[str, Any]]) -> dict[str, Any]:
        """A run folder knows its cases by their site's text, so a site that version 1 could hold keeps that text."""
        values = {key: value for key, value in dump(self).items() if value or key not in _SINCE_VERSION_2}
        return values | {"format_version": 2 if values.keys() & _SINCE_VERSION_2 else 1}

    @property
    def toe_level(self) -> float:
        return self.monopile[0].bottom

    @property
    def mudline_level(self) -> float:
        return self.toe_level if self.mudline is None else self.mudline

    @property
    def interface_level(self) -> float:
        return self.tower[0].bottom

    @property
    def top_level(self) -> float:
        return self.tower[-1].top

    @property
    def joints(self) -> list[float]:
        """The levels at which the steel, or what it carries, may change abruptly."""
        sleeve = self.transition_piece.cans if self.transition_piece else []
        ends = {end for each in (*self.distributed_masses, *self.marine_growth) for end in (each.bottom, each.top)}
        tops = {can.top for can in (*self.monopile, *sleeve, *self.tower)}
        return sorted(tops | ends | {can.bottom for can in sleeve[:1]})


def is_turbine_file(reference: str) -> bool:
    return reference.lower().endswith((".fst", ".yaml", ".yml"))


def resolve_turbine(reference: str, folder: Path) -> str:
    """A shipped turbine's name, or the absolute path of a turbine's file that is named relative to `folder`."""
    return str((folder / reference).resolve()) if is_turbine_file(reference) else reference.strip().lower()
