"""Which state each of a vendor's status codes stands for."""

import fnmatch
import re
from collections import Counter
from typing import Annotated, Any, Self

import numpy as np
import pandas as pd
from pydantic import BeforeValidator, Field, model_validator

from monopile_loads.arrays import Array
from monopile_loads.errors import InputError, log
from monopile_loads.output.wording import listed
from monopile_loads.reading.settings import Settings
from monopile_loads.table.states import State

STATES = list(State)
"""A state travels as its place in this list, and as NaN where none is given."""
# YAML reads a bare Off or Yes as a truth value, and leaves no trace of which word it was.
_TRUTHS = {False: ["false", "off", "no"], True: ["true", "on", "yes"]}


def _as_words(given: Any) -> list[Any]:
    codes = given if isinstance(given, list | tuple) else [given]
    return [word for code in codes for word in (_TRUTHS[code] if isinstance(code, bool) else [code])]


Codes = Annotated[list[Annotated[str, Field(max_length=200)]], BeforeValidator(_as_words)]


def as_number(code: str) -> float | None:
    try:
        return float(code.replace(",", "."))
    except ValueError:
        return None


def _plain(code: str) -> str:
    return " ".join(code.lower().split())


def _is_same(code: str, listed_code: str) -> bool:
    number = as_number(code)
    return _plain(code) == _plain(listed_code) or (number is not None and number == as_number(listed_code))


def _is_within(code: str, pattern: str) -> bool:
    if (limits := re.fullmatch(r"(-?\d+) ?\.\. ?(-?\d+)", pattern)) and (number := as_number(code)) is not None:
        return int(limits[1]) <= number <= int(limits[2])
    return "*" in pattern and fnmatch.fnmatchcase(_plain(code), re.sub(r"[\[?]", r"[\g<0>]", _plain(pattern)))


class States(Settings):
    """Each state's codes: numbers, ranges such as 100..199, or words, which may hold `*`."""

    production: Codes = Field(default_factory=list)
    idling: Codes = Field(default_factory=list)
    curtailed: Codes = Field(default_factory=list)
    transient: Codes = Field(default_factory=list)

    @model_validator(mode="after")
    def _has_codes(self) -> Self:
        codes = [code for state in STATES for code in getattr(self, state)]
        if not codes or "?" in codes:
            raise ValueError("list the codes of at least one state, as in `idling: [Stop, 100..199]`")
        return self

    def places(self, codes: Array, source: object) -> Array:
        """Each code's place in STATES. A code that is listed itself goes before a range or pattern that holds it."""

        def place(code: str) -> float:
            for matches in (_is_same, _is_within):
                found = [state for state in STATES if any(matches(code, each) for each in getattr(self, state))]
                if len(found) > 1:
                    raise InputError(f"{source}: the map lists '{code}' as {' and '.join(found)}. Keep one.")
                if found:
                    return STATES.index(found[0])
            return np.nan

        rows, distinct = pd.factorize(codes)
        return np.array([place(code) if code else np.nan for code in distinct], float)[rows]


def unlisted_codes(codes: Array, places: Array) -> Counter[str]:
    return Counter(codes[np.isnan(places) & (codes != "")].tolist())


def warn_of_unlisted(unlisted: Counter[str], source: object) -> None:
    if unlisted:
        counts = listed(f"'{code}' ({count:,} rows)" for code, count in unlisted.most_common())
        log.warning(
            "%s: the map gives no state for the status %s. In those rows, the state follows from power, pitch and "
            "rotor speed.",
            source,
            counts,
        )
