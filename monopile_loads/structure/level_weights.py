"""From the loads at a structure's stations to those at any level, along the site's own first mode."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline

from monopile_loads.arrays import Array
from monopile_loads.structure.beam import build_beam
from monopile_loads.structure.beam_columns import modal_moments
from monopile_loads.structure.cuts import Cuts, cuts_at, cuts_of, shear_lever
from monopile_loads.structure.rotor_nacelle import TopMass
from monopile_loads.structure.site import Site
from monopile_loads.table.loads import STATIONS

ROTOR_SHARE = 0.1  # of the first mode's moment at the interface: about what the rotor's own moments add at the top
_STEEL, _SOIL = slice(-2), slice(-3, None)  # the stations down to the mudline, and from there on


class LevelWeights(NamedTuple):
    """A load is `factor` times the stations' loads to the power of their weights."""

    logarithmic: Array
    """By level and station."""
    factor: Array
    sign: Array
    """By level: -1 deep in the soil, where the pile bends back."""


def level_weights(site: Site, top: TopMass, levels: Sequence[float]) -> LevelWeights:
    """Above the mudline, a spline through the stations' DEMs over the first mode's moment, in logarithms.

    Below it, the moment is a mix of the mudline's moment and force, and the spline runs over the force's share.
    """
    beam, stations, cuts = build_beam(site, top), cuts_of(site, list(STATIONS)), cuts_at(site, levels)
    both = Cuts(
        np.append(stations.levels, cuts.levels), *np.array([[1.0], [0.0]]) * np.ones(len(STATIONS) + len(levels))
    )
    # Side-side, since there the rotor's nodding inertia doesn't hide the rise below the top.
    moments = np.abs(modal_moments(beam, both, "ss", 1)[:, 0])
    moments += ROTOR_SHARE * moments[list(STATIONS).index("")]
    known, wanted = np.log(moments[: len(STATIONS)][_STEEL]), np.log(moments[len(STATIONS) :])
    logarithmic = np.zeros((len(levels), len(STATIONS)))
    logarithmic[:, _STEEL] = CubicSpline(known, np.eye(len(known)), bc_type="natural")(wanted)
    factor, buried = np.ones(len(levels)), np.asarray(levels) < site.mudline_level

    turn, shift = cuts.turn[buried], cuts.shift[buried] / shear_lever(site)
    # Where the two have opposite signs, adding their sizes errs on the safe side.
    size = np.abs(turn) + np.abs(shift) + 1e-12
    logarithmic[buried] = 0.0
    logarithmic[buried, _SOIL] = CubicSpline([0, 0.5, 1], np.eye(3))(np.abs(shift) / size)
    factor[buried] = size * 0.5 ** logarithmic[buried, -2]  # that station has the whole of both
    return LevelWeights(logarithmic, factor, np.where(cuts.turn + cuts.shift / shear_lever(site) < 0, -1, 1))
