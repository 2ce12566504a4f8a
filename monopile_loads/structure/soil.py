"""The soil as a site file states it: springs at the mudline, or layers along the embedded pile."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from monopile_loads.reading.settings import Lowercase, Pair, Settings, plain_keys, within

DEPTH_TOLERANCE = 0.011  # m
STIFFEST = 1e18  # of a spring at the mudline
Depth = Annotated[float, within(0, 200, "m below the mudline, so positive")]
# A layer's kind: the key that it needs, and those that it may have.
_KEYS = {
    "sand": ("friction_angle", ("relative_density", "shear_modulus")),
    "clay": ("undrained_strength", ("strain_50", "shear_modulus")),
    None: ("stiffness", ()),
}


class Soil(Settings):
    """Coupled springs at the mudline: N/m, N/rad and N·m/rad."""

    lateral: Annotated[float, within(1e6, STIFFEST, "N/m")]
    coupling: float
    rocking: Annotated[float, within(1e8, STIFFEST, "N·m/rad")]

    @model_validator(mode="after")
    def _is_stable(self) -> Self:
        if self.coupling > 0:
            raise ValueError("coupling must be negative or zero: a push at the mudline tilts the pile the same way")
        if self.coupling**2 >= self.lateral * self.rocking:
            raise ValueError("coupling² must be less than lateral × rocking, or the pile falls over. Check the units")
        return self


class Layer(Settings):
    """Pairs are the values at the layer's top and bottom."""

    top: Depth
    bottom: Depth
    kind: Annotated[Literal["sand", "clay"] | None, Lowercase] = None
    unit_weight: Annotated[float, within(1, 14, "kN/m³, submerged: the whole weight less 10")] | None = None
    friction_angle: Annotated[float, within(20, 50, "deg")] | None = None
    relative_density: Annotated[float, within(0.05, 1, "a fraction, not percent")] | None = None
    undrained_strength: Annotated[Pair, within(0, 5000, "kPa")] | None = None
    strain_50: Annotated[float, within(0.0005, 0.05, "a fraction, not percent")] | None = None
    shear_modulus: Annotated[Pair, within(0, 20_000, "MPa")] | None = None
    stiffness: Annotated[Pair, within(0, 1e13, "N/m per m")] | None = None

    @model_validator(mode="after")
    def _is_described(self) -> Self:
        if self.bottom <= self.top:
            raise ValueError(f"bottom ({self.bottom:g}) must be deeper than top ({self.top:g}); depths count downwards")
        needed, optional = _KEYS[self.kind]
        if getattr(self, needed) is None or (self.kind and self.unit_weight is None):
            raise ValueError(
                f"{self.kind} needs its {needed} and unit_weight"
                if self.kind
                else "give the layer's kind, sand or clay, or else its stiffness"
            )
        known = ("top", "bottom", "kind", "unit_weight", needed, *optional)
        if others := [name for name, value in self if value is not None and name not in known]:
            raise ValueError(f"{others[0]} has no meaning for {self.kind or 'a given stiffness'}. Leave it out")
        if self.stiffness and 0 < max(self.stiffness) < 1e5:
            raise ValueError(f"a stiffness of {max(self.stiffness):g} N/m per m carries no pile. Is it in kN or MN?")
        return self


class Layers(Settings):
    layers: Annotated[list[Layer], Field(min_length=1, max_length=1000)]
    scour: Annotated[float, within(0, 30, "m")] = 0.0
    method: Annotated[Literal["api", "small_strain"], Lowercase] = "api"
    factor: Annotated[float, within(0.01, 2000, "a factor on every spring")] = 1.0

    @model_validator(mode="after")
    def _has_no_gap(self) -> Self:
        if self.layers[0].top > self.scour + DEPTH_TOLERANCE:
            raise ValueError(f"the first layer starts at {self.layers[0].top:g} m. Depths count from 0 at the mudline")
        for number, (upper, lower) in enumerate(pairwise(self.layers), start=1):
            if abs(upper.bottom - lower.top) > DEPTH_TOLERANCE:
                raise ValueError(
                    f"layer {number} ends at {upper.bottom:g} m and the next starts at {lower.top:g} m. "
                    "List them from the mudline down, each starting where the last one ends"
                )
            if lower.kind and upper.unit_weight is None:
                raise ValueError(f"layer {number} needs its unit_weight, which presses on the {lower.kind} below it")
        return self


def as_soil(value: Any) -> Any:
    """None for a pile that is clamped."""
    if isinstance(value, str) and value.strip().lower() == "fixed":
        return None
    if isinstance(value, Mapping):
        return (Layers if plain_keys(value).keys() & Layers.model_fields.keys() else Soil).model_validate(value)
    if value is None or isinstance(value, Soil | Layers):
        return value
    raise ValueError(
        f"write 'fixed', the layers, or the springs lateral, coupling and rocking, not '{str(value)[:40]}'"
    )
