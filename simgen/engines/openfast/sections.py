"""Moments at further levels from OpenFAST: gauges along the tower and the pile, and straight lines between them."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from monopile_loads.arrays import Array, Series
from monopile_loads.errors import InputError
from monopile_loads.structure.beam import TOWER_ELEMENTS, Beam
from monopile_loads.structure.cuts import cuts_of
from monopile_loads.structure.site import Site
from monopile_loads.table.loads import WAYS, channel
from simgen.engines.openfast.output_files import Output

TOWER_GAUGES = (1, 10, 3, 5, 8, 13, 15, 17, 19)  # ElastoDyn's limit of nine; the first two hold the accelerometers
PILE_GAUGES = 9
_FORCES = ("-ReactFXss", "-ReactFYss")


class _Gauge(NamedTuple):
    level: float
    fore_aft: str
    side_side: str


def _pile_members(beam: Beam) -> list[int]:
    """The members whose lower end is gauged. The first stays the one at LAT, as in any deck."""
    spread = np.linspace(0, beam.interface_node, PILE_GAUGES + 1)[1:-1].round().astype(int)
    return [node + 1 for node in dict.fromkeys([beam.lat_node, *spread.tolist()]) if 0 < node < beam.interface_node]


def _gauges(beam: Beam) -> list[_Gauge]:
    base, top = beam.levels[[beam.interface_node, -1]]
    tower = [
        _Gauge(base + (node - 0.5) / TOWER_ELEMENTS * (top - base), f"TwHt{number}MLyt", f"TwHt{number}MLxt")
        for number, node in enumerate(TOWER_GAUGES, start=1)
    ]
    pile = [
        _Gauge(beam.levels[member - 1], f"M{number}N1MKye", f"M{number}N1MKxe")
        for number, member in enumerate(_pile_members(beam), start=1)
    ]
    ends = [_Gauge(beam.levels[0], "-ReactMYss", "-ReactMXss"), _Gauge(base, "TwrBsMyt", "TwrBsMxt")]
    return sorted([*ends, *pile, *tower, _Gauge(top, "YawBrMyp", "YawBrMxp")])


def add_gauges(deck: dict[str, Any], beam: Beam) -> None:
    members = _pile_members(beam)
    deck["ElastoDyn"] |= {"NTwGages": len(TOWER_GAUGES), "TwrGagNd": list(TOWER_GAUGES)}
    deck["SubDyn"] |= {"NMOutputs": len(members), "MemberID_out": members}
    deck["SubDyn"] |= {"NOutCnt": [1] * len(members), "NodeCnt": [[1]] * len(members)}
    for name in (*_FORCES, *(name for gauge in _gauges(beam) for name in gauge[1:])):
        deck["outlist"]["ElastoDyn" if name.startswith(("Tw", "Yaw")) else "SubDyn"][name] = True


def further_moments(output: Output, site: Site, beam: Beam, places: Sequence[str]) -> Series:
    """In kN·m, over the whole output."""

    def read(name: str, unit: str) -> Array:
        if (values := output.channel(name, unit)) is None:
            raise InputError(f"{output.path} lacks the channel {name}.")
        return values

    gauges, cuts = _gauges(beam), cuts_of(site, places)
    levels = [gauge.level for gauge in gauges]
    weights = np.transpose([np.interp(cuts.levels, levels, own) for own in np.eye(len(gauges))]) * cuts.turn[:, None]
    series: Series = {}
    for number, way in enumerate(WAYS):
        # A force to the left gives a negative moment about the downwind axis below it.
        force = read(_FORCES[number], "kN") * (1, -1)[number]
        moments = weights @ [
            read(gauge.side_side if number else gauge.fore_aft, "kN-m") for gauge in gauges
        ] + np.outer(cuts.shift, force)
        series |= {channel(place, way): values for place, values in zip(places, moments, strict=True)}
    return series
