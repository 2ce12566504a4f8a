"""The account of a farm's rows that don't count."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import pandas as pd

from monopile_loads.arrays import Array
from monopile_loads.errors import log
from monopile_loads.output.wording import listed
from surrogate.life.doubts.rows import FEW_LEFT_OUT
from surrogate.life.screening import Exclusion, first_causes
from surrogate.life.weighting import account


class LeftOut:
    """Counts by cause and turbine."""

    def __init__(self) -> None:
        self._counts: dict[str, Counter[str]] = defaultdict(Counter)
        self._ordinary = True

    def keep(self, structure: pd.Series, exclusions: Sequence[Exclusion]) -> Array:
        """Which rows count. The others are noted."""
        used, found = first_causes(exclusions)
        for each in found:
            self._counts[each.cause].update(structure[each.rows].value_counts().to_dict())
            self._ordinary &= each.ordinary
        return used

    def update(self, other: "LeftOut") -> None:
        for cause, counts in other._counts.items():
            self._counts[cause].update(counts)
        self._ordinary &= other._ordinary

    def of_turbine(self, name: str) -> dict[str, int]:
        return {cause: counts[name] for cause, counts in self._counts.items() if counts[name]}

    def __str__(self) -> str:
        return account(
            {
                f"{cause} ({listed((name for name, _ in counts.most_common()), 4)})": counts.total()
                for cause, counts in self._counts.items()
            }
        )

    def report(self, rows_used: dict[str, int]) -> None:
        """A warning, unless each turbine has only the few gaps of any record."""
        many = any(sum(self.of_turbine(name).values()) > FEW_LEFT_OUT * rows for name, rows in rows_used.items())
        if self._counts:
            (log.info if self._ordinary and not many else log.warning)(
                "Rows that are left out, and filled like gaps: %s.", self
            )
