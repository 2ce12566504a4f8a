"""A farm from its drawings: tune each turbine's soil to its measured frequency, and emulate loads below the mudline."""

from common import DATA, OUT, example_scada

import simgen
import surrogate

print(simgen.tune(DATA / "built" / "turbines.csv", out=OUT / "tuned"))
print(simgen.modes(OUT / "tuned" / "B1.yaml", report=OUT / "modes.html"))

site, levels = OUT / "tuned" / "B1.yaml", [-34, 50]
print(surrogate.predict("nrel5mw-field", example_scada(), structures=["B1"], site=site, at=levels))
