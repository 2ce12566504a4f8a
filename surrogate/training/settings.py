"""How an emulator is to be trained."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any, Literal, get_args

from monopile_loads.errors import InputError, argument
from monopile_loads.output.wording import suggestion
from surrogate.training.shapes import Shape

Kind = Literal["network", "lightgbm"]
Loss = Literal["msle", "minkowski"]
Search = Literal["bayesian", "random", "hyperband"]
OPTIONAL_GROUPS = ("waves", "wave_misalignment", "tower_mass")
MOST_TRIALS, LARGEST_SEED = 1000, 2**31 - 2


@dataclass(frozen=True, kw_only=True)
class Recipe:
    """How `train` makes an emulator. The defaults suit most tables.

    Parameters
    ----------
    kind : {"network", "lightgbm"}, optional
        By default the network, or LightGBM where TensorFlow is not installed. On a campaign of under 1,000 rows the
        default also tries robust trees, and keeps what does better on held-out rows.
    loss : {"msle", "minkowski"}
        Both are on the logarithm of the load. The Minkowski loss has p = m, and is for the network alone.
    targets : str or sequence of str
        The DEM columns to learn. By default, the table's fore-aft and side-side DEMs.
    inputs : str or sequence of str
        The columns, or groups of them such as `scada`, `waves` and `tower`, to learn from. By default, the standard
        columns that an operator can know. A column of your own is used only if it is named here, as in
        `["standard", "acc_rms"]`.
    without : str or sequence of str
        Columns or groups to leave out.
    optional : str or sequence of str
        Of `waves`, `wave_misalignment` and `tower_mass`: the emulator also learns to answer without them.
    select : bool
        Eliminate features recursively first.
    search : {"bayesian", "random", "hyperband"}, optional
        Search for the model's size and learning rate first.
    trials : int
        The number of trials in a Bayesian or random search, up to 1,000.
    seed : int
        The same table and seed give the same emulator.

    Examples
    --------
    >>> from surrogate import Recipe
    >>> Recipe(kind="lightgbm", targets="dem_fa", without=["waves"]).targets
    ('dem_fa',)
    """

    kind: Kind | None = None
    loss: Loss = "msle"
    targets: Sequence[str] = ()
    inputs: Sequence[str] = ()
    without: Sequence[str] = ()
    optional: Sequence[str] = ()
    select: bool = False
    search: Search | None = None
    trials: int = 20
    seed: int = 0

    def __post_init__(self) -> None:
        checked: dict[str, Any] = {
            name: as_names(getattr(self, name), name) for name in ("targets", "inputs", "without", "optional")
        }
        checked["kind"] = self.kind if self.kind is None else _choice(self.kind, "kind", get_args(Kind))
        checked["loss"] = _choice(self.loss, "loss", get_args(Loss))
        checked["search"] = self.search if self.search is None else _choice(self.search, "search", get_args(Search))
        checked["trials"] = whole_number(self.trials, "trials", 1, MOST_TRIALS)
        checked["seed"] = checked_seed(self.seed)
        if self.select not in (True, False):
            raise InputError(f"{argument('select', self.select)}: give True or False.")
        for name, value in (checked | {"select": bool(self.select)}).items():
            object.__setattr__(self, name, value)
        for group in self.optional:
            _choice(group, "optional", OPTIONAL_GROUPS, "group")
        if self.kind == "lightgbm" and self.loss == "minkowski":
            raise InputError(f"{argument('loss', 'minkowski')} is for the network. LightGBM learns with msle.")


@dataclass(frozen=True, kw_only=True)
class DetailedRecipe(Recipe):
    """With the settings that only this project's scripts change, and that no release promises."""

    shape: Shape | None = None
    repeats: int = 1
    """Members per fold, from different starts. Their mean is a little better, and takes as many times as long."""
    any_sensors: bool = False
    """Also learn to answer from each of the reduced sets of sensors that turbines log."""
    error_power: float = 2.0
    """Of the errors in the network's "msle" loss. A lower one heeds the few wild rows less."""
    # What goes beyond the papers. Only the comparison with them switches these off.
    physical_features: bool = True
    linear_trend: bool = True
    remove_bias: bool = True


def as_names(given: object, parameter: str) -> tuple[str, ...]:
    """One name, several or none."""
    if given is None:
        return ()
    names = tuple(given) if isinstance(given, Iterable) and not isinstance(given, str) else (given,)
    if not all(isinstance(name, str) for name in names):
        raise InputError(f"{argument(parameter)} takes a name or a list of names, not {given!r}.")
    return tuple(map(str, names))


def whole_number(given: object, parameter: str, least: int, most: int | None = None) -> int:
    if isinstance(given, Integral) and not isinstance(given, bool):
        number = int(given)
        if number >= least and (most is None or number <= most):
            return number
    limits = f"of at least {least}" if most is None else f"from {least} to {most:,}"
    raise InputError(f"{argument(parameter, given)}: give a whole number {limits}.")


def checked_seed(seed: object) -> int:
    return whole_number(seed, "seed", 0, LARGEST_SEED)


def _choice(given: object, parameter: str, known: tuple[str, ...], noun: str = "choice") -> str:
    if not isinstance(given, str) or given not in known:
        raise InputError(f"{argument(parameter, given)}: no such {noun}. {suggestion(str(given), known)}")
    return str(given)
