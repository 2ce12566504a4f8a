"""Predicting a table's rows in chunks, with an account of those that can't be trusted."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from monopile_loads.arrays import Array
from monopile_loads.errors import InputError, log
from monopile_loads.output.wording import listed, suggestion
from monopile_loads.table.columns import BEAM, METADATA_KEY
from monopile_loads.table.loads import INTERFACE, MUDLINE
from monopile_loads.threads import in_threads
from surrogate.model.features import feature
from surrogate.model.findings import Finding, RowKeys, warn_of
from surrogate.model.input_check import InputCheck
from surrogate.model.inputs import Naming, in_own_terms, naming_for, take_inputs
from surrogate.model.model import Model, Target
from surrogate.model.regressors import Trees
from surrogate.model.scaling import mean_places
from surrogate.model.usefulness import useless_message

CHUNK_ROWS = 8192
CHUNK_TREE_NODES = 1_000_000
COMPILED_FROM_ROWS = 300_000  # fewer don't repay the second that loading Numba takes


class _Counts(NamedTuple):
    """Of a chunk's rows."""

    missing: dict[str, int]
    without: dict[str, int]
    outside: dict[str, int]
    patterns: dict[int, int]


class Trust(NamedTuple):
    rows: int
    missing: int
    """Rows without a prediction."""
    missing_because: dict[str, int]
    outside: int
    """Rows with a prediction that are outside the domain."""
    outside_because: dict[str, int]
    left_out: list[str]
    empty: dict[str, int]
    """By optional input: the rows that were predicted without it, because it is empty there."""
    findings: list[Finding]
    patterns: Mapping[int, int]
    """The rows that were predicted from each set of inputs."""

    def notes(self) -> list[str]:
        return list(self.notes_by_topic().values())

    def notes_by_topic(self) -> dict[str, str]:
        of_all = f"of {self.rows:,} rows"
        notes = {
            "missing": f"{self.missing:,} {of_all} have no prediction, for lack of {_causes(self.missing_because)}.",
            "outside": (
                f"{self.outside:,} {of_all} are outside the training's domain, by {_causes(self.outside_because)}."
            ),
        }
        own = {topic: note for topic, note in notes.items() if getattr(self, topic)}
        return optional_input_notes(self.left_out, self.empty) | own


def optional_input_notes(left_out: Collection[str], empty: Mapping[str, int]) -> dict[str, str]:
    """By topic: which optional inputs the table lacks, and which are empty in some rows."""
    absent, notes = dict.fromkeys("a site file's beam model" if name in BEAM else name for name in left_out), {}
    if absent:
        notes["left_out"] = f"Predicted without {listed(absent)}, so the intervals are wider."
    if empty:
        notes["empty"] = f"Rows are predicted without the optional inputs that are empty there: {_causes(empty)}."
    return notes


def _causes(counts: Mapping[str, int]) -> str:
    return listed((f"{name} ({count:,})" for name, count in counts.items()), 8)


class Whole(NamedTuple):
    """The larger table that some rows belong to, and whose inputs the caller checks."""

    rows: int
    as_learnt: bool = False
    """Leave out the intervals, and give the loads before `as_loads`."""


