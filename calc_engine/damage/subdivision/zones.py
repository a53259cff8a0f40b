"""Zones with their barriers and decks, and which spaces lie behind each. All of it follows the spaces' real shapes."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np

from calc_engine.damage.breaches import ON_THE_SHELL, flat_faces
from calc_engine.damage.subdivision.barriers import Shell, Stretch
from calc_engine.damage.subdivision.parts import Part
from calc_engine.errors import InputError
from calc_engine.geometry.solid import Solid
from calc_engine.model.subdivision import MOST_ZONES, Subdivision, Zone
from calc_engine.rules.damage.solas_probability import HIGHEST_DAMAGE
from calc_engine.ship import Ship

# Boundaries this close are one, and a space must reach this far past one to lie beyond it.
SAME_PLACE = 0.02
NARROWEST_ZONE = 0.05
# A space that only tapers out within this share of the length from a terminal starts no zone there.
NEAR_TERMINAL = 0.05
# Proposed barriers within this share of the breadth are taken together, at the outermost.
SAME_BARRIER = 0.015
INWARDS = {"starboard": 1, "port": -1}


@dataclass(frozen=True)
class Dimensions:
    """The terminals of the subdivision length Ls, and the breadth B."""

    aft_terminal: float
    forward_terminal: float
    breadth: float

    @property
    def length(self) -> float:
        return self.forward_terminal - self.aft_terminal


@dataclass(frozen=True)
class ZoneLayout:
    """`barriers` are to starboard. Those at half the breadth, where every damage ends, are not listed."""

    aft: float
    forward: float
    barriers: list[float]
    port_barriers: list[float]
    decks: list[float]
    spaces: list[str]

    def barriers_to(self, side: str) -> list[float]:
        return self.port_barriers if side == "port" else self.barriers


@dataclass(frozen=True)
class ZoneContents:
    """For each side, and each tier from below the first deck to above the last: the b at which each space begins."""

    layout: ZoneLayout
    depths: dict[str, list[dict[str, float]]]


def dimensions(ship: Ship, settings: Subdivision, deepest: float) -> Dimensions:
    """Of the moulded hull up to the highest damage, and up to the deepest draught (regulation 2), without fenders."""
    aft, forward = _reach(ship.moulded, 0, deepest + HIGHEST_DAMAGE)
    starboard, port = _reach(ship.moulded, 1, deepest)
    breadth, given = port - starboard, ship.vessel.breadth
    found = Dimensions(
        round(aft, 3) + 0.0 if settings.aft_terminal is None else settings.aft_terminal,
        round(forward, 3) if settings.forward_terminal is None else settings.forward_terminal,
        given if breadth > 0.99 * given else round(breadth, 3),
    )
    if not 0.5 < found.length / ship.vessel.length_bp < 2:
        raise InputError(f"The terminals give a subdivision length of {found.length:g} m; check them.", "subdivision")
    return found


def _reach(hull: Solid, axis: int, height: float) -> tuple[float, float]:
    """The two ends of what lies below a height."""
    vertices = hull.mesh.vertices
    places = np.append(vertices[vertices[:, 2] < height, axis], hull.segments((0, 0, 1), height)[:, :, axis])
    return float(places.min()), float(places.max())


def zone_contents(ship: Ship, settings: Subdivision, size: Dimensions, deepest: float) -> list[ZoneContents]:
    """The end zones take in whatever lies beyond the terminals."""
    given = _given_zones(settings, size) or [Zone(forward=x) for x in (*_bulkheads(ship, size), size.forward_terminal)]
    limits = [size.aft_terminal, *(zone.forward for zone in given[:-1]), size.forward_terminal]
    cuts = [-math.inf, *limits[1:-1], math.inf]
    shells = {side: Shell(ship.moulded, deepest, sign, size.breadth) for side, sign in INWARDS.items()}
    bodies = {name: Part(space.inside.solid.mesh.triangles) for name, space in ship.spaces.items() if space.inside}
    names = [list(_parts(bodies, 0, *ends)) for ends in pairwise(cuts)]
    found = []
    # A limit with the same spaces and settings on both sides parts nothing, so b is measured straight across it.
    for (spaces, _), run in groupby(range(len(given)), lambda at: (names[at], _settings_of(given[at]))):
        numbers = list(run)
        first, last = numbers[0], numbers[-1] + 1
        parts = _parts({name: bodies[name] for name in spaces}, 0, cuts[first], cuts[last])
        decks = _decks(parts.values()) if given[first].decks is None else sorted(set(given[first].decks or ()))
        stretches = {side: Stretch(shell, limits[first], limits[last]) for side, shell in shells.items()}
        depths = _depths(parts, decks, stretches)
        starboard, port = (_barriers(given[first], side, depths[side], size.breadth) for side in INWARDS)
        layouts = [ZoneLayout(limits[at], limits[at + 1], starboard, port, decks, spaces) for at in numbers]
        found += [ZoneContents(layout, depths) for layout in layouts]
    return found


def _settings_of(zone: Zone) -> tuple[object, ...]:
    return zone.barriers, zone.port_barriers, zone.decks


def _given_zones(settings: Subdivision, size: Dimensions) -> list[Zone]:
    """The last may end beyond the forward terminal. If it stops short, the rest of the ship is one more."""
    zones = list(settings.zones)
    if zones and zones[-1].forward < size.forward_terminal - NARROWEST_ZONE:
        zones.append(Zone(forward=size.forward_terminal))
    for number, zone in enumerate(zones[:-1], 1):
        if not size.aft_terminal + SAME_PLACE < zone.forward < size.forward_terminal - SAME_PLACE:
            raise InputError(
                f"Zone {number} ends at x = {zone.forward:g} m, which is not between the terminals at "
                f"{size.aft_terminal:g} and {size.forward_terminal:g} m.",
                "subdivision.zones",
            )
    return zones


def _bulkheads(ship: Ship, size: Dimensions) -> list[float]:
    """Where a space ends, or has a step."""
    places: list[float] = []
    for space in ship.spaces.values():
        if space.inside:
            faces = flat_faces(space.inside.solid.mesh.triangles, 0)
            for own, room in ((faces[:2], NEAR_TERMINAL * size.length), (faces[2:], 2 * NARROWEST_ZONE)):
                places += [x for x in own.tolist() if size.aft_terminal + room < x < size.forward_terminal - room]
    found = _thinned(places, NARROWEST_ZONE + 0.001)
    if len(found) >= MOST_ZONES:
        raise InputError(f"Her spaces give more than {MOST_ZONES} zones. Enter the zones.", "subdivision.zones")
    return found


def _thinned(values: Iterable[float], apart: float) -> list[float]:
    """In order and to the millimetre; of those close together, the least."""
    kept: list[float] = []
    for value in sorted(round(value, 3) + 0.0 for value in values):
        if not kept or value - kept[-1] > apart:
            kept.append(value)
    return kept


def _parts(bodies: dict[str, Part], axis: int, low: float, high: float) -> dict[str, Part]:
    """What each has between two boundaries. The margin shrinks with the gap, so that nothing is lost in a thin one."""
    margin = min(SAME_PLACE, (high - low) / 4)
    parts = {name: body.between(axis, low + margin, high - margin) for name, body in bodies.items()}
    return {name: part for name, part in parts.items() if len(part.triangles) and part.volume > 1e-9}


def _decks(parts: Iterable[Part]) -> list[float]:
    """The lowest and the highest point of each space, except at the bottom and top of the zone."""
    heights = [height for part in parts for height in part.ends[2]]
    inner = [z for z in heights if min(heights) + ON_THE_SHELL < z < max(heights) - ON_THE_SHELL]
    return _thinned(inner, SAME_PLACE)


def _depths(
    parts: dict[str, Part], decks: Sequence[float], stretches: dict[str, Stretch]
) -> dict[str, list[dict[str, float]]]:
    tiers = [
        {name: part.plan for name, part in _parts(parts, 2, low, high).items()}
        for low, high in pairwise([-math.inf, *decks, math.inf])
    ]
    return {
        side: [{name: stretch.penetration(points) for name, points in tier.items()} for tier in tiers]
        for side, stretch in stretches.items()
    }


def _barriers(zone: Zone, side: str, tiers: Sequence[dict[str, float]], breadth: float) -> list[float]:
    """Proposed where a space begins behind another. The turn of the bilge is no barrier."""
    given = zone.port_barriers if side == "port" and zone.port_barriers is not None else zone.barriers
    if given is not None:
        return sorted({b for b in given if b < breadth / 2})
    outermost: dict[str, float] = {}
    for tier in tiers:
        outermost |= {name: min(b, outermost.get(name, b)) for name, b in tier.items()}
    inside = [
        b
        for tier in tiers
        for name, b in tier.items()
        if b == outermost[name] and min(tier.values()) + ON_THE_SHELL < b < breadth / 2 - SAME_PLACE
    ]
    return _thinned(inside, SAME_BARRIER * breadth)
