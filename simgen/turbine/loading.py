"""The turbine that a study or a site names."""

from pathlib import Path

from monopile_loads.errors import InputError
from monopile_loads.output.wording import suggestion
from monopile_loads.structure.properties import check_standing
from monopile_loads.structure.rotor_nacelle import RotorNacelle
from monopile_loads.structure.site import Site, is_deck
from monopile_loads.structure.site_file import read_site
from simgen.turbine.from_deck import turbine_from_deck
from simgen.turbine.inertia import rotor_nacelle
from simgen.turbine.model import SHIPPED_TURBINES, Turbine, shipped_turbine


def load_turbine(reference: str) -> Turbine:
    """A shipped turbine by its name, or the turbine of an OpenFAST 5 deck."""
    if is_deck(reference):
        return turbine_from_deck(Path(reference))
    if reference not in SHIPPED_TURBINES:
        hint = suggestion(reference, SHIPPED_TURBINES)
        raise InputError(f"Unknown turbine '{reference}'. {hint} Your own turbine is the path of its .fst file.")
    return shipped_turbine(reference)


def load_site(path: Path, turbine: Turbine | None = None) -> tuple[Site, Turbine]:
    """A site file with the turbine that it names, once the two are known to stand up together."""
    site = read_site(path)
    try:
        turbine = turbine or load_turbine(site.turbine)
        check_standing(site, rotor_nacelle(turbine))
    except InputError as error:
        raise InputError(f"{path}: {str(error).rstrip('.')}.") from None
    return site, turbine


def load_carried_site(path: Path) -> tuple[Site, RotorNacelle]:
    """A site file with what its beam model needs of the turbine."""
    site, turbine = load_site(path)
    return site, rotor_nacelle(turbine)
