"""An emulator's fitted state, and the one path from inputs to loads that NumPy runs and ONNX export traces."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from monopile_loads.arrays import Array
from monopile_loads.table.columns import TURBINE, parse_dem
from monopile_loads.table.loads import INTERFACE, MAIN_PLACES, STATIONS, WAYS
from surrogate.model.domain import Domain
from surrogate.model.encoding import Encoder as Encoder
from surrogate.model.encoding import Linear as Linear
from surrogate.model.expectation import Expectation
from surrogate.model.regressors import Network, Regressor
from surrogate.model.scaling import LARGEST_LOG, Scaling, as_loads
from surrogate.model.scaling import Target as Target

COVERAGE = 0.9
# At the interface and elsewhere: allowances from the shipped emulators' long-term errors on OpenFAST (docs/figures.md).
ENGINE_ERROR = (0.02, 0.03)
ANY_TURBINE_ERROR, ANY_SENSORS_ERROR = 0.07, 0.09  # the same at every level


class Uncertainty(NamedTuple):
    spread: Linear | Network
    """The logarithm of a typical error in log DEM."""
    offset: Array  # by pattern and target: added to log DEM to remove the long-term bias
    below: Array  # by pattern and target: the interval's reach, in typical errors
    above: Array
    site_error: Array  # by pattern and target: the standard deviation of a whole structure's error in log DEM


@dataclass(frozen=True)
class Model:
    targets: list[Target]
    wohler_exponent: float
    reference_cycles: float
    turbine: str | None
    encoder: Encoder
    trend: Linear
    members: list[Regressor]
    """Their mean is added to the trend."""
    uncertainty: Uncertainty
    domain: Domain
    about: dict[str, Any]
    """Provenance and scores."""
    scaling: Scaling
    expectation: Expectation | None = None

    @property
    def is_for_any_turbine(self) -> bool:
        return TURBINE.keys() <= set(self.encoder.inputs)

    @property
    def only_turbine(self) -> str | None:
        """The turbine that a table or a site must be of."""
        return None if self.is_for_any_turbine else self.turbine

    def targets_at(self, place: str) -> list[Target]:
        return [target for target in self.targets if target.parts.place == place]

    @property
    def has_stations(self) -> bool:
        """Whether it gives the same loads at every station, and so at any level."""
        kinds, known = self.targets_at(INTERFACE), set(self.targets)
        return bool(kinds) and all(
            Target(kind.parts._replace(place=place).name, kind.exponent) in known
            for kind in kinds
            for place in STATIONS
        )

    @property
    def shown(self) -> list[int]:
        """The places of the targets that users get. The other stations serve only to reach any level."""
        hidden = STATIONS.keys() - set(MAIN_PLACES) if self.has_stations else set()
        return [number for number, target in enumerate(self.targets) if target.parts.place not in hidden]

    def long_term_error(self, pattern: int, targets: Collection[Target]) -> float:
        """The standard deviation of the error that all of a structure's rows share, in the worst of those log DEMs.

        A life rests on the two axes, so the diagonals count only where they stand alone.
        """
        targets = [each for each in targets if each.parts.heading in WAYS] or targets
        own = self.uncertainty.site_error[self.encoder.patterns.index(pattern)]
        errors = [np.hypot(float(own[self.targets.index(each)]), self._engine_error(each.load)) for each in targets]
        return min(float(max(errors, default=0.0)), 1.0)

    def _engine_error(self, load: str) -> float:
        """What the built-in engine adds, unless that load has been calibrated on something better."""
        provenance = self.about["provenance"]
        better = [each for each in provenance.get("calibrations", []) if each["engine"] != "builtin"]
        checked = {dem[0] for each in better for name in each["targets"] if (dem := parse_dem(name, 1))}
        if "builtin" not in (provenance["engine"] or "") or load in checked:
            return 0.0
        if self.is_for_any_turbine:
            return ANY_SENSORS_ERROR if self.encoder.sets else ANY_TURBINE_ERROR
        at_interface, elsewhere = ENGINE_ERROR
        return at_interface if Target(load, 0).parts.place == INTERFACE else elsewhere

    def for_targets(self, places: list[int]) -> "Model":
        """The same emulator with these of its targets alone."""
        spread, by_target = self.uncertainty.spread, self.uncertainty[1:]
        return replace(
            self,
            targets=[self.targets[place] for place in places],
            trend=self.trend.for_targets(places),
            members=[member.for_targets(places) for member in self.members],
            uncertainty=Uncertainty(spread.for_targets(places), *(each[:, places] for each in by_target)),
            scaling=self.scaling._replace(logarithm=self.scaling.logarithm.for_targets(places)),
        )

    def compiled(self) -> "Model":
        """With its networks in compiled code where Numba is installed, for predicting alone."""
        try:
            from surrogate.model.compiled_network import CompiledNetwork
        except ImportError:
            return self
        members: list[Any] = [CompiledNetwork.of(each) if isinstance(each, Network) else each for each in self.members]
        return replace(self, members=members)

    def log_loads(self, encoded: Any, bounded: Any = None) -> Any:
        bounded = self.encoder.bounded(encoded) if bounded is None else bounded
        learnt = self.members[0](bounded)
        for member in self.members[1:]:
            learnt = learnt + member(bounded)
        return self.trend(encoded) + learnt / float(len(self.members))

    def learnt(self, columns: Mapping[str, Any], pattern: int) -> Any:
        """The loads as `as_learnt` gives them, a column per target."""
        return (
            self.log_loads(self.encoder(columns, pattern))
            + self.uncertainty.offset[self.encoder.patterns.index(pattern)]
        )

    def loads(self, columns: Mapping[str, Any], pattern: int) -> tuple[Any, Any, Any]:
        """The loads and their interval's two ends, a column per target."""
        encoded, uncertainty = self.encoder(columns, pattern), self.uncertainty
        bounded, own, scale = self.encoder.bounded(encoded), self.encoder.patterns.index(pattern), self.scaling(columns)
        middle = self.log_loads(encoded, bounded) + uncertainty.offset[own]
        typical = np.exp(np.minimum(uncertainty.spread(bounded), 0.0))
        ends = (middle, middle - typical * uncertainty.below[own], middle + typical * uncertainty.above[own])
        middle, low, high = (
            as_loads(np.minimum(np.maximum(end, -LARGEST_LOG), LARGEST_LOG), self.targets, scale) for end in ends
        )
        return middle, low, high
