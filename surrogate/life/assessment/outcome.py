"""An assessment's figures, as its JSON, its table of welds and its report all take them."""

import math
from dataclasses import dataclass
from typing import Any

import pandas as pd

from surrogate.life.calculation import WITH_INTERVALS
from surrogate.life.farm.between_levels import height_of
from surrogate.life.farm.results import Farm
from surrogate.life.farm.turbines import Fleet
from surrogate.life.farm.welds import WeldLife
from surrogate.life.service import YEAR

FORMAT_VERSION = 1
_OF_A_WELD = (
    *("curve", "diameter", "thickness", "wall", "scf", "thickness_effect", "design_factor"),
    *("initial_damage", "protection_years", "corrosion_rate"),
)


@dataclass(frozen=True)
class Outcome:
    name: str
    farm: Farm
    fleet: Fleet
    checked_by_gauges: bool
    gauge_check: str
    assumptions: dict[str, str]
    provenance: dict[str, Any]
    warnings: list[str]

    @property
    def date(self) -> str:
        return f"{pd.Timestamp(self.farm.now, unit='s'):%Y-%m-%d}"

    def year_after(self, years: Any) -> Any:
        """The calendar year, with its fraction, so many years after the assessment's date."""
        return 1970 + self.farm.now / YEAR + years

    def _whole_year(self, years: float) -> int | None:
        return math.floor(self.year_after(years)) if abs(years) < 1e9 else None

    def _weld(self, life: WeldLife, turbine: str) -> dict[str, Any]:
        weld, figures = life.named.weld, dict(life.figures)
        return {
            "name": life.named.name,
            "level": height_of(weld.level, self.fleet.designs[turbine].site),
            "limit_year": self._whole_year(figures["remaining_years"]),
            "target_year": self._whole_year(figures.pop("target_age") - weld.age),
            **figures,
            **{key: getattr(weld, key) for key in _OF_A_WELD},
        }

    def turbines(self) -> list[dict[str, Any]]:
        """Worst first."""
        found = []
        for row in self.farm.summary()["turbines"]:
            name = row["structure"]
            welds = [self._weld(life, name) for life in self.farm.welds.get(name, ())]
            intervals = {f"{key}_ci": [row.pop(f"{key}_low"), row.pop(f"{key}_high")] for key in WITH_INTERVALS}
            worst = {
                "weld": welds[0]["name"] if welds else None,
                "limit_year": self._whole_year(row["remaining_years"]),
            }
            age = self.farm.welds[name][0].named.weld.age if welds else None
            found.append(row | intervals | worst | {"age": age, "welds": welds})
        return found

    def welds(self) -> pd.DataFrame:
        """A row for each turbine and weld."""
        rows = [{"structure": each["structure"]} | weld for each in self.turbines() for weld in each["welds"]]
        return pd.DataFrame(rows).astype({"limit_year": "Int64", "target_year": "Int64", "protection_years": float})

    def summary(self) -> dict[str, Any]:
        return {
            "format_version": FORMAT_VERSION,
            "name": self.name,
            "date": self.date,
            "checked_by_gauges": self.checked_by_gauges,
            "gauge_check": self.gauge_check,
            "warnings": self.warnings,
            "turbines": self.turbines(),
            "emulator_error": 100 * self.farm.emulator_error,
            "assumptions": self.assumptions,
            "provenance": self.provenance,
        }
