"""The page of `modes`: each structure, its mode shapes, and its first frequency against the rotor's."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from monopile_loads.output.page import OUR_COLOUR, TRUE_COLOUR, WARNING_COLOUR, Page
from monopile_loads.output.text_table import TextTable
from monopile_loads.structure.beam import build_beam
from monopile_loads.structure.beam_columns import modal_moments
from monopile_loads.structure.cuts import cuts_at
from monopile_loads.structure.embedded import embedded_pile
from monopile_loads.structure.rotor_nacelle import RotorNacelle
from monopile_loads.structure.site import Site
from monopile_loads.structure.soil import Layers

MOST_DRAWN = 6
MARGIN = 0.05  # between f1 and the rotor's bands (DNV-ST-0126)
_SOIL_COLOURS = {"sand": "#e9d8a6", "clay": "#b08968", None: "#adb5bd"}


class Standing(NamedTuple):
    site: Site
    turbine: RotorNacelle
    f1: float
    measured_f1: float = np.nan


def structure_page(title: str, turbines: Mapping[str, Standing], table: TextTable, warnings: Sequence[str]) -> Page:
    page = Page(title)
    for warning in warnings:
        page.text(warning, warning=True)
    page.table(*table)
    page.heading("The first frequency against the rotor's")
    page.text(
        "The bands are the rotor's turning (1P) and its blades' passing (3P), from its lowest to its rated speed. "
        f"Their pale edges are a margin of {100 * MARGIN:g} %."
    )
    with page.plots("f1 against the 1P and 3P bands", 1, 2, min(1.6 + 0.16 * len(turbines), 16)) as axes:
        axes[0, 1].remove()
        axes[0, 0].set_subplotspec(axes[0, 0].get_gridspec()[0, :])
        _draw_bands(axes[0, 0], turbines)
    designs = {each.site.model_dump_json(): (name, each) for name, each in reversed(list(turbines.items()))}
    for name, each in sorted(designs.values(), key=lambda own: list(turbines).index(own[0]))[:MOST_DRAWN]:
        page.heading(f"The structure of {name}")
        with page.plots(f"The structure and the modes of {name}", 1, 4, 6.0, sharey=True) as axes:
            _draw_outline(axes[0, 0], each.site)
            _draw_walls(axes[0, 1], each.site)
            _draw_modes(axes[0, 2], axes[0, 3], each)
    if len(designs) > MOST_DRAWN:
        page.text(f"The first {MOST_DRAWN} of {len(designs)} designs are drawn. Give a site file to draw another.")
    return page


def _draw_bands(axes: Any, turbines: Mapping[str, Standing]) -> None:
    rows = np.arange(len(turbines))
    for row, each in zip(rows, turbines.values(), strict=True):
        for harmonic, colour in ((1, "#999999"), (3, WARNING_COLOUR)) if each.turbine.rotor_speeds else ():
            band = harmonic * np.array(each.turbine.rotor_speeds) / 60
            for ends, label in ((band, f"{harmonic}P" if row == 0 else None), (band * [1 - MARGIN, 1 + MARGIN], None)):
                axes.barh(row, np.ptp(ends), 1.0, ends[0], color=colour, alpha=0.2, linewidth=0, label=label)
    axes.plot([each.f1 for each in turbines.values()], rows, "o", color=OUR_COLOUR, label="f1 of the model")
    if np.isfinite(measured := [each.measured_f1 for each in turbines.values()]).any():
        axes.plot(measured, rows, "x", color=TRUE_COLOUR, label="measured f1")
    axes.set(yticks=rows, yticklabels=[name[:30] for name in turbines], xlabel="frequency (Hz)", xlim=(0, None))
    axes.set(ylim=(len(rows) - 0.5, -0.5))
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=4)


def _stacks(site: Site) -> dict[str, Any]:
    sleeve = {"transition piece": (site.transition_piece.cans, "#e69f00")} if site.transition_piece else {}
    return {"pile": (site.monopile, TRUE_COLOUR), **sleeve, "tower": (site.tower, OUR_COLOUR)}


def _draw_outline(axes: Any, site: Site) -> None:
    reach = 1.3 * max(max(can.diameter) for can in site.monopile)
    axes.axhspan(site.mudline_level, 0, color="#cfe8f3", linewidth=0)
    for layer in site.soil.layers if isinstance(site.soil, Layers) else ():
        top, bottom = (site.mudline_level - depth for depth in (layer.top, layer.bottom))
        if top > (bottom := max(bottom, site.toe_level - 3)):
            axes.axhspan(bottom, top, facecolor=_SOIL_COLOURS[layer.kind], edgecolor="white")
            axes.text(-0.97 * reach, (top + bottom) / 2, layer.kind or "given", va="center", fontsize=8)
    for cans, colour in _stacks(site).values():
        for can in cans:
            radius = np.array(can.diameter) / 2
            axes.fill_betweenx(
                [can.bottom, can.top], -radius, radius, facecolor="white", edgecolor=colour, linewidth=0.7
            )
    axes.plot([0] * len(site.point_masses), [each.level for each in site.point_masses], "s", color=TRUE_COLOUR, ms=3)
    axes.set(title="Cans and point masses", xlabel="m from the axis", ylabel="m above LAT", xlim=(-reach, reach))
    axes.grid(visible=False)


def _draw_walls(axes: Any, site: Site) -> None:
    for label, (cans, colour) in _stacks(site).items():
        walls, levels = np.ravel([can.thickness for can in cans]), np.ravel([(can.bottom, can.top) for can in cans])
        axes.plot(1000 * walls, levels, color=colour, label=label)
    axes.set(title="Wall", xlabel="mm", xlim=(0, None))
    axes.legend()


def _draw_modes(shape_axes: Any, moment_axes: Any, standing: Standing) -> None:
    site, beam = standing.site, build_beam(standing.site, standing.turbine.top)
    modes, levels = beam.modes("fa", 2), beam.levels
    shapes = modes.displacement
    if isinstance(site.soil, Layers) and (springs := beam.springs):
        pile, matrix = (
            embedded_pile(site, site.soil),
            [[springs.lateral, springs.coupling], [springs.coupling, springs.rocking]],
        )
        buried = pile.displacement @ matrix @ np.array([shapes[0], modes.rotation[0]])
        levels, shapes = np.append(pile.levels[:-1], levels), np.vstack([buried[:-1], shapes])
    for number, (frequency, colour) in enumerate(((standing.f1, OUR_COLOUR), (modes.frequency[1], WARNING_COLOUR))):
        shape_axes.plot(
            shapes[:, number] / np.abs(shapes[:, number]).max(), levels, color=colour, label=f"{frequency:.3f} Hz"
        )
    moments = modal_moments(beam, cuts_at(site, levels), "fa", 1)[:, 0] / shapes[-1, 0]
    moment_axes.plot(moments / 1e6, levels, color=OUR_COLOUR)
    shape_axes.set(title="Fore-aft modes", xlabel="displacement over its largest")
    shape_axes.legend()
    moment_axes.set(title="The first mode's moment", xlabel="MN·m per m/s² at the top")
    for axes in (shape_axes, moment_axes):
        axes.axhline(site.mudline_level, color="#b08968", linewidth=0.8)
        axes.axvline(0, color="#999999", linewidth=0.8)
