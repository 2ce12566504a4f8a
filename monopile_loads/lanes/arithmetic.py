"""The type `Lanes` and its arithmetic. A number that meets lanes takes their precision and fills all of them."""

import operator
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typeconv import Conversion
from numba.extending import lower_builtin, lower_cast, models, register_model, type_callable

Lanes: TypeAlias = Any
"""In compiled code, a vector of a length known when compiling. In plain Python, a NumPy array stands for it."""
INDEX = ir.IntType(32)


class LanesType(types.Type):
    def __init__(self, dtype: Any, count: int) -> None:
        self.dtype, self.count = dtype, count
        super().__init__(f"Lanes({dtype}, {count})")

    def can_convert_from(self, typing: Any, other: Any) -> Any:
        return Conversion.safe if isinstance(other, types.Number) else None


@register_model(LanesType)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: LanesType) -> None:
        super().__init__(manager, lanes, ir.VectorType(manager.lookup(lanes.dtype).get_value_type(), lanes.count))


def shuffled(builder: Any, first: Any, second: Any, order: Any) -> Any:
    """The lanes of two vectors, numbered on from the first to the second, in the given order."""
    return builder.shuffle_vector(first, second, ir.Constant(ir.VectorType(INDEX, len(order)), list(order)))


@lower_cast(types.Number, LanesType)
def _fill(context: Any, builder: Any, number: Any, lanes: LanesType, value: Any) -> Any:
    empty = ir.Constant(context.get_value_type(lanes), ir.Undefined)
    first = builder.insert_element(empty, context.cast(builder, value, number, lanes.dtype), INDEX(0))
    return shuffled(builder, first, empty, [0] * lanes.count)


def _common(*operands: Any) -> LanesType | None:
    """The one type of lanes among operands that are otherwise numbers."""
    found = {operand for operand in operands if not isinstance(operand, types.Number)}
    return next(iter(found)) if len(found) == 1 and isinstance(next(iter(found)), LanesType) else None


def _define_pair(function: Callable[..., Any], emit: Callable[..., Any], compares: bool = False) -> None:
    @type_callable(function)
    def result_type(typing: Any) -> Any:
        def of(first: Any, second: Any) -> Any:
            lanes = _common(first, second)
            return LanesType(types.boolean, lanes.count) if lanes and compares else lanes

        return of

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        lanes = _common(*signature.args)
        pair = (context.cast(builder, value, own, lanes) for value, own in zip(values, signature.args, strict=True))
        return emit(builder, isinstance(lanes.dtype, types.Float), *pair)  # type: ignore[union-attr]

    for operands in ((LanesType, LanesType), (LanesType, types.Number), (types.Number, LanesType)):
        lower_builtin(function, *operands)(lower)


def _instruction(for_floats: str, for_integers: str) -> Callable[..., Any]:
    return lambda builder, floats, *pair: getattr(builder, for_floats if floats else for_integers)(*pair)


def _comparison(sign: str) -> Callable[..., Any]:
    return lambda builder, floats, *pair: (builder.fcmp_ordered if floats else builder.icmp_signed)(sign, *pair)


for _name, _integers in (("add", "add"), ("sub", "sub"), ("mul", "mul"), ("truediv", "sdiv")):
    for _function in (getattr(operator, _name), getattr(operator, f"i{_name}")):
        _define_pair(_function, _instruction(f"f{_name[-3:]}", _integers))
_define_pair(operator.and_, _instruction("and_", "and_"))
for _function, _sign in ((operator.lt, "<"), (operator.gt, ">"), (operator.le, "<="), (operator.ge, ">=")):
    _define_pair(_function, _comparison(_sign), compares=True)


def sqrt(values: Lanes) -> Lanes:
    return np.sqrt(values)


def floor(values: Lanes) -> Lanes:
    return np.floor(values)


def integer(values: Lanes) -> Lanes:
    """Rounded towards zero."""
    return values.astype(np.int32)


