"""What an assessment rests on, in words: who checked its loads, its assumptions, and how to repeat it."""

import hashlib
import importlib.metadata
import os
import platform
from pathlib import Path
from typing import Any

from monopile_loads import __version__
from monopile_loads.output.wording import listed
from monopile_loads.table.info import RECONSTRUCTED
from surrogate.life.assessment.inputs import Inputs
from surrogate.life.failure import LOG_N_DEVIATION, MINER_VARIATION
from surrogate.life.farm.results import Farm
from surrogate.life.weld import corrosion_age

LIBRARIES = ("numpy", "scipy", "pandas", "numba")


def gauge_check(inputs: Inputs, farm: Farm) -> tuple[bool, str]:
    """Whether measured moments stand behind the loads, and a sentence that says how."""
    model, gathered = inputs.task.model, farm.gathered
    remedy = "`surrogate validate` checks an emulator against a gauged turbine, and `surrogate calibrate` corrects it."
    if not model:
        if gathered.predicted:
            return (
                False,
                f"No gauge is known to have checked these loads: an emulator put them into the tables. {remedy}",
            )
        if gathered.info and (engine := gathered.info.engine):
            origin = "reconstructed from accelerometers" if engine == RECONSTRUCTED else "simulated"
            return False, f"No gauge has checked these loads: the tables are {origin}."
        return True, "The loads are the tables' own, and are taken to be measured by gauges."
    provenance = model.about["provenance"]
    if measured := [each["rows"] for each in provenance.get("calibrations", []) if not each["engine"]]:
        return True, f"The emulator is calibrated on {sum(measured):,} windows of loads that are taken to be measured."
    if not provenance["engine"]:
        return (
            True,
            f"The emulator is trained on {provenance['rows']:,} windows of loads that are taken to be measured.",
        )
    unused = " The tables' own loads are not used." * bool(gathered.info)
    engines = (provenance["engine"], *(each["engine"] for each in provenance.get("calibrations", [])))
    known = "simulations" + " and reconstructed loads" * any(RECONSTRUCTED in each for each in engines)
    return False, f"No gauge has checked these loads: the emulator knows only {known}.{unused} {remedy}"


def assumptions(inputs: Inputs, farm: Farm) -> dict[str, str]:
    settings, wind, splash = inputs.settings, inputs.task.climate.wind, inputs.settings.splash_zone
    welds = [each.named.weld for own in farm.welds.values() for each in own]
    corroding = sum(corrosion_age(weld) < float("inf") for weld in welds)
    tuned = [name for name, design in inputs.task.fleet.designs.items() if design.tuned]
    if wind.weibull:
        long_term = f"A Weibull of scale {wind.weibull[0]:g} m/s and shape {wind.weibull[1]:g}, at the anemometer."
    else:
        long_term = f"The record {settings.wind.record}." if wind.record is not None else "The wind that the rows saw."
    idle = "Gaps between the rows are idling, and as many will follow. " * (settings.gaps == "idling")
    idle += "Gaps in the periods listed under `idle` are idling. " * bool(settings.idle)
    return {
        "Loads": "The tables' own."
        if not inputs.task.model
        else f"From the SCADA, by the emulator {settings.emulator}. Waves and soil were linear in its simulations, "
        "which had no faults.",
        "Structures": "As their site files describe them"
        + (f", with soil and damping tuned to the measured values for {listed(tuned)}." if tuned else ", untuned."),
        "Welds": (f"Those of {settings.welds}." if settings.welds else "Every joint between two cans, on curve D.")
        + " Attachments, holes, bolts, grout and longitudinal welds are not assessed unless listed.",
        "Stress": "Bending alone, at the outer wall unless listed otherwise, without the mean stress. In a grouted "
        "connection each tube carries its share of the moment, which the SCF includes.",
        "Stress concentration": "Unless listed, by DNV-RP-C203 section 3.3, for steps in the wall that are tapered "
        f"1 in 4 and for the ends of cones, with a misalignment of {settings.misalignment:g} mm. At a flange it is 1.",
        "S-N curves": "DNV-RP-C203 of April 2016, on both slopes, with the thickness effect unless listed otherwise. A "
        f"detail without an environment is in air above {splash.levels[1]:g} m, and under cathodic protection below.",
        "Corrosion": f"{corroding} of {len(welds)} welds corrode freely once their protection ends, and lose wall at "
        "their stated rate."
        if corroding
        else "None. Coatings and anodes are taken to last the whole life, in the splash zone too.",
        "Pile driving": f"An initial damage of up to {most:g}."
        if (most := max(weld.initial_damage for weld in welds))
        else "No damage from transport or driving is counted.",
        "Limit": "A weld's life ends when Miner's sum at its worst heading reaches 1 over its design factor, which is "
        f"{listed(sorted({f'{weld.design_factor:g}' for weld in welds}))}.",
        "Cycles": "Within a window, ranges follow the Weibull distribution that has its DEMs at m = 3, 4 and 5. Slower "
        "cycles are counted on the windows' means and extremes in compass axes. A warning says where the loads lack "
        "what this needs.",
        "Long-term wind": f"{long_term} Sea and operation at each wind speed stay as the rows saw them.",
        "Gaps and earlier years": f"{idle}Other time without rows gets the long term's damage for its season, or what "
        "the other turbines or the wind's record show for that month.",
        "Intervals": "They are 95 %, and cover the length of the data and a long-term error of "
        f"{100 * farm.emulator_error:.1f} % in DEM, as a standard deviation. They leave out the S-N curve's scatter.",
        "Probability of failure": f"The S-N curve's log N has a standard deviation of {LOG_N_DEVIATION:g}, and Miner's "
        f"sum at failure a coefficient of variation of {MINER_VARIATION:g}. The loads have the worst weld's interval. "
        "The SCF is taken to be exact, and no inspection is credited. It is that of one weld at its worst heading.",
    }


def provenance(inputs: Inputs) -> dict[str, Any]:
    """Versions, checksums and settings. A site's checksum covers the cans and layers that it was read with."""
    versions = {"monopile-loads": __version__, "Python": platform.python_version()}
    versions |= {name: importlib.metadata.version(name) for name in LIBRARIES}
    checksums = {_shown(file, inputs): _checksum(file) for file in inputs.files}
    for design in inputs.task.fleet.designs.values():
        if not design.tuned:
            text = design.site.model_dump_json(exclude={"turbine"})
            checksums[f"{_shown(design.path, inputs)}, as read"] = hashlib.sha256(text.encode()).hexdigest()
    model = inputs.task.model
    about = {key: model.about["provenance"].get(key) for key in ("version", "engine", "rows")} if model else None
    settings = inputs.settings.model_dump(mode="json")
    return {"versions": versions, "emulator": about, "sha256": checksums, "settings": settings}


def _shown(file: Path, inputs: Inputs) -> str:
    if file == inputs.emulator or file.resolve().anchor != inputs.path.resolve().anchor:
        return file.name
    return Path(os.path.relpath(file.resolve(), inputs.path.resolve().parent)).as_posix()


def _checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
