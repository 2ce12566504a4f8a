"""Check sampled structures in OpenFAST: a free decay in still water, without air, against f1, α_LAT and ζ1.

    python scripts/verification/free_decay.py [--turbine nrel5mw|iea15mw] [--structures N] [--detailed]

It runs the softest, the median and the stiffest structure of a study, and fails if one is out of tolerance.
"""

import argparse
import sys

import numpy as np
from scipy.optimize import curve_fit

from simgen.engines.openfast.deck import OUTPUT_FILE
from simgen.engines.openfast.engine import OpenFastEngine, scratch_deck
from simgen.engines.openfast.outputs import read_output
from simgen.study.case import Case
from simgen.study.sampling import sample_structures
from simgen.study.settings import load_study
from simgen.turbine.model import SHIPPED_TURBINES

TOLERANCE = {"f1": 0.5, "alpha_lat": 5.0, "zeta1": 5.0}  # %
SETTLING, DURATION = 20.0, 80.0  # s: the higher modes die out first


def free_decay(engine, site, guess):
    """f1, α_LAT and ζ1 of the parked turbine, let go from a bent tower."""
    deck = engine.deck(site, Case("decay", site.name, "idling", 1.0, 0.1, 0.1, 0.0, 8.0, 0.0, 0.0, 1, 1))
    deck["Fst"] |= {"TMax": DURATION, "TStart": SETTLING, "CompInflow": 0, "CompAero": 0, "CompServo": 0}
    deck["ElastoDyn"] |= {"GenDOF": False, "TTDspFA": 0.1}
    deck["SeaState"]["WaveTMax"] = DURATION
    with scratch_deck(deck) as folder:
        engine.run_openfast(folder)
        output = read_output(folder / OUTPUT_FILE)
    time, top, lat = output.time - SETTLING, output.channel("TwrTpTDxi", "m"), output.channel("M1N1TDxss", "m")

    def basis(frequency, damping):
        angle, envelope = 2 * np.pi * frequency * time, np.exp(-2 * np.pi * frequency * damping * time)
        return np.column_stack([envelope * np.cos(angle), envelope * np.sin(angle), np.ones_like(time)])

    def fitted(signal, frequency, damping):
        return np.linalg.lstsq(basis(frequency, damping), signal, rcond=None)[0]

    (frequency, damping), _ = curve_fit(lambda _, *mode: basis(*mode) @ fitted(top, *mode), time, top, [guess, 0.01])
    amplitudes = [np.hypot(*fitted(signal, frequency, damping)[:2]) for signal in (lat, top)]
    return {"f1": frequency, "alpha_lat": amplitudes[0] / amplitudes[1], "zeta1": damping}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--turbine", action="append")
    parser.add_argument("--structures", type=int, default=82)
    parser.add_argument("--detailed", action="store_true", help="with cans, a transition piece and layered soil")
    arguments = parser.parse_args()
    passed = True
    for name in arguments.turbine or SHIPPED_TURBINES:
        study, turbine = load_study(
            None, turbine=name, structures=arguments.structures, detailed_share=float(arguments.detailed)
        )
        structures = sample_structures(study, turbine)
        order = structures.table["f1"].argsort().to_numpy()
        for index in order[[0, len(order) // 2, -1]]:
            row = structures.table.iloc[index]
            found = free_decay(OpenFastEngine(study, turbine), structures.sites[index], row["f1"])
            errors = {key: 100 * (found[key] / row.get(f"{key}_target", row[key]) - 1) for key in TOLERANCE}
            passed &= all(abs(errors[key]) <= limit for key, limit in TOLERANCE.items())
            print(name, row["structure"], *(f"{key} {found[key]:.4f} ({errors[key]:+.2f} %)" for key in TOLERANCE))
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
