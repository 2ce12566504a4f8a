"""`surrogate farm` with its report: beside the last release, and on a tenth of the turbines."""

from pathlib import Path

from scripts.benchmarks.earlier import RELEASE, ROOT, unpacked
from scripts.benchmarks.measuring import in_child, python
from scripts.benchmarks.prediction import dense_operations

EXAMPLE = ROOT / "examples" / "data"
EMULATOR = "nrel5mw-field"
WELD = ("--diameter", 6, "--thickness", 0.036, "--log-a", 13)


def write_farm(folder, turbines, years):
    """The example's rows, over and over."""
    import numpy as np
    import pandas as pd
    import pyarrow as pa
    import pyarrow.parquet as pq

    from surrogate import ingest

    rows = ingest([EXAMPLE / "scada.csv", EXAMPLE / "waves.csv"], EXAMPLE / "map.yaml").table.dropna()
    rows.attrs = {}  # or the release would refuse the newer format
    time, names = (
        pd.date_range("2014", periods=int(years * 52_596), freq="10min", tz="UTC"),
        [f"T{n}" for n in range(turbines)],
    )
    own = pa.Table.from_pandas(
        rows.iloc[np.arange(len(time)) % len(rows)].assign(time=time).drop(columns="structure"), preserve_index=False
    )
    with pq.ParquetWriter(f"{folder}/scada.parquet", own.schema.append(pa.field("structure", pa.string()))) as writer:
        for name in names:
            writer.write_table(own.append_column("structure", pa.repeat(name, len(own))))
    structures = pd.read_csv(EXAMPLE / "turbines.csv").sample(turbines, replace=True, random_state=0)
    north, east = np.divmod(np.arange(turbines), 10)
    structures.assign(structure=names, x=900 * east, y=900 * north).to_csv(f"{folder}/turbines.csv", index=False)


def timed_farm(folder, turbines, years, checkout=ROOT):
    if not (own := Path(folder, f"farm-{turbines}-{years}")).exists():
        own.mkdir()
        in_child(write_farm, str(own), turbines, years)
    files = (own / "scada.parquet", "--turbines", own / "turbines.csv", "--report", own / "farm.html")
    return python("-m", "surrogate", "farm", EMULATOR, *files, *WELD, checkout=checkout)


def measure(folder, turbines, years, limits):
    few = max(turbines // 10, 1)
    timed_farm(folder, few, years)  # compiles
    small, ours = timed_farm(folder, few, years), timed_farm(folder, turbines, years)
    growth = ours.seconds / small.seconds
    yield f"{turbines} turbines, {years:g} years: {ours}, {growth:.1f} times as long as {few} of them"
    least = dense_operations(EMULATOR) * turbines * years * 52_596 / limits.operations
    yield f"its networks' dense operations alone would take {least:.0f} s at the matrix rate"
    earlier = timed_farm(folder, turbines, years, unpacked(folder))
    yield f"at {RELEASE}: {earlier}, {earlier.seconds / ours.seconds:.2f} times as long"
