"""The engine, prediction, a farm and rainflow counting, each beside its peer in one run.

    python scripts/benchmarks/speed.py [PART...] [--rows 5256000] [--turbines 100] [--years 10] [--no-openfast]

It needs an idle machine and the repository's history. The whole takes about 45 minutes on two cores.
"""

import argparse
import tempfile
import timeit
from typing import NamedTuple

from scripts.benchmarks import busy, counting, engine, farm, prediction
from scripts.benchmarks.measuring import in_child

PARTS = ("engine", "prediction", "farm", "rainflow", "busy")


class Limits(NamedTuple):
    operations: float
    """A second, in single precision, on all cores."""
    bytes_copied: float
    """A second, on one core."""


def print_limits():
    import numpy as np

    matrix, source = np.ones((2048, 2048), np.float32), np.ones(200_000_000, np.uint8)
    target = source.copy()
    product, copy = (
        min(timeit.repeat(work, number=1)) for work in (lambda: matrix @ matrix, lambda: np.copyto(target, source))
    )
    print(2 * len(matrix) ** 3 / product, source.nbytes / copy)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)} [default: all]")
    parser.add_argument("--turbine", default="nrel5mw", help="for the engine")
    parser.add_argument("--no-openfast", action="store_true")
    parser.add_argument("--rows", type=int, default=100 * 365 * 144)
    parser.add_argument("--turbines", type=int, default=100)
    parser.add_argument("--years", type=float, default=10)
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"there is no part {', '.join(unknown)}")
    limits = Limits(*map(float, in_child(print_limits).out.split()))
    print(f"This machine: {limits.operations / 1e9:.0f} GFLOP/s, and copies {limits.bytes_copied / 1e9:.1f} GB/s")
    with tempfile.TemporaryDirectory() as folder:
        lines = {
            "engine": engine.measure(folder, arguments.turbine, not arguments.no_openfast),
            "prediction": prediction.measure(folder, arguments.rows, limits),
            "farm": farm.measure(folder, arguments.turbines, arguments.years, limits),
            "rainflow": counting.measure(),
            "busy": busy.measure(folder),
        }
        for part in arguments.parts or PARTS:
            print(f"\n{part}")
            for line in lines[part]:
                print(f"  {line}", flush=True)


if __name__ == "__main__":
    main()