def predict_rows(
    model: Model,
    table: pd.DataFrame | Mapping[str, Any],
    source: str,
    targets: Sequence[str] | None = None,
    advance: Callable[[int], None] = lambda _: None,
    part_of: Whole | None = None,
) -> tuple[pd.DataFrame, Trust]:
    """It judges each turbine's sensors and foundation on these rows too, unless they are `part_of` more."""
    check_inputs, whole = part_of is None, part_of or Whole(0)
    table = in_own_terms(model, table, source)
    naming = naming_for(model, table, source)
    if unknown := [name for name in targets or () if name not in naming.columns]:
        raise InputError(f"The emulator has no target '{unknown[0]}'. {suggestion(unknown[0], naming.columns)}")
    chosen = [naming.columns.index(name) for name in targets] if targets else model.shown
    # An extreme is held to its mean, which is therefore computed too.
    means = np.array([mean_places(model.targets, statistic) for statistic in ("min", "max")])[:, chosen]
    computed = chosen + sorted(set(means.ravel().tolist()) - set(chosen))
    columns, pattern = take_inputs(model, table, source)
    rows = len(next(iter(columns.values())))
    if check_inputs and (useless := useless_message(model, [model.targets[place] for place in chosen])):
        log.warning("%s", useless)
    findings = _findings(model, table, source) if check_inputs else []
    marks = {"state": _strange_states(model, table, rows)} | _marks(findings, table, rows)
    asked, optional = model.for_targets(computed), model.encoder.left_out(-1) | {"water_level"}
    spare = model.encoder.left_out(model.encoder.patterns[0])  # other forms of what the best pattern reads
    asked = asked.compiled() if max(rows, whole.rows) >= COMPILED_FROM_ROWS else asked
    trees = max((len(member.leaf) for member in asked.members if isinstance(member, Trees)), default=1)
    size = max(min(CHUNK_ROWS, CHUNK_TREE_NODES // trees), 1)
    endings = ("",) if whole.as_learnt else ("", "_low", "_high")
    loads, inside = np.empty((len(chosen), len(endings), rows), np.float32), np.empty(rows, bool)

    def predict_chunk(part: slice) -> _Counts:
        chunk = {name: values[part].astype(float, copy=False) for name, values in columns.items()}
        split, gaps = model.encoder.split(chunk, len(inside[part])), _fill_gaps(model, chunk)
        read = {name: gap for name, gap in gaps.items() if name in model.encoder.inputs}
        needed = {name: gap for name, gap in read.items() if name not in optional}
        answered = ~np.any([np.zeros_like(inside[part]), *needed.values()], axis=0)
        _fill_loads(loads[:, :, part], asked, chunk, split, naming.factors[chosen])
        loads[:, :, part][:, :, ~answered] = np.nan
        checks = _domain_checks(model, chunk, gaps) | {cause: marked[part] for cause, marked in marks.items()}
        inside[part] = answered & ~np.any(list(checks.values()), axis=0)
        return _Counts(
            missing={name: int(gap.sum()) for name, gap in needed.items()},
            without={name: int((gap & answered).sum()) for name, gap in read.items() if name in optional - spare},
            outside={name: int(np.count_nonzero(check & answered)) for name, check in checks.items()},
            patterns={own_pattern: int(answered[own].sum()) for own_pattern, own in split},
        )

    parts = [slice(start, start + size) for start in range(0, rows, size)]
    missing, without, outside, patterns = Counter[str](), Counter[str](), Counter[str](), Counter[int]()
    for counts, part in zip(in_threads(predict_chunk, parts), parts, strict=True):
        missing.update(counts.missing)
        without.update(counts.without)
        outside.update(counts.outside)
        patterns.update(counts.patterns)
        advance(len(inside[part]))

    names = [naming.columns[target] + ending for target in chosen for ending in endings]
    index = (
        table.index
        if isinstance(table, pd.DataFrame)
        else next((v.index for v in table.values() if isinstance(v, pd.Series)), None)
    )
    frame = pd.DataFrame(loads.reshape(len(names), rows).T, index=index, columns=names, copy=False)
    frame["in_domain"] = inside
    used_patterns = +patterns or {pattern: 1}
    frame.attrs = {METADATA_KEY: _stated(model, naming, used_patterns)}
    unread = model.encoder.left_out(pattern) - spare - columns.keys()
    left_out, answered = [name for name in model.encoder.inputs if name in unread], patterns.total()
    lacking, beyond, emptied = (dict((+counts).most_common()) for counts in (missing, outside, without))
    return frame, Trust(
        rows, rows - answered, lacking, answered - int(inside.sum()), beyond, left_out, emptied, findings, used_patterns
    )


def _fill_loads(
    loads: Array, model: Model, chunk: dict[str, Array], split: list[tuple[int, Array]], factors: Array
) -> None:
    """By target, end of the interval and row. The commonest pattern takes all rows, which spares picking its own."""
    for number, (pattern, own) in enumerate(sorted(split, key=lambda each: -len(each[1]))):
        some = own if number else slice(None)
        with np.errstate(over="ignore", invalid="ignore"):
            columns = {name: chunk[name][some] for name in chunk}
            if loads.shape[1] == 1:
                loads[:, 0, some] = model.learnt(columns, pattern)[:, : len(factors)].T
                continue
            for end, values in enumerate(model.loads(columns, pattern)):
                loads[:, end, some] = (values[:, : len(factors)] * factors).T


def _fill_gaps(model: Model, chunk: dict[str, Array]) -> dict[str, Array]:
    """Give the chunk harmless numbers where values are empty, and return where that was, for the columns that have any.

    An empty water level counts as LAT.
    """
    gaps = {name: ~finite for name, values in chunk.items() if not (finite := np.isfinite(values)).all()}
    for name, gap in gaps.items():
        chunk[name] = np.where(gap, 0.0 if name == "water_level" else model.domain.ranges[name][0], chunk[name])
    return gaps


def _domain_checks(model: Model, chunk: dict[str, Array], gaps: dict[str, Array]) -> dict[str, Array]:
    """A value that was empty is not outside."""
    checks = model.domain.checks(chunk)
    for cause in checks:
        for name in gaps.keys() & {name for axis in cause.split(" against ") for name in feature(axis).inputs}:
            checks[cause] &= ~gaps[name]
    return checks


def shared_error(model: Model, targets: Collection[Target], rows_by_pattern: Mapping[int, int]) -> float:
    """The standard deviation of the error that all rows share, in the logarithm of the worst of those DEMs."""
    total = sum(rows_by_pattern.values())
    return sum(model.long_term_error(pattern, targets) * (rows / total) for pattern, rows in rows_by_pattern.items())


def _stated(model: Model, naming: Naming, rows_by_pattern: Mapping[int, int]) -> dict[str, Any]:
    dems = {model.targets[place] for place in model.shown if model.targets[place].exponent}
    mudline = dems.intersection(model.targets_at(MUDLINE))
    return {
        "wohler_exponent": naming.wohler_exponent,
        "reference_cycles": naming.reference_cycles,
        "turbine": model.only_turbine,
        "emulator_error": shared_error(
            model, dems.intersection(model.targets_at(INTERFACE)) or dems - mudline, rows_by_pattern
        ),
        "emulator_error_mudline": shared_error(model, mudline, rows_by_pattern),
    }


def _findings(model: Model, table: pd.DataFrame | Mapping[str, Any], source: str) -> list[Finding]:
    check = InputCheck(model)
    check.add(table, source)
    warn_of(findings := check.findings())
    return findings


def _marks(findings: list[Finding], table: Any, rows: int) -> dict[str, Array]:
    marks: dict[str, Array] = {}
    for finding, own in zip(findings, RowKeys.of(table, rows).rows_of(findings) if findings else [], strict=True):
        cause = "foundation" if finding.kind == "foundation" else "sensor"
        marks.setdefault(cause, np.zeros(rows, bool))[own] = True
    return marks


def _strange_states(model: Model, table: Any, rows: int) -> Any:
    """Rows that say that they are curtailed or transient, where training had none such."""
    unseen = [state for state in ("curtailed", "transient") if state not in model.domain.states]
    return np.broadcast_to(pd.Series(table["state"]).isin(unseen).to_numpy() if "state" in table else False, rows)
