"""Draw the tutorials' pictures into docs/images, from a folder in which check_tutorials.py has run both.

python scripts/release/make_pictures.py FOLDER
"""

import sys
from pathlib import Path

import simgen
import surrogate

IMAGES = Path(__file__).parents[2] / "docs" / "images"

farm, engineer = Path(sys.argv[1], "owner", "north-bank"), Path(sys.argv[1], "engineer")
lives = surrogate.assess(farm / "assessment.yaml")
pictures = {
    "modes": simgen.modes(farm / "turbines.csv").plot(1),
    **{name: lives.plot(index) for name, index in {"farm": 0, "welds": 1, "future": 3}.items()},
    "validation": surrogate.validate(engineer / "mine.emulator", engineer / "check" / "table.parquet").plot(),
}
for name, figure in pictures.items():
    figure.savefig(IMAGES / f"{name}.png", dpi=100)
