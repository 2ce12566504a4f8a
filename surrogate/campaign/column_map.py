"""A column map: what an operator's files hold, and in which units and time zone."""

import difflib
from collections.abc import Mapping, Sequence
from itertools import combinations
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from monopile_loads.constants import WINDOW_SECONDS
from monopile_loads.reading.cells import Cells
from monopile_loads.reading.checks import check_version
from monopile_loads.reading.frames import Origin
from monopile_loads.reading.settings import Positive, Settings, parse, plain_keys, read_yaml, within
from monopile_loads.table.columns import LABELS, STRUCTURE
from monopile_loads.table.fatigue import Fatigue
from surrogate.campaign.map_entries import (
    Accelerometer,
    Column,
    ColumnOnly,
    Events,
    Naming,
    PlainKeys,
    Ring,
    Several,
    Status,
    Time,
)
from surrogate.campaign.units import SERIES_UNITS, TABLE_UNITS, is_later, series_unit, table_unit

FORMAT_VERSION = 1
RESERVED = (*LABELS, "time", "flags", "in_domain")


class Source(Settings):
    files: str | None = None
    """A pattern for their names. Without one, it is the files that have the source's columns."""
    time: Annotated[Time | None, ColumnOnly] = None
    structure: Annotated[Naming | None, ColumnOnly] = None
    missing: Annotated[list[str], Several] = Field(default_factory=list)
    decimal: Literal[".", ","] | None = None
    period: Annotated[float, within(WINDOW_SECONDS, 86_400, "s that a row stands for")] = WINDOW_SECONDS
    series: bool = False
    rectified: bool = False
    """Whether the statistics of the accelerations are of their magnitudes, and are to be converted."""
    status: Status | None = None
    columns: Annotated[dict[str, Annotated[Column, ColumnOnly]], PlainKeys] = Field(default_factory=dict)
    strain: Ring | None = None
    accelerometer: Annotated[list[Accelerometer], Field(min_length=2, max_length=6)] | None = None

    @property
    def is_series(self) -> bool:
        return bool(self.series or self.strain or self.accelerometer)

    def channels(self) -> dict[str, tuple[Column, float]]:
        """All that is read as numbers, by our name, with the factor into our unit."""
        units = series_unit if self.is_series else table_unit
        found = {}
        for name, column in self.columns.items():
            try:
                found[name] = column, 1.0 if self.lacks_unit(name) else column.factor(units(name))
            except ValueError as error:
                raise ValueError(f"columns.{name}: {error}") from None
        for number, gauge in enumerate(self.strain.gauges if self.strain else ()):
            if gauge.unit is None:
                raise ValueError(f"'{gauge.column}' needs its unit, such as microstrain")
            found[f"strain {number}"] = (gauge, gauge.factor(""))
            if gauge.temperature:
                found[f"temperature {number}"] = (Column(column=gauge.temperature), 1.0)
        return found | {f"axis {n}": (axis, axis.factor("m/s^2")) for n, axis in enumerate(self.accelerometer or ())}

    def lacks_unit(self, name: str) -> bool:
        """Whether a column is taken to be in our unit, because a stored map did not have to state one."""
        return self.columns[name].unit is None and is_later(name) and not self.is_series

    @property
    def fixed_name(self) -> str | None:
        return self.structure.name if self.structure else None

    def accelerometer_levels(self) -> dict[str, list[int]]:
        """Our name for each level's accelerations, and the numbers of its axes."""
        levels: dict[str, list[int]] = {}
        for number, axis in enumerate(self.accelerometer or ()):
            levels.setdefault(f"acc_{axis.level}".removesuffix("_top"), []).append(number)
        return levels

    def needed_columns(self) -> list[str]:
        keys = [
            *(self.time.column if self.time else ()),
            *([self.structure.column] if self.structure and self.structure.column else ()),
            *([self.status.column] if self.status else ()),
        ]
        return list(dict.fromkeys([*keys, *(column.column for column, _ in self.channels().values())]))

    @model_validator(mode="after")
    def _names_and_units_are_known(self) -> Self:
        known = list(SERIES_UNITS) if self.is_series else [*TABLE_UNITS, "curtailment", "dem_fa", "dem_ss"]
        for name in self.columns:
            near = difflib.get_close_matches(name, known, n=1, cutoff=0.0 if self.is_series else 0.82)
            if name in RESERVED:
                raise ValueError(f"columns.{name}: ingest makes this column itself. Use another name")
            hint = " For samples, set `series: true`." * (name in SERIES_UNITS)
            if name not in known and near and (series_unit if self.is_series else table_unit)(name) is None:
                raise ValueError(f"columns.{name}: unknown quantity. Did you mean '{near[0]}'?{hint}")
        for numbers in self.accelerometer_levels().values():
            headings = [axis.heading for n, axis in enumerate(self.accelerometer or ()) if n in numbers]
            if len(headings) != 2 or not 45 <= (headings[0] - headings[1]) % 180 <= 135:
                raise ValueError("each level of the accelerometer needs two axes, roughly at right angles")
        if self.is_series and (self.status or self.rectified):
            raise ValueError("`status` and `rectified` are for 10-minute statistics. Give them a source of their own")
        if self.rectified and not any(name.startswith(("acc_fa_", "acc_ss_")) for name in self.columns):
            raise ValueError("`rectified` belongs in the source that has the accelerations")
        self.channels()
        return self


