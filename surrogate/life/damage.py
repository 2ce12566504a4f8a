"""The damage of each 10-minute window, from a table of DEMs or of damage."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from monopile_loads.arrays import Array
from monopile_loads.errors import InputError, argument, log
from monopile_loads.output.wording import listed, suggestion
from monopile_loads.reading.settings import plain_key
from monopile_loads.table.columns import SEA, dem_column, parse_dem, plain_load
from monopile_loads.table.info import info_of
from monopile_loads.table.loads import WAYS, Load
from monopile_loads.table.rows import dem_columns
from monopile_loads.table.stored_warnings import WARNINGS_COLUMN
from surrogate.life.curves import Curve, named_curve
from surrogate.life.fast_cycles import fast_damage
from surrogate.life.section_loads import SectionLoads, one_column, place_of, section_loads, slopes_at, wanted_slopes
from surrogate.life.sectors import Facing
from surrogate.life.slow_cycles import SlowCycles
from surrogate.life.weld import Weld, corrosion_age, damage_per_dem, sn_curve, stress_per_moment

ONE_DIRECTION = (
    "Only %s is counted, as if it always met the same weld. The other direction is left out, and may govern: "
    "side-side does in idling and in waves from the side."
)
NO_DIRECTION = (
    "%s: no wind_direction or yaw, so the rotor is taken to face north at all times. That gathers on one weld the "
    "damage that yawing spreads."
)
NO_DIAGONALS = (
    "The loads lack the diagonal DEMs (dem_d45 and dem_d135), so the two moments are taken to be uncorrelated. With "
    "waves mostly from one side, the true damage has been 15 % higher at the interface and 35 % at the mudline."
)
ONE_SLOPE = (
    "The loads lack DEMs at one of the curve's two slopes, so m = %g stands for both. That shortens the life, by up to "
    "half where the ranges lie about the knee."
)
NOT_IN_DOMAIN = ("false", "0", "0.0")
_NORMAL_90 = 1.645


class Doubt(NamedTuple):
    """A reason not to rely on a life. A farm's turbines share one warning for each kind."""

    kind: str
    message: str


class WindowDamage(NamedTuple):
    source: str
    """What messages call these rows."""
    table: pd.DataFrame
    damage: Array
    """By row at all HEADINGS, at FEW_HEADINGS, or at one where one load was counted. It is 0 where it is unknown."""
    unknown: Array
    basis: str
    """What was counted, on which curve."""
    slope: float | None = None
    per_dem: float | None = None
    """Damage over DEM^m on the curve's last branch, where there is such a ratio."""
    emulator_error: float = 0.0
    """The standard deviation of the long-term DEM's logarithm."""
    slow_shares: dict[str, float] | None = None
    """By load: the share of the damage that only joined residues show."""
    row_windows: float = 1.0
    """How many 10-minute windows a row stands for."""
    slow_factor: float = 1.0
    """What adds those slow cycles to the damage, where they are asked for."""
    dems: tuple[str, ...] = ()
    """The table's columns that were counted, the axes' at the last slope first."""
    predicted: bool = False
    """Whether an emulator gave them."""
    level: str | float | None = None
    """Of the moments, where the section turned them into stresses."""
    curve: Curve | None = None
    """None where the table gave the damage itself."""
    doubts: tuple[Doubt, ...] = ()
    slow: SlowCycles | None = None

    @property
    def outside(self) -> Array:
        """Which rows lie outside the emulator's domain."""
        if not self.predicted or "in_domain" not in self.table:
            return np.zeros(len(self.table), bool)
        codes, values = pd.factorize(self.table["in_domain"], use_na_sentinel=False)
        return np.array([str(value).lower() in NOT_IN_DOMAIN for value in values], bool)[codes]


def level_of(load: str, weld: Weld) -> str | float:
    """A column's name says where its moments are, whatever the weld says."""
    if not load.startswith("dem_") or "_at_" in load:
        return weld.level if isinstance(weld.level, float) or "_at_" not in load else "another level"
    return "mudline" if "mudline" in load else "interface"


def damage_of_table(table: pd.DataFrame, column: str | None, weld: Weld, source: str) -> WindowDamage:
    if not column:
        loads = loads_for(table, weld, source)
    else:
        named = {plain_key(name): str(name) for name in table}
        if plain_key(column) not in named:
            raise InputError(f"{argument('column', column)}: {source} has no such column. {suggestion(column, named)}")
        name = named[plain_key(column)]
        if not (dem := parse_dem(plain_load(name), info_of(table).wohler_exponent)):
            return _stated_damage(table, name, weld, source)
        if weld.slope not in (None, dem[1]):
            raise InputError(
                f"{source}: {column} has m = {dem[1]:g}, not {weld.slope:g}. Leave {argument('slope')} out."
            )
        loads = one_column(table, name, dem[1])
    windows, names = damage_of_loads(table, loads, weld, source), loads.names[: min(loads.dems.shape[1], 2)]
    marks = ("in_domain", WARNINGS_COLUMN, f"{plain_load(names[0])}_low")
    predicted = not names[0].endswith("_true") and any(mark in table for mark in marks)
    return windows._replace(emulator_error=_emulator_error(table, names, source), predicted=predicted)


