"""What the columns of a can table hold, from their headings as drawings word them."""

import re
import unicodedata
from typing import NamedTuple

from monopile_loads.errors import InputError
from monopile_loads.reading.cells import Cells

METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
OTHER_DATUMS = r"\b(msl|mwl|swl|hat|nap|nhn|odn|dvr ?90|mllw|taw|cd|chart datum|mudline|seabed|sea bed)\b"
PART = "part"
_QUANTITIES = {
    "diameter": "diameter diam dia d od do ø durchmesser außendurchmesser",
    "thickness": "thickness wall t wt tw thk wandstärke wanddicke",
    "length": "length len l länge",
    "level": "level elevation elev el z kote",
    "height": "height h höhe",
}
_ENDS = {
    "top": "top upper oben ok",
    "bottom": "bottom lower bot btm base unten uk",
    "first": "from start von",
    "second": "to end bis",
}
_INNER = {"inner", "inside", "internal"}
_PARTS = {"part", "component", "structure", "member", "bauteil"}
_FILLERS = {"can", "section", "segment", "outer", "outside", "external", "steel", "shell", "plate", "nominal"}
_FILLERS |= {"at", "of", "in", "above", "rel", "wrt", "lat", "mlat", *METRES}
KEYS = (PART, *(f"{name}_{end}" for name in (*_QUANTITIES, "bore") for end in ("", *_ENDS)))


class Column(NamedTuple):
    name: str
    heading: str
    """With the rows between it and the numbers."""

    @property
    def unit(self) -> str | None:
        text = _spaced(self.heading).replace("mlat", "m").replace("mmsl", "m")
        if re.search(r"[(\[]\s*in(ch(es)?)?\.?\s*[)\]]|\binch", text):
            return "in"
        spelt = re.sub(r"\b(?:(m)illi|(c)enti)?met(?:er|re)s?\b", r"\1\2m", text)
        return found[1] if (found := re.search(r"\b(mm|cm|m|ft)\b", spelt)) else None

    @property
    def datum(self) -> str | None:
        return other_datum(self.heading)


def _spaced(text: str) -> str:
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", text))
    return text.lower().replace("_", " ").replace("⌀", "ø")


def other_datum(text: str) -> str | None:
    found = re.search(OTHER_DATUMS, _spaced(text))
    return found[1].upper() if found and not re.search(r"\blat\b", _spaced(text)) else None


def column_key(heading: object) -> str:
    """One of the KEYS, or nothing where any word is unknown: a flange's thickness is not the wall's."""
    text = re.sub(r"[(\[](?!\s*(top|bottom|upper|lower)).*?[)\]]", " ", _spaced(str(heading)))
    text = re.sub(r"\b(od|d|z|t)(top|bot|bottom)\b", r"\1 \2", re.sub(OTHER_DATUMS, " ", text))
    words = set(re.findall(r"\w+", text)) - _FILLERS
    if words and words <= _PARTS:
        return PART
    quantities, ends = ([key for key, own in known.items() if words & {*own.split()}] for known in (_QUANTITIES, _ENDS))
    unknown = words - {*" ".join([*_QUANTITIES.values(), *_ENDS.values()]).split(), *_INNER}
    if unknown or len(quantities) > 1 or len(ends) > 1 or not (quantities or ends):
        return ""
    quantity = "level" if quantities in ([], ["height"]) and ends else quantities[0]
    return f"{'bore' if quantity == 'diameter' and words & _INNER else quantity}_{''.join(ends)}"


def can_columns(cells: Cells) -> dict[str, Column]:
    """By key. A heading that was merged over two columns stands in the first alone."""
    found: dict[str, Column] = {}
    merged = ""
    for name in cells.columns:
        below = [row.get(name, "") for row in cells.subheadings]
        merged = merged if re.fullmatch(r"column_\d+", name) and any(below) else re.sub(r" \(\d+\)$", "", name)
        heading = " ".join([merged, *below])
        if key := column_key(heading) or column_key(name):
            if key in found:
                raise InputError(
                    f"{cells.path}: the columns '{found[key].name}' and '{name}' both give the {key.split('_')[0]}. "
                    "Add 'top' or 'bottom' to their names, or remove one."
                )
            found[key] = Column(name, heading)
    return found
