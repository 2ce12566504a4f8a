"""Run a case in TurbSim and OpenFAST, in scratch space."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path

from monopile_loads.arrays import Series
from monopile_loads.constants import WINDOW_SAMPLES
from monopile_loads.errors import InputError, SimulationError
from monopile_loads.structure.beam import build_beam
from monopile_loads.structure.site import Site
from simgen.engines.openfast.deck import MAIN_FILE, OUTPUT_FILE, WIND_INPUT, Deck, case_deck, write_deck
from simgen.engines.openfast.output_files import Output
from simgen.engines.openfast.outputs import read_window
from simgen.engines.openfast.programs import find_controller, find_program, own_message, run_program
from simgen.engines.openfast.sections import further_moments
from simgen.study.case import Case
from simgen.study.settings import Study
from simgen.turbine.inertia import top_mass
from simgen.turbine.model import Turbine


class OpenFastEngine:
    cases_per_task = 1

    def __init__(self, study: Study, turbine: Turbine) -> None:
        self.study, self.turbine = study, turbine

    @cached_property
    def _openfast(self) -> tuple[str, str]:
        return find_program(self.study.openfast.executable, "executable")

    @cached_property
    def _turbsim(self) -> tuple[str, str]:
        return find_program(self.study.openfast.turbsim, "turbsim")

    def check(self) -> str:
        version = f"OpenFAST {self._openfast[1]}, TurbSim {self._turbsim[1]}"
        find_controller(self.study.openfast, self.turbine)
        return version

    def deck(self, site: Site, case: Case) -> Deck:
        return case_deck(self.study, self.turbine, site, case, str(find_controller(self.study.openfast, self.turbine)))

    def run_turbsim(self, folder: Path) -> None:
        run_program(self._turbsim[0], WIND_INPUT, folder, self.study.openfast.timeout)

    def run_openfast(self, folder: Path) -> None:
        run_program(self._openfast[0], MAIN_FILE, folder, self.study.openfast.timeout)

    def further_moments(self, output: Output, site: Site) -> Series:
        places = self.study.further_places
        return further_moments(output, site, build_beam(site, top_mass(self.turbine)), places) if places else {}

    def simulate(self, site: Site, case: Case, evidence: Path | None = None, scratch: Path | None = None) -> Series:
        with scratch_deck(self.deck(site, case), evidence, scratch) as folder:
            self.run_turbsim(folder)
            self.run_openfast(folder)
            try:
                series = read_window(folder / OUTPUT_FILE, lambda output: self.further_moments(output, site))
            except InputError as error:
                message = own_message((folder / MAIN_FILE).with_suffix(".log"))
                raise SimulationError(f"{str(error).replace(str(folder), '.')} OpenFAST said: {message}") from None
            if len(series["moment_fa"]) != WINDOW_SAMPLES:
                raise SimulationError(f"{OUTPUT_FILE} is cut off just before its end")
            return series


@contextmanager
def scratch_deck(deck: Deck, evidence: Path | None = None, scratch: Path | None = None) -> Iterator[Path]:
    """A deck in a temporary folder. If the block fails, the deck and its logs are kept in `evidence`."""
    with tempfile.TemporaryDirectory(prefix="simgen-", dir=scratch) as name:
        folder = Path(name)
        write_deck(deck, folder)
        try:
            yield folder
        except SimulationError:
            if evidence:
                shutil.copytree(folder, evidence, ignore=shutil.ignore_patterns("*.bts"), dirs_exist_ok=True)
            raise
