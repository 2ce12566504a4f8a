"""An emulator as ONNX, preprocessing included, by tracing the NumPy code that predicts."""

import json
from collections.abc import Sequence
from functools import reduce
from pathlib import Path
from typing import Any

import numpy as np
import onnx
from numpy.lib.mixins import NDArrayOperatorsMixin
from onnx import helper, numpy_helper

from monopile_loads.errors import InputError
from monopile_loads.output.wording import listed
from monopile_loads.output.writing import replacing
from monopile_loads.table.columns import dem_column
from surrogate.model.model import Model

OPSET, IR_VERSION = 17, 8
_OPERATORS = {
    **{"add": "Add", "subtract": "Sub", "multiply": "Mul", "divide": "Div", "matmul": "MatMul", "maximum": "Max"},
    **{"minimum": "Min", "log": "Log", "exp": "Exp", "sqrt": "Sqrt", "absolute": "Abs", "floor": "Floor", "sin": "Sin"},
    **{"less": "Less", "greater": "Greater", "bitwise_or": "Or", "invert": "Not"},
}


class _Graph:
    def __init__(self) -> None:
        self.nodes: list[onnx.NodeProto] = []
        self.constants: list[onnx.TensorProto] = []

    def name_of(self, value: Any, dtype: Any) -> str:
        if isinstance(value, _Tensor):
            return value.name
        self.constants.append(numpy_helper.from_array(np.array(value, dtype), f"constant{len(self.constants)}"))
        return str(self.constants[-1].name)

    def apply(self, operator: str, inputs: Sequence[str], dtype: Any, name: str = "", **attributes: Any) -> "_Tensor":
        name = name or f"value{len(self.nodes)}"
        self.nodes.append(helper.make_node(operator, list(inputs), [name], **attributes))
        return _Tensor(self, name, np.dtype(dtype))


class _Tensor(NDArrayOperatorsMixin):
    """Stands in for an array, and writes down what NumPy is asked to do with it."""

    def __init__(self, graph: _Graph, name: str, dtype: np.dtype) -> None:
        self.graph, self.name, self.dtype = graph, name, dtype

    def astype(self, dtype: Any) -> "_Tensor":
        return self.graph.apply("Cast", [self.name], dtype, to=helper.np_dtype_to_tensor_dtype(np.dtype(dtype)))

    def select_from(self, table: Any) -> "_Tensor":
        return self.graph.apply("Gather", [self.graph.name_of(table, table.dtype), self.name], table.dtype)

    def __array_ufunc__(self, function: np.ufunc, method: str, *arguments: Any, **layout: Any) -> Any:
        """`layout` says where NumPy is to put the result, which means nothing to a graph."""
        if function is np.cos:  # ONNX Runtime has only the sine in double precision
            return np.sin(self + np.pi / 2)
        operator = _OPERATORS[function.__name__]
        inputs = [self.graph.name_of(argument, self.dtype) for argument in arguments]
        return self.graph.apply(operator, inputs, bool if operator in ("Less", "Greater") else self.dtype)

    def __array_function__(self, function: Any, types: Any, arguments: Any, options: dict[str, Any]) -> Any:
        graph = self.graph
        if function is np.stack:
            axis = graph.name_of([options["axis"]], np.int64)
            parts = [graph.apply("Unsqueeze", [part.name, axis], self.dtype).name for part in arguments[0]]
            return graph.apply("Concat", parts, self.dtype, axis=options["axis"])
        if function is np.transpose:
            return graph.apply("Transpose", [self.name], self.dtype)
        source, indices = arguments
        inputs = [graph.name_of(source, source.dtype), graph.name_of(indices, np.int64)]
        operator = {np.take: "Gather", np.take_along_axis: "GatherElements"}[function]
        return graph.apply(operator, inputs, source.dtype, axis=options.get("axis", 0))


def export_onnx(model: Model, path: Path, without: Sequence[str] = ()) -> None:
    """A float64 vector in per input column; out come `predict`'s columns, as float32 vectors and a boolean one."""
    model = model.for_targets(model.shown)
    encoder, graph = model.encoder, _Graph()
    if unknown := [group for group in without if group not in encoder.optional]:
        raise InputError(
            f"This emulator can't do without {listed(unknown)}. It can without: {listed(encoder.optional) or 'none'}."
        )
    # The beam's columns come from a site file, which another program doesn't read.
    pattern = encoder.usable(sum(1 << n for n, group in enumerate(encoder.optional) if group in (*without, "beam")))
    names = [name for name in encoder.inputs if name not in encoder.left_out(pattern)]
    given: dict[str, Any] = {name: _Tensor(graph, name, np.dtype(float)) for name in names}

    def where(condition: Any, chosen: Any, other: Any) -> Any:
        return graph.apply("Where", [condition.name, graph.name_of(chosen, other.dtype), other.name], other.dtype)

    gaps = {name: ~(np.abs(column) < np.inf) for name, column in given.items()}
    columns = {name: where(gaps[name], model.domain.ranges[name][0], column) for name, column in given.items()}
    empty = reduce(lambda first, second: first | second, gaps.values())
    outputs = []
    ends = model.loads(columns, pattern)
    for index, target in enumerate(model.targets):
        for ending, values in zip(("", "_low", "_high"), ends, strict=True):
            name = dem_column(*target, model.wohler_exponent) + ending
            outputs.append(
                graph.apply("Identity", [where(empty, np.nan, np.take(values, index, axis=1)).name], np.float32, name)
            )
    outside = reduce(lambda first, second: first | second, model.domain.checks(columns).values(), empty)
    outputs.append(graph.apply("Not", [outside.name], bool, "in_domain"))

    def vectors(tensors: Any) -> list[onnx.ValueInfoProto]:
        return [
            helper.make_tensor_value_info(t.name, helper.np_dtype_to_tensor_dtype(t.dtype), ["rows"]) for t in tensors
        ]

    body = helper.make_graph(graph.nodes, "emulator", vectors(given.values()), vectors(outputs), graph.constants)
    exported = helper.make_model(
        body, opset_imports=[helper.make_opsetid("", OPSET)], ir_version=IR_VERSION, producer_name="monopile-loads"
    )
    facts = {
        "turbine": model.turbine,
        "wohler_exponent": model.wohler_exponent,
        "reference_cycles": model.reference_cycles,
    }
    helper.set_model_props(exported, {key: json.dumps(value) for key, value in facts.items()})
    onnx.checker.check_model(exported)
    with replacing(path) as temporary:
        temporary.write_bytes(exported.SerializeToString())
