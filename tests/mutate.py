"""Cut and mutate a file many times, and read each copy under a cap on memory and time. Run as a process of its own.

python mutate.py KIND FILE COUNT prints how many copies were refused, read the same, and read otherwise.
"""

import json
import logging
import resource
import signal
import sys
from collections import Counter
from pathlib import Path

import numpy as np

from monopile_loads.structure.site_file import read_site
from simgen import InputError, read_table
from simgen.engines.openfast.outputs import read_window
from simgen.study.settings import load_study
from surrogate import Emulator, ThrustModel
from surrogate.campaign.column_map import read_map

MOST_MEMORY, MOST_SECONDS = 2 * 2**30, 20


def emulated(path):
    emulator = Emulator.load(path)
    return emulator.predict({name: sum(limits) / 2 for name, limits in emulator.info["ranges"].items()}).to_json()


READERS = {
    "output": lambda path: [values.tolist() for values in read_window(path).values()],
    "table": lambda path: ((table := read_table(path)).to_csv(), table.attrs),
    "site": read_site,
    "study": lambda path: load_study(path)[0],
    "map": read_map,
    "emulator": emulated,
    "thrust": lambda path: ThrustModel.load(path).predict(
        {"wind_speed": range(6), "power": 9, "pitch": 0, "rotor_speed": 7}
    )["thrust"][-1],
}


def damaged(data, how, random):
    if how == "cut":
        return data[: random.integers(len(data))]
    changed = bytearray(data)
    # Headers and footers hold the sizes, so they get most of the damage.
    place = int(len(data) * random.beta(0.25, 0.25)) % len(data)
    if how == "flip":
        changed[place] ^= 1 << random.integers(8)
    else:
        changed[place : place + 4] = [b"\xff\xff\xff\x7f", b"\x00" * 4, random.bytes(4), b"", b"[{&*"][
            random.integers(5)
        ]
    return bytes(changed)


if __name__ == "__main__":
    read, path, count = READERS[sys.argv[1]], Path(sys.argv[2]), int(sys.argv[3])
    logging.disable()
    data, clean, outcomes, random = path.read_bytes(), read(path), Counter(), np.random.default_rng(0)
    used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (used + MOST_MEMORY,) * 2)
    for how in ["cut", "flip", "splice"] * (count // 3):
        path.write_bytes(damaged(data, how, random))
        signal.alarm(MOST_SECONDS)
        try:
            outcomes[f"{how} {'same' if read(path) == clean else 'other'}"] += 1
        except InputError as error:
            assert path.name in str(error), error
            outcomes["refused"] += 1
    print(json.dumps(outcomes))
