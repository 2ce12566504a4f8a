"""YAML files parsed into typed settings that reject what they don't know."""

import re
import unicodedata
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, TypeVar

import yaml
from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from monopile_loads.errors import InputError
from monopile_loads.output.wording import suggestion
from monopile_loads.reading.text import read_text

YAML_LIMIT_MB = 1
YAML_LIMIT_VALUES = 100_000
YAML_LIMIT_DEPTH = 20


class Settings(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        if given is None:
            return {}
        if not isinstance(given, Mapping):
            return given
        plain = plain_keys(given)
        for key, value in plain.items():
            if key not in cls.model_fields:
                raise ValueError(f"unknown key '{key}'. {suggestion(key, cls.model_fields)}")
            if isinstance(value, bool) and cls.model_fields[key].annotation in (int, float):
                raise ValueError(f"'{key}' must be a number, not {str(value).lower()}")
        return plain


def plain_key(key: object) -> str:
    """A key or a column's name without its capitals, spaces and hyphens. A level's minus sign stays."""
    text = unicodedata.normalize("NFC", str(key)).strip().lower()
    parts = re.split(r"(?<=[\s_]at[\s_])[-−](?=[\d.])", text)
    return "-".join(re.sub(r"[\s-]+", "_", part) for part in parts)


def plain_keys(given: Mapping[Any, Any]) -> dict[str, Any]:
    return {plain_key(key): value for key, value in given.items()}


def _as_pair(value: Any) -> Any:
    if isinstance(value, list | tuple) and len(value) != 2:
        raise ValueError(f"give one number or two, as [a, b], not {len(value)}. Decimals take a point, not a comma")
    return value if isinstance(value, list | tuple) else (value, value)


def _ascending(pair: tuple[float, float]) -> tuple[float, float]:
    if pair[0] > pair[1]:
        raise ValueError(f"a range runs from low to high: write [{pair[1]:g}, {pair[0]:g}]")
    return pair


def within(low: float, high: float, unit: str) -> AfterValidator:
    """Limits on a number or a pair, with the unit that a mistaken value most likely missed."""

    def check(value: Any) -> Any:
        for number in value if isinstance(value, tuple) else (value,):
            if not low <= number <= high:
                raise ValueError(f"{number:g} is outside {low:g} to {high:g} ({unit})")
        return value

    return AfterValidator(check)


Pair = Annotated[tuple[float, float], BeforeValidator(_as_pair)]
"""Two numbers; one stands for both."""
Range = Annotated[Pair, AfterValidator(_ascending)]
Share = Annotated[float, within(0, 1, "a fraction, not percent")]
Positive = Annotated[float, Field(gt=0)]
Lowercase = BeforeValidator(lambda value: value.strip().lower() if isinstance(value, str) else value)

Model = TypeVar("Model", bound=BaseModel)


def parse(model: type[Model], values: Any, source: object, lines: yaml.Node | None = None) -> Model:
    """Validate `values`, turning the first fault into a sentence about `source`."""
    try:
        return model.model_validate(values)
    except ValidationError as error:
        fault = error.errors()[0]
        place = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in fault["loc"]).lstrip(".")
        cause = fault["msg"].removeprefix("Value error, ")
        if fault["type"] == "missing":
            field = model.model_fields.get(place)
            cause = f"this key is missing. {(field and field.description) or 'Add it'}"
        elif fault["type"] == "model_type":
            cause = "expected lines of 'key: value'"
        elif fault["type"] != "value_error":
            cause = f"{cause[0].lower()}{cause[1:]}, but it is {str(fault['input'])[:40]!r}"
            if re.fullmatch(r"-?\d+,\d+", str(fault["input"])):
                cause += ". Decimals take a point, not a comma"
        unknown = re.match(r"unknown key '(.*?)'\.", cause)
        line = _line_of(lines, (*fault["loc"], *(unknown.groups() if unknown else ())))
        where = ", ".join(filter(None, [str(source), f"line {line}" if line else "", place]))
        if unknown and unknown[1].isdigit():
            cause = f"'{unknown[1]}' stands where a key should. Decimals take a point, not a comma"
        raise InputError(f"{where}: {cause}{'' if cause[-1] in '.?' else '.'}") from None


def _line_of(node: yaml.Node | None, place: tuple[int | str, ...]) -> int | None:
    line = None
    for part in place:
        if isinstance(node, yaml.MappingNode):
            found = [(key, value) for key, value in node.value if plain_key(key.value) == plain_key(part)]
            if not found:
                break
            line, node = found[0][0].start_mark.line + 1, found[0][1]
        elif isinstance(node, yaml.SequenceNode) and isinstance(part, int) and part < len(node.value):
            node = node.value[part]
            line = node.start_mark.line + 1
    return line


class _Loader(yaml.SafeLoader):
    """Leaves numbers to pydantic: YAML 1.1 would read 010 as eight and 1:30 as ninety."""

    def construct_number(self, node: yaml.ScalarNode) -> Any:
        for kind in (int, float):
            try:
                return kind(node.value)
            except ValueError:
                continue
        return node.value


_Loader.add_constructor("tag:yaml.org,2002:int", _Loader.construct_number)
_Loader.add_constructor("tag:yaml.org,2002:float", _Loader.construct_number)

_TYPOGRAPHY = str.maketrans({"\u00a0": " ", "\u2212": "-", "“": '"', "”": '"', "‘": "'", "’": "'"})


def read_yaml(path: Path) -> tuple[dict[str, Any], yaml.Node | None]:
    """The file's keys and values, and the tree that knows their lines."""
    text = read_text(path, YAML_LIMIT_MB).translate(_TYPOGRAPHY).expandtabs(2)
    try:
        _check_depth(text, path)
        loader = _Loader(text)
        tree = loader.get_single_node()
        if tree is None:
            return {}, None
        _check_tree(tree, path)
        values = loader.construct_document(tree)
    except InputError:
        raise
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(f"{path}{line}: not valid YAML ({error.problem}). Check indents and brackets.") from None
    except (yaml.YAMLError, ValueError) as error:
        raise InputError(f"{path}: not valid YAML ({str(error).splitlines()[0]}).") from None
    if not isinstance(values, dict):
        raise InputError(f"{path}: expected lines of 'key: value'. Check that it is the right file.")
    return values, tree


def _check_depth(text: str, path: Path) -> None:
    depth = 0
    for event in yaml.parse(text, Loader=yaml.SafeLoader):
        depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
        if depth > YAML_LIMIT_DEPTH:
            raise InputError(f"{path} is nested deeper than the limit of {YAML_LIMIT_DEPTH} levels.")


def _check_tree(tree: yaml.Node, path: Path) -> None:
    """Refuse repeated keys, which YAML lets overwrite each other, and aliases that multiply without end."""
    waiting, seen = [tree], 0
    while waiting:
        node = waiting.pop()
        seen += 1
        if seen + len(waiting) > YAML_LIMIT_VALUES:
            raise InputError(f"{path} expands to more than the limit of {YAML_LIMIT_VALUES:,} values.")
        if isinstance(node, yaml.SequenceNode):
            waiting += node.value
        elif isinstance(node, yaml.MappingNode):
            keys = set()
            for key, value in node.value:
                name = plain_key(key.value) if isinstance(key, yaml.ScalarNode) else id(key)
                if name in keys:
                    raise InputError(f"{path}, line {key.start_mark.line + 1}: '{name}' is given twice. Keep one.")
                keys.add(name)
                waiting += [key, value]


def read_settings(model: type[Model], path: Path) -> Model:
    values, tree = read_yaml(path)
    return parse(model, values, path, tree)