def total(values: Lanes) -> Any:
    return values.sum()


def bits(conditions: Lanes) -> Any:
    """Up to 64 conditions as one number, with the first in its lowest bit."""
    return np.uint64(sum(1 << int(lane) for lane in np.flatnonzero(conditions)))


def where(condition: Any, chosen: Any, otherwise: Any) -> Any:
    """A choice lane by lane, or of one number."""
    return np.where(condition, chosen, otherwise)


def joined(numbers: tuple[Any, ...]) -> Lanes:
    return np.array(numbers)


def _define_single(function: Callable[..., Any], emit: Callable[..., Any], result: Any = lambda lanes: lanes) -> None:
    type_callable(function)(lambda typing: lambda values: result(values) if isinstance(values, LanesType) else None)
    lower_builtin(function, LanesType)(lambda context, builder, signature, values: emit(builder, values[0]))


def _llvm_function(name: str) -> Callable[..., Any]:
    def emit(builder: Any, values: Any) -> Any:
        full_name = f"llvm.{name}.v{values.type.count}{values.type.element.intrinsic_name}"
        kind = ir.FunctionType(values.type, [values.type])
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, full_name), [values])

    return emit


def _total(builder: Any, values: Any) -> Any:
    while (count := values.type.count) % 2 == 0:
        halves = (shuffled(builder, values, values, range(first, first + count // 2)) for first in (0, count // 2))
        values = builder.fadd(*halves)
    result = builder.extract_element(values, INDEX(0))
    for lane in range(1, count):
        result = builder.fadd(result, builder.extract_element(values, INDEX(lane)))
    return result


_define_single(sqrt, _llvm_function("sqrt"))
_define_single(floor, _llvm_function("floor"))
_define_single(abs, _llvm_function("fabs"))
_define_single(operator.neg, lambda builder, values: builder.fneg(values))
_define_single(total, _total, lambda lanes: lanes.dtype)
_define_single(len, lambda builder, values: cgutils.intp_t(values.type.count), lambda lanes: types.intp)
_define_single(
    bits,
    lambda builder, values: builder.zext(builder.bitcast(values, ir.IntType(values.type.count)), ir.IntType(64)),
    lambda lanes: types.uint64,
)
_define_single(
    integer,
    lambda builder, values: builder.fptosi(values, ir.VectorType(INDEX, values.type.count)),
    lambda lanes: LanesType(types.int32, lanes.count),
)


@type_callable(where)
def _type_of_choice(typing: Any) -> Any:
    def of(condition: Any, chosen: Any, otherwise: Any) -> Any:
        if isinstance(condition, LanesType):
            return _common(chosen, otherwise) or LanesType(types.float32, condition.count)
        return typing.unify_types(chosen, otherwise)

    return of


@lower_builtin(where, types.Any, types.Any, types.Any)
def _choose(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    options = zip(values[1:], signature.args[1:], strict=True)
    return builder.select(values[0], *(context.cast(builder, *option, signature.return_type) for option in options))


@type_callable(joined)
def _type_of_joined(typing: Any) -> Any:
    return lambda numbers: LanesType(numbers.dtype, len(numbers)) if isinstance(numbers, types.UniTuple) else None


@lower_builtin(joined, types.UniTuple)
def _join(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    lanes = ir.Constant(context.get_value_type(signature.return_type), ir.Undefined)
    for lane, number in enumerate(cgutils.unpack_tuple(builder, values[0])):
        lanes = builder.insert_element(lanes, number, INDEX(lane))
    return lanes


@type_callable(operator.getitem)
def _type_of_lane(typing: Any) -> Any:
    return lambda values, lane: (
        values.dtype if isinstance(values, LanesType) and isinstance(lane, types.Integer) else None
    )


@lower_builtin(operator.getitem, LanesType, types.Integer)
def _lane(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.extract_element(*values)
