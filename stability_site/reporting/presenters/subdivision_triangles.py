"""The triangle diagram: each group of zones stands over its stretch of the profile, coloured by s."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from calc_engine.damage.subdivision.cases import Case
from calc_engine.damage.subdivision.result import SubdivisionResult
from calc_engine.geometry.plane import Plane
from calc_engine.rules.damage.solas import DRAUGHTS, WEIGHTS
from calc_engine.ship import Ship
from stability_site.reporting.blocks import Drawing, Key, Label, Line, Polygon, Shape, Style
from stability_site.reporting.drawings import Scene, profile
from stability_site.reporting.formatting import number
from stability_site.reporting.palette import MUTED

# The address of the page of a side's zones, from first to last.
ZonesLink = Callable[[str, int, int], str]

# Darker as s falls, so that they keep their order in black and white.
SHADES = (
    (0.9995, "s = 1", "#d9f0dc"),
    (0.75, "0.75 to 1", "#f3e58b"),
    (0.5, "0.5 to 0.75", "#f5bd5c"),
    (0.25, "0.25 to 0.5", "#e98a45"),
    (0.0005, "0 to 0.25", "#d1503a"),
    (-1.0, "s = 0", "#8c1d18"),
)
RISE = 0.5


def zones_name(first: int, last: int) -> str:
    return str(first) if first == last else f"{first}\N{EN DASH}{last}"


def by_group(cases: Sequence[Case]) -> dict[tuple[int, int], tuple[float, list[float]]]:
    """For each group of zones, its p and its mean s at each draught."""
    groups = defaultdict(list)
    for case in cases:
        groups[case.first_zone, case.last_zone].append(case)
    return {
        zones: (sum(case.p for case in own), np.average([c.s for c in own], 0, [c.p for c in own]).tolist())
        for zones, own in groups.items()
    }


def _style(fill: str) -> Style:
    return Style(fill, "#5b6875", 0.3)


def triangle_diagram(
    result: SubdivisionResult, ship: Ship, side: str, draught: int | None = None, link: ZonesLink | None = None
) -> Drawing:
    """A damage is the point over its middle, at half its length. Without `draught`, s is the weighted mean."""
    conditions, zones = result.calculations[result.governing].conditions, result.zones
    shown = conditions[draught or 0]
    waterline = Plane.at_draughts(shown.draught + shown.trim / 2, shown.draught - shown.trim / 2, ship.vessel.length_bp)
    view = profile(Scene(ship, waterplane=waterline))
    bottom, top = ship.hull.bounds[:, 2].tolist()
    base = top + ship.vessel.length_bp / 30
    shapes: list[Shape] = list(view.shapes)
    for x in (zones[0].aft, *(zone.forward for zone in zones)):
        shapes.append(Line([(x, bottom), (x, base)], Style(stroke=MUTED, width=0.3, dash="dotted")))
    for place, zone in enumerate(zones, 1):
        if zone.forward - zone.aft > ship.vessel.length_bp / 55:
            shapes.append(Label((zone.aft + zone.forward) / 2, base, str(place), "below"))
    for (first, last), (p, by_draught) in by_group(result.sides[side]).items():
        s = float(np.dot(WEIGHTS, by_draught)) if draught is None else by_draught[draught]
        aft, forward = zones[first - 1], zones[last - 1]
        ends = [(aft.aft, forward.aft), (aft.aft, forward.forward), (aft.forward, forward.forward)]
        ends += [(aft.forward, forward.aft)] if last > first else []
        shapes.append(
            Polygon(
                [((start + stop) / 2, base + RISE * (stop - start)) for start, stop in ends],
                _style(next(fill for least, _, fill in SHADES if s > least)),
                tooltip=f"Zones {zones_name(first, last)}: p = {number(p, 5)}, s = {number(s, 3)}",
                link=link(side, first, last) if link else "",
            )
        )
    where = "all three draughts" if draught is None else f"the {DRAUGHTS[draught]} draught"
    return replace(
        view,
        id=f"triangles-{side}-{'mean' if draught is None else DRAUGHTS[draught]}",
        shapes=shapes,
        title=f"Survival of each group of zones at {where}{f', {side} side' if result.port_cases else ''}",
        legend=[Key(text, _style(fill)) for _, text, fill in SHADES],
        height=105.0,
        note="A triangle is one zone. A patch above is the zones between its sloping edges, damaged together. "
        "Its colour is their mean s over all penetrations and heights."
        if draught is None
        else "",
    )