class Cleaning(Settings):
    frozen_windows: Annotated[int, within(2, 1000, "windows")] = 6
    yaw_change: Positive = 10.0  # deg between windows (Santos et al. 2023)
    rotor_speed_change: Positive = 3.0  # rpm
    rated_power: Positive | None = None  # kW
    curtailment_above: float = 0.0
    """A row is curtailed where its `curtailment` column exceeds this."""


def _known_constants(values: dict[str, float]) -> dict[str, float]:
    for name, value in values.items():
        if name not in STRUCTURE:
            raise ValueError(f"unknown constant '{name}'. Choose from: {', '.join(STRUCTURE)}")
        if not STRUCTURE[name].lowest <= value <= STRUCTURE[name].highest:
            raise ValueError(f"{name} of {value:g} is impossible ({STRUCTURE[name].unit})")
    return values


Constants = Annotated[dict[str, float], PlainKeys, AfterValidator(_known_constants)]


class ColumnMap(Source):
    """Its own `columns` are the first source. Further sources take its other keys as defaults, where they fit."""

    format_version: int = FORMAT_VERSION
    turbine: str | None = None
    fatigue: Fatigue = Fatigue()
    cleaning: Cleaning = Cleaning()
    constants: Constants = Field(default_factory=dict)
    structures: dict[str, Constants] = Field(default_factory=dict)
    sources: list[Source] = Field(default_factory=list)
    events: Events | None = None

    def shared_naming(self, cells: Cells, files: Sequence[Origin]) -> Naming | None:
        """The map's way to tell turbines apart, if it also works for these files, the first of which has `cells`."""
        naming = self.structure or next((each.structure for each in self.sources[:1] if not self.channels()), None)
        if naming is None or (naming.name and (self.channels() or not self.structure)):
            return None
        fits = cells.find(naming.column) if naming.column else all(naming.name_in(path.name) for path in files)
        return naming if fits else None

    def all_sources(self) -> list[Source]:
        shared: dict[str, Any] = {key: getattr(self, key) for key in ("time", "missing", "decimal")}
        further = [
            source.model_copy(
                update={key: value for key, value in shared.items() if key not in source.model_fields_set}
            )
            for source in self.sources
        ]
        return [self, *further] if self.channels() or self.status else further

    @model_validator(mode="after")
    def _sources_can_be_joined(self) -> Self:
        sources = self.all_sources()
        if not sources:
            raise ValueError("the map has no columns. Run `surrogate ingest FILE` without a map for a draft")
        if any(source.time is None for source in sources) and any(
            source.time or source.is_series for source in sources
        ):
            raise ValueError("give every source a time, or none, to match them by row. Series always need one")
        if self.events and sources[0].time is None:
            raise ValueError("an event log is matched by time. Give the map a `time`")
        for one, other in combinations(sources, 2):
            if one.fixed_name and other.fixed_name and one.fixed_name != other.fixed_name:
                continue
            # Statistics with a time may take turns, by turbine or by period. Their rows show whether they do.
            by_rows = one.time and not (one.is_series or other.is_series)
            if not by_rows and (twice := sorted({*one.columns} & {*other.columns})):
                raise ValueError(f"'{twice[0]}' comes from two sources. Keep one")
            if one.strain and other.strain and one.strain.place == other.strain.place:
                raise ValueError("two rings of gauges are at the same level. Keep one")
        if any(source.structure for source in sources[1:]) and not (sources[0].structure or self.structure):
            raise ValueError(
                "a later source has a `structure` that names its turbines, so the first source needs one too"
            )
        return self


def map_name(given: Path | Mapping[str, Any]) -> str:
    return "The column map" if isinstance(given, Mapping) else str(given)


def read_map(given: Path | Mapping[str, Any], series: bool = False) -> ColumnMap:
    """With `series`, every source holds samples, whether it says so or not."""
    values, lines = (dict(given), None) if isinstance(given, Mapping) else read_yaml(given)
    if series:
        values = plain_keys(values) | {"series": True}
        if isinstance(values.get("sources"), list):
            values["sources"] = [
                each | {"series": True} if isinstance(each, dict) else each for each in values["sources"]
            ]
    column_map = parse(ColumnMap, values, map_name(given), lines)
    check_version(map_name(given), column_map.format_version, FORMAT_VERSION)
    return column_map


def read_series_map(given: Path | Mapping[str, Any]) -> ColumnMap:
    """For work on series. A map that calls none of its sources a series is taken to mean that all are."""
    values = plain_keys(dict(given) if isinstance(given, Mapping) else read_yaml(given)[0])
    further = values.get("sources") if isinstance(values.get("sources"), list) else []
    sources = [values, *(plain_keys(each) for each in further or () if isinstance(each, Mapping))]
    return read_map(
        given, series=not any(each.get(key) for each in sources for key in ("series", "accelerometer", "strain"))
    )
