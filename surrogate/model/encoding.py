"""From a row's inputs to the standardised features that a regression reads."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from monopile_loads.arrays import Array
from surrogate.model.features import OPTIONAL_INPUTS, Feature, feature


class Linear(NamedTuple):
    weights: Array  # by feature and target
    bias: Array

    def __call__(self, values: Any) -> Any:
        return np.matmul(values, self.weights, order="F") + self.bias

    def for_targets(self, places: list[int]) -> "Linear":
        return Linear(self.weights[:, places], self.bias[places])

    def mixed(self, mix: Array) -> "Linear":
        """With each column of `mix` as a target: a weighted sum of the present ones."""
        return Linear(self.weights @ mix, self.bias @ mix)


@dataclass(frozen=True)
class Encoder:
    """Inputs to standardised features. An optional group that is absent gives zeros, and a flag says so."""

    features: list[str]
    optional: list[str]
    centre: Array
    scale: Array
    lowest: Array
    highest: Array
    sets: list[int] | None = None
    """The patterns that it learnt, best first. None stands for every combination of the optional groups."""

    @classmethod
    def fitted(cls, values: Mapping[str, Array], optional: list[str]) -> "Encoder":
        """To the training's values of each feature."""
        matrix = np.column_stack(list(values.values()))
        centre, scale = matrix.mean(axis=0), matrix.std(axis=0)
        lowest = np.append((matrix.min(axis=0) - centre) / scale, [0] * len(optional))
        highest = np.append((matrix.max(axis=0) - centre) / scale, [1] * len(optional))
        return cls(list(values), optional, centre, scale, lowest.astype(np.float32), highest.astype(np.float32))

    @cached_property
    def _formulas(self) -> list[Feature]:
        return [feature(name) for name in self.features]

    @cached_property
    def inputs(self) -> list[str]:
        return list(dict.fromkeys(column for each in self._formulas for column in each.inputs))

    @cached_property
    def patterns(self) -> list[int]:
        """Each has a bit for every optional group that it does without."""
        return self.sets or list(range(2 ** len(self.optional)))

    def usable(self, lacking: int) -> int:
        """The best pattern that needs none of the lacking groups. The last needs no optional one."""
        if not self.sets:
            return lacking
        return next((pattern for pattern in self.sets if not lacking & ~pattern), self.sets[-1])

    def pattern(self, columns: Collection[str]) -> int:
        return self.usable(self.lacking(columns))

    def lacking(self, columns: Collection[str]) -> int:
        """A bit per optional group that the columns lack."""
        lacking = [
            any(name in self.inputs and name not in columns for name in OPTIONAL_INPUTS[group])
            for group in self.optional
        ]
        return sum(bit << place for place, bit in enumerate(lacking))

    def split(self, columns: Mapping[str, Array], rows: int) -> list[tuple[int, Array]]:
        """Each pattern that occurs, with its rows. A row lacks a group where any of that group's columns is empty."""
        patterns = np.full(rows, self.lacking(columns))
        for place, group in enumerate(self.optional):
            for name in set(OPTIONAL_INPUTS[group]).intersection(self.inputs, columns):
                patterns[~np.isfinite(columns[name])] |= 1 << place
        if not rows or patterns.min() == patterns.max():
            return [(self.usable(int(patterns[0])), np.arange(rows))] if rows else []
        distinct, places = np.unique(patterns, return_inverse=True)
        patterns = np.array([self.usable(each) for each in distinct.tolist()])[places]
        return [(pattern, np.flatnonzero(patterns == pattern)) for pattern in np.unique(patterns).tolist()]

    def left_out(self, pattern: int) -> set[str]:
        return {
            name for place, group in enumerate(self.optional) if pattern >> place & 1 for name in OPTIONAL_INPUTS[group]
        }

    def mask(self, pattern: int) -> tuple[Array, Array]:
        """What to multiply the encoded values by, and then add to them, to leave those groups out."""
        left_out = self.left_out(pattern)
        kept = [left_out.isdisjoint(each.inputs) for each in self._formulas]
        flags = [pattern >> place & 1 for place in range(len(self.optional))]
        return np.array(kept + [0] * len(flags), np.float32), np.array([0] * len(kept) + flags, np.float32)

    def __call__(self, columns: Mapping[str, Any], pattern: int = 0) -> Any:
        """By row and feature, in single precision. Each feature's values lie together in memory."""
        kept, flags = self.mask(pattern)
        standard = {
            place: ((each.formula(*map(columns.__getitem__, each.inputs)) - centre) / scale).astype(np.float32)
            for place, (each, centre, scale) in enumerate(zip(self._formulas, self.centre, self.scale, strict=True))
            if kept[place]
        }
        zeros = next(iter(standard.values())) * 0.0
        rows = [standard[place] if place in standard else zeros + flag for place, flag in enumerate(flags.tolist())]
        return np.transpose(np.stack(rows, axis=0))

    def bounded(self, encoded: Any) -> Any:
        """Within what training saw. Beyond it, only the linear trend carries on."""
        return np.minimum(np.maximum(encoded, self.lowest), self.highest)
