"""A NumPy record seen so that the last axis of each field is read and written as lanes."""

import operator
from typing import Any, TypeAlias

import numpy as np
from numba import types
from numba.core import cgutils
from numba.core.typing import signature
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_global
from numba.extending import (
    infer_getattr,
    lower_builtin,
    lower_getattr_generic,
    lower_setattr_generic,
    models,
    register_model,
    type_callable,
)

from monopile_loads.arrays import Array
from monopile_loads.lanes.arithmetic import LanesType

Record: TypeAlias = Any
"""Named, mutable fields at fixed offsets."""


def aligned_zeros(count: int, dtype: Any) -> Array:
    """Zeros that start on a cache line, so that their vectors do too."""
    size = count * np.dtype(dtype).itemsize
    memory = np.zeros(size + 64, np.uint8)
    start = -memory.ctypes.data % 64
    return memory[start : start + size].view(dtype)


def new_record(dtype: np.dtype) -> Record:
    return aligned_zeros(1, (np.record, dtype))[0]


def in_lanes(record: Record) -> Record:
    """The same memory, with lanes in the place of one-dimensional arrays. Indices are not checked."""
    return record


class Place(types.Type):
    """The address of a record, or of an array of records or of lanes."""

    def __init__(self, content: Any) -> None:
        self.content = content
        super().__init__(f"Place({content})")

    @property
    def mangling_args(self) -> Any:
        return "Place", (self.content, *getattr(self.content, "shape", ()))


register_model(Place)(models.OpaqueModel)


def _seen_as(content: Any) -> Any:
    if isinstance(content, types.Number):
        return content
    is_row = isinstance(content, types.NestedArray) and content.ndim == 1 and isinstance(content.dtype, types.Number)
    return LanesType(content.dtype, content.shape[0]) if is_row else Place(content)


def _item_type(place: Any, index: Any) -> Any:
    if not isinstance(place, Place) or not isinstance(index, types.Integer | types.BaseTuple):
        return None
    rest = place.content.shape[len(index) if isinstance(index, types.BaseTuple) else 1 :]
    return _seen_as(types.NestedArray(place.content.dtype, rest) if rest else place.content.dtype)


def _item_address(context: Any, builder: Any, kinds: Any, values: Any) -> Any:
    (place, index), (address, numbers) = kinds[:2], values[:2]
    several = isinstance(index, types.BaseTuple)
    steps = zip(cgutils.unpack_tuple(builder, numbers), index, strict=True) if several else [(numbers, index)]
    for (number, kind), stride in zip(steps, place.content.strides, strict=False):
        offset = builder.mul(context.cast(builder, number, kind, types.intp), cgutils.intp_t(stride))
        address = builder.gep(address, [offset], inbounds=True)
    return address


def _field_address(builder: Any, place: Place, address: Any, name: str) -> Any:
    return builder.gep(address, [cgutils.intp_t(place.content.offset(name))], inbounds=True)


def _read(context: Any, builder: Any, kind: Any, address: Any) -> Any:
    if isinstance(kind, Place):
        return address
    return builder.load(builder.bitcast(address, context.get_value_type(kind).as_pointer()), align=1)


def _write(builder: Any, value: Any, address: Any) -> None:
    builder.store(value, builder.bitcast(address, value.type.as_pointer()), align=1)


@type_callable(in_lanes)
def _type_in_lanes(typing: Any) -> Any:
    return lambda record: Place(record) if isinstance(record, types.Record) else None


@lower_builtin(in_lanes, types.Record)
def _in_lanes(context: Any, builder: Any, kinds: Any, values: Any) -> Any:
    return builder.bitcast(values[0], cgutils.voidptr_t)


@infer_getattr
class _FieldType(AttributeTemplate):
    key = Place

    def generic_resolve(self, place: Place, name: str) -> Any:  # type: ignore[override]
        return _seen_as(place.content.typeof(name)) if name in getattr(place.content, "fields", ()) else None


@lower_getattr_generic(Place)
def _read_field(context: Any, builder: Any, place: Place, address: Any, name: str) -> Any:
    return _read(context, builder, _seen_as(place.content.typeof(name)), _field_address(builder, place, address, name))


@lower_setattr_generic(Place)
def _write_field(context: Any, builder: Any, kinds: Any, values: Any, name: str) -> None:
    _write(builder, values[1], _field_address(builder, kinds.args[0], values[0], name))


type_callable(operator.getitem)(lambda typing: _item_type)
type_callable(len)(lambda typing: lambda place: types.intp if isinstance(place, Place) else None)


@infer_global(operator.setitem)
class _ItemAssignment(AbstractTemplate):
    def generic(self, kinds: Any, keywords: Any) -> Any:
        item = _item_type(*kinds[:2])
        return signature(types.none, *kinds[:2], item) if item else None


@lower_builtin(operator.getitem, Place, types.Any)
def _read_item(context: Any, builder: Any, kinds: Any, values: Any) -> Any:
    return _read(context, builder, kinds.return_type, _item_address(context, builder, kinds.args, values))


@lower_builtin(operator.setitem, Place, types.Any, types.Any)
def _write_item(context: Any, builder: Any, kinds: Any, values: Any) -> Any:
    _write(builder, values[2], _item_address(context, builder, kinds.args, values))
    return context.get_dummy_value()


@lower_builtin(len, Place)
def _length(context: Any, builder: Any, kinds: Any, values: Any) -> Any:
    return cgutils.intp_t(kinds.args[0].content.shape[0])
