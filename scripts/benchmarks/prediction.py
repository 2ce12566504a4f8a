"""A shipped emulator on a large table, beside Keras and ONNX Runtime on the same networks.

Each runs in a process of its own with all cores, and its time is that of the call alone, after a first smaller call.
"""

import time
from pathlib import Path

from scripts.benchmarks.measuring import in_child

EMULATOR, WARM_UP_ROWS = "iea15mw", 300_000


def farm_year(emulator, rows):
    import numpy as np
    import pandas as pd

    ranges, generator = emulator.info["ranges"], np.random.default_rng(0)
    values = np.empty((len(emulator.inputs), rows), np.float32)
    for column, name in zip(values, emulator.inputs, strict=True):
        column[:] = np.resize(generator.uniform(*ranges[name], 100_003).astype(np.float32), rows)
    return pd.DataFrame(values.T, columns=emulator.inputs, copy=False)


def in_chunks(frame, size):
    for start in range(0, len(frame), size):
        yield {name: frame[name].to_numpy()[start : start + size].astype(float) for name in frame}


def with_keras(model):
    """Our features, and the networks alone: no intervals, domain or sensor check."""
    import numpy as np

    from surrogate.training.network import as_keras

    networks = [as_keras(member) for member in model.members]

    def predict(frame):
        for chunk in in_chunks(frame, 262_144):
            encoded = np.ascontiguousarray(model.encoder.bounded(model.encoder(chunk, model.encoder.pattern(chunk))))
            for network in networks:
                network.predict(encoded, batch_size=8192, verbose=0)

    return predict


def with_onnx_runtime(folder):
    """The exported model, which gives the same columns, but has no sensor check."""
    import onnxruntime

    import surrogate

    surrogate.export(EMULATOR, out=(path := Path(folder, "emulator.onnx")))
    runtime = onnxruntime.InferenceSession(path)
    return lambda frame: [runtime.run(None, chunk) for chunk in in_chunks(frame, 8192)]


def print_seconds(who, rows, folder):
    import logging

    from surrogate import Emulator
    from surrogate.api.emulator import model_of

    logging.disable()
    emulator = Emulator.load(EMULATOR)
    peers = {"Keras": lambda: with_keras(model_of(emulator)), "ONNX Runtime": lambda: with_onnx_runtime(folder)}
    predict, frame = peers[who]() if who in peers else emulator.predict, farm_year(emulator, rows)
    predict(frame[:WARM_UP_ROWS])
    started = time.perf_counter()
    predict(frame)
    print(time.perf_counter() - started)


def dense_operations(emulator):
    """For one row, if no unit is skipped."""
    from surrogate.api.emulator import model_of

    return 2 * sum(weights.size for member in model_of(emulator).members for weights in member.weights)


def measure(folder, rows, limits):
    found = {who: in_child(print_seconds, who, rows, folder) for who in ("ours", "Keras", "ONNX Runtime")}
    ours = float(found["ours"].out)
    share = 100 * dense_operations(EMULATOR) * rows / ours / limits.operations
    yield (
        f"{rows:,} rows into all columns: {ours:.1f} s, {found['ours'].gigabytes:.2f} GB. "
        f"Its networks' dense operations come to {share:.0f} % of the matrix rate"
    )
    for who in ("Keras", "ONNX Runtime"):
        seconds = float(found[who].out.split()[0])
        yield f"{who}: {seconds:.1f} s, {found[who].gigabytes:.2f} GB, {seconds / ours:.2f} times as long"