def loads_for(table: pd.DataFrame, weld: Weld, source: str) -> SectionLoads:
    """All that the table has at the weld's level and that its curve can use."""
    place, own = place_of(weld.level, table), info_of(table).wohler_exponent
    slopes = wanted_slopes(weld, own, slopes_at(table, place))
    if not (loads := section_loads(table, place, slopes)):
        wanted = [dem_column(Load(place, way, "dem").name, slopes[-1], own) for way in WAYS]
        raise InputError(
            f"{source} has no {' or '.join(wanted)}. "
            f"Its DEM columns are: {listed(dem_columns(table), 16) or 'none'}. "
            f"Choose with {argument('column')}, {argument('slope')} or {argument('level')}, or get DEMs with "
            "`surrogate predict`."
        )
    return loads


def damage_of_loads(
    table: pd.DataFrame, loads: SectionLoads, weld: Weld, source: str, facing: Facing | None = None
) -> WindowDamage:
    """`facing` spares working out the directions again, for each weld of a turbine."""
    slope, ways = loads.slopes[-1], min(loads.dems.shape[1], 2)
    curve, names = sn_curve(weld, slope if len(loads.slopes) == 1 else None), loads.names[:ways]
    doubts = [Doubt("one direction", ONE_DIRECTION % names[0])] * (ways == 1)
    if ways == 1:
        facing = Facing.of(np.zeros(len(table)))
    elif facing is None:
        directions, doubts = row_directions(table, source)
        facing = Facing.of(directions)
    if loads.dems.shape[1] == 2:
        doubts.append(Doubt("no diagonals", NO_DIAGONALS))
    if weld.curve and not weld.slope and len(curve.branches) < len(named_curve(weld.curve).branches):
        doubts.append(Doubt("one slope", ONE_SLOPE % slope))
    stress = stress_per_moment(weld)
    unknown = np.isnan(loads.dems[:, :ways].sum(axis=(0, 1)) + facing.cosine)
    shown = dict.fromkeys(re.sub(r"_m[\d.]+$", "", name) for name in names) if len(loads.slopes) > 1 else names
    return WindowDamage(
        source,
        table,
        fast_damage(loads, facing, curve, stress),
        unknown,
        f"{' and '.join(shown)}{', with their diagonals,' * (loads.dems.shape[1] > 2)} on {curve.name}",
        slope,
        damage_per_dem(weld, slope, loads.reference_cycles),
        dems=tuple(loads.names),
        level=level_of(names[0], weld),
        curve=curve,
        doubts=tuple(doubts),
        slow=None if loads.moments is None else SlowCycles.of(loads, facing, curve, stress),
    )


def stated_directions(table: pd.DataFrame) -> Array:
    """Where the rotor faces: the yaw, else the wind's direction, else NaN."""
    directions = np.full(len(table), np.nan)
    for name in ("wind_direction", "yaw"):
        if name in table:
            values = table[name].to_numpy(float)
            directions = np.where(np.isnan(values) | SEA["wind_direction"].impossible(values), directions, values)
    return directions


def row_directions(table: pd.DataFrame, source: str) -> tuple[Array, list[Doubt]]:
    """Those that a turbine's rows state, or north if none does."""
    directions = stated_directions(table)
    if np.isfinite(directions).any():
        return directions, []
    return np.zeros(len(table)), [Doubt("no direction", NO_DIRECTION % source)]


def _stated_damage(table: pd.DataFrame, name: str, weld: Weld, source: str) -> WindowDamage:
    values = table[name].to_numpy()
    if "damage" not in name.lower() or values.dtype.kind not in "fiu":
        raise InputError(
            f"{argument('column', name)}: in {source}, that is neither a DEM, such as dem_fa, nor numbers with "
            "'damage' in their name."
        )
    if (wrong := (values < 0) | (values > 1)).any():
        raise InputError(
            f"{source}, row {np.argmax(wrong) + 1}, column '{name}': {values[wrong][0]:g} is no damage of 10 minutes, "
            "which lies from 0 to 1."
        )
    if weld.scf != 1 or weld.thickness_effect or weld.thickness_exponent or corrosion_age(weld) < np.inf:
        raise InputError(
            f"'{name}' is damage already, so factors on the stress and corrosion can't be applied. Leave them out."
        )
    if weld.curve or weld.log_a or weld.diameter:
        log.warning("'%s' is damage already: the section and the S-N curve are not used.", name)
    return WindowDamage(source, table, np.nan_to_num(values.astype(float))[None], pd.isna(values), f"the column {name}")


def _emulator_error(table: pd.DataFrame, names: list[str], source: str) -> float:
    """As the table states it, for loads that were predicted."""
    predicted = [plain_load(name) for name in names if not name.endswith("_true")]
    predicted = [name for name in predicted if f"{name}_low" in table and f"{name}_high" in table]
    if not predicted:
        return 0.0
    info = info_of(table)
    stated = info.emulator_error_mudline if re.search("mudline|_at_", predicted[0]) else info.emulator_error
    if stated is not None:
        return stated
    log.warning(
        "%s doesn't state its emulator's long-term error, so the error of a single row is used in its place.", source
    )
    widths = [np.log(table[f"{name}_high"] / table[f"{name}_low"]).median() for name in predicted]
    return float(max(widths)) / (2 * _NORMAL_90)
