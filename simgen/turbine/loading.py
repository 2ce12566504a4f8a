"""The turbine that a study or a site names."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from monopile_loads.errors import InputError, log
from monopile_loads.output.wording import suggestion
from monopile_loads.structure.datasheet import read_datasheet
from monopile_loads.structure.properties import check_standing
from monopile_loads.structure.rotor_nacelle import RotorNacelle
from monopile_loads.structure.site import Site, is_turbine_file
from monopile_loads.structure.site_file import read_site
from simgen.turbine.from_datasheet import datasheet_rotor_nacelle, datasheet_turbine, sizes_assumed
from simgen.turbine.from_deck import turbine_from_deck
from simgen.turbine.from_windio import is_windio, turbine_from_windio
from simgen.turbine.inertia import rotor_nacelle
from simgen.turbine.model import SHIPPED_TURBINES, Turbine, shipped_turbine


def _is_deck(reference: str) -> bool:
    return reference.lower().endswith(".fst")


def _is_datasheet(reference: str) -> bool:
    return is_turbine_file(reference) and not _is_deck(reference) and not is_windio(Path(reference))


def load_turbine(reference: str) -> Turbine:
    """A shipped turbine by its name, or the turbine of a datasheet, a windIO file or an OpenFAST deck."""
    if _is_datasheet(reference):
        with _naming(Path(reference)):
            return datasheet_turbine(read_datasheet(Path(reference)))
    if is_turbine_file(reference):
        return (turbine_from_deck if _is_deck(reference) else turbine_from_windio)(Path(reference))
    if reference not in SHIPPED_TURBINES:
        hint = suggestion(reference, SHIPPED_TURBINES)
        raise InputError(f"Unknown turbine '{reference}'. {hint} Your own is the path of its datasheet or deck.")
    return shipped_turbine(reference)


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise (
            error if str(error).startswith(str(path)) else InputError(f"{path}: {str(error).rstrip('.')}.")
        ) from None


def load_site(path: Path, turbine: Turbine | None = None) -> tuple[Site, Turbine]:
    """A site file with the turbine that it names, once the two are known to stand up together."""
    site = read_site(path)
    with _naming(path):
        turbine = turbine or load_turbine(site.turbine)
        check_standing(site, rotor_nacelle(turbine))
    return site, turbine


def load_carried_site(path: Path) -> tuple[Site, RotorNacelle]:
    """A site file with what its beam model needs of the turbine, for which the shortest datasheet will do."""
    site = read_site(path)
    with _naming(path):
        if _is_datasheet(site.turbine):
            carried = datasheet_rotor_nacelle(sheet := read_datasheet(Path(site.turbine)))
            if assumed := sizes_assumed(sheet):
                log.info("Assumed for %s: %s", sheet.name, " ".join(assumed))
        else:
            carried = rotor_nacelle(load_turbine(site.turbine))
        check_standing(site, carried)
    return site, carried
