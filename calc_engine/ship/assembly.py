"""Build a vessel's hull and spaces, and refuse geometry that cannot be right."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from graphlib import TopologicalSorter
from itertools import islice, product

import numpy as np

from calc_engine.errors import InputError, Problem
from calc_engine.geometry.mesh import Floats
from calc_engine.geometry.plane import Plane
from calc_engine.geometry.solid import Forest, Solid
from calc_engine.model import Snapshot, Space, Tank, Vessel
from calc_engine.model.parsing import MOST_PROBLEMS
from calc_engine.model.reads import KEYS, watched
from calc_engine.ship.bodies import SMALLEST_VOLUME, Body, Hull, Source, assembled_hull, bare_hull, shape_body
from calc_engine.ship.deck_edge import Lines, entered_lines, found_edge_warnings, found_lines

# Shares of a space's volume. Shapes from files are faceted differently from their neighbours, so they get more room.
OVERLAP_OF_BOXES, OVERLAP_OF_FILES = 1e-4, 0.01
OUTSIDE_NOTICED, OUTSIDE_REFUSED = 0.005, 0.1
# More of the hull's volume than this below the baseline is no keel or dome, but a wrong datum.
BELOW_BASELINE = 0.05
# Pairs of spaces whose bounding boxes overlap. Each costs a boolean operation.
MOST_NEIGHBOURS = 100_000
# In metres. Bounding boxes that overlap by less than this only touch.
TOUCHING = 1e-7
# In lengths of the hull. Damage is laid out on a grid whose cells are a share of that length.
FURTHEST_REACH = 10


@dataclass(frozen=True, eq=False)
class Compartment:
    """A space with its solid. `inside` is the part within the hull, whose buoyancy flooding takes away."""

    space: Space
    body: Body
    inside: Body | None

    @property
    def name(self) -> str:
        return self.space.name

    @property
    def solid(self) -> Solid:
        return self.body.solid

    @property
    def volume(self) -> float:
        """Moulded."""
        return self.solid.volume

    @property
    def tank(self) -> Tank:
        if self.space.tank is None:
            raise InputError(f"'{self.name}' is not a tank")
        return self.space.tank

    @property
    def capacity(self) -> float:
        """Net of structure."""
        return self.volume * (self.space.tank.structure_factor if self.space.tank else 1.0)

    @property
    def warnings(self) -> list[str]:
        """Advice on its shape, for the modeller."""
        found = []
        outside = 1 - (self.inside.volume if self.inside else 0.0) / self.body.volume
        if self.space.cut_to_hull and outside > OUTSIDE_NOTICED:
            found.append(f"{outside:.1%} of '{self.name}' lies outside the hull.")
        if (parts := self.body.parts) > 1:
            found.append(
                f"'{self.name}' is in {parts} separate parts, which are taken to fill and flood as one. "
                "Unless they are open to each other, make a space of each."
            )
        repairs = self.body.report.warnings if self.body.report else ()
        return [*found, *(f"{self.name}: {warning}" for warning in repairs)]


@dataclass(frozen=True, eq=False)
class Ship:
    """`spaces` leaves out the auxiliary ones. `warnings` are advice to the modeller on the hull and every space.

    `built_from` names the keys of the vessel that the solids and warnings depend on.
    """

    vessel: Vessel
    body: Body
    bare: Body
    spaces: Mapping[str, Compartment]
    warnings: tuple[str, ...]
    built_from: frozenset[str] = KEYS

    @property
    def hull(self) -> Solid:
        return self.body.solid

    @property
    def moulded(self) -> Solid:
        """The hull without its appendages, from which the rules measure."""
        return self.bare.solid

    @cached_property
    def tanks(self) -> dict[str, Compartment]:
        return {name: compartment for name, compartment in self.spaces.items() if compartment.space.tank}

    @cached_property
    def forest(self) -> Forest:
        bodies = [self.body, *(b for space in self.spaces.values() for b in (space.body, space.inside) if b)]
        return _forest(tuple(body.solid for body in bodies))

    @property
    def found_deck_lines(self) -> Lines:
        return found_lines(self.hull, self.vessel.depth, self.vessel.summer_draught)

    @property
    def deck_lines(self) -> Lines:
        """The deck edge that counts, on each side."""
        return entered_lines(given) if (given := self.vessel.deck_edge) else self.found_deck_lines

    @cached_property
    def deck_edge(self) -> Floats:
        """Points along both sides, (n, 3)."""
        return np.vstack(self.deck_lines)

    def displacement_at(self, draught: float) -> float:
        """Upright and on an even keel, in her own water."""
        return self.hull.below(Plane(draught)).volume * self.vessel.shell_factor * self.vessel.water_density

    @property
    def wetted_only(self) -> bool:
        """The hull's file stops at a waterline, so nothing can be said of the ship when she heels."""
        return bool(self.body.report and self.body.report.wetted_only)

    def with_vessel(self, vessel: Vessel) -> "Ship":
        """The same solids under other conditions or settings."""
        return replace(self, vessel=vessel)

    def watched(self) -> tuple["Ship", set[str]]:
        """The same ship, and the keys of her vessel that have been read through her. The set grows as she is used."""
        read = set(self.built_from)
        return self.with_vessel(watched(self.vessel, read)), read


_forest = lru_cache(maxsize=6)(Forest)


@contextmanager
def _within(field: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise error.within(field) from None


def build_ship(snapshot: Snapshot) -> Ship:
    given, read = snapshot.vessel, set[str]()
    snapshot = replace(snapshot, vessel=watched(given, read), known_digests=snapshot.file_digests)
    hull = _build_hull(snapshot)
    spaces = _build_spaces(snapshot, hull)
    _check_reach(hull.body, spaces)
    if overlaps := list(islice(_overlaps(list(spaces.values()), hull), MOST_PROBLEMS)):
        raise InputError.of(overlaps)
    warnings = [*_hull_warnings(snapshot.vessel, hull.body), *_space_warnings(spaces)]
    return Ship(given, hull.body, hull.bare, spaces, tuple(warnings), frozenset(read))


def _build_hull(snapshot: Snapshot) -> Hull:
    vessel = snapshot.vessel
    if vessel.hull is None:
        raise InputError("the vessel has no hull yet", "hull")
    with _within("hull"):
        bare = bare_hull(Source.of(vessel.hull, snapshot))
    added: list[Body] = []
    subtracted: list[Body] = []
    for appendage in vessel.appendages:
        with _within(f"appendages[{appendage.name}]"):
            (added if appendage.buoyant else subtracted).append(shape_body(Source.of(appendage, snapshot)))
    hull = assembled_hull(bare, tuple(added), tuple(subtracted))
    if hull.body.volume < SMALLEST_VOLUME:
        raise InputError("encloses no volume", "hull")
    length = hull.body.solid.size[0]
    if not 0.5 < length / vessel.length_bp < 2:
        raise InputError(
            f"the hull is {length:.5g} m long, but the length between perpendiculars is {vessel.length_bp:g} m; "
            "check the units, the scale and which way the bow points",
            "hull",
        )
    return hull


def _build_spaces(snapshot: Snapshot, hull: Hull) -> dict[str, Compartment]:
    spaces = {space.name: space for space in snapshot.vessel.spaces}
    drawn: dict[str, Body] = {}
    from_file: dict[str, bool] = {}
    built = {}
    for name in TopologicalSorter({name: space.built_from for name, space in spaces.items()}).static_order():
        space = spaces[name]
        from_file[name] = bool(space.file) or (not space.boxes and from_file.get(space.mirror_of or "", False))
        # A file already has the shell's shape, in its own facets, and its volume must stay as its author made it.
        cut = space.cut_to_hull and not from_file[name]
        with _within(f"spaces[{name}]"):
            drawn[name] = hull.drawn(
                Source.of(space, snapshot) if space.boxes or space.file else None,
                tuple(drawn[other] for other in space.add_spaces),
                drawn[space.mirror_of] if space.mirror_of else None,
                space.subtract_boxes,
                tuple(drawn[other] for other in space.subtract_spaces),
            )
            if not space.auxiliary:
                inside = hull.inside(drawn[name])
                built[name] = _compartment(space, drawn[name], inside if cut else drawn[name], inside)
    return {name: built[name] for name in spaces if name in built}


def _compartment(space: Space, drawn: Body, body: Body, inside: Body) -> Compartment:
    if drawn.volume < SMALLEST_VOLUME:
        raise InputError("nothing is left of it after its subtractions and sloping boundaries")
    if body.volume < SMALLEST_VOLUME:
        raise InputError("lies wholly outside the hull")
    outside = 1 - inside.volume / body.volume
    if space.cut_to_hull and outside > OUTSIDE_REFUSED:
        raise InputError(
            f"{outside:.0%} of it lies outside the hull; check its units and offset, or switch off `cut_to_hull`"
        )
    return Compartment(space, body, inside if inside.volume >= SMALLEST_VOLUME else None)


def _check_reach(hull: Body, spaces: Mapping[str, Compartment]) -> None:
    middle, length = hull.solid.bounds.mean(axis=0), hull.solid.size[0]
    for field, body in {"hull": hull, **{f"spaces[{name}]": space.body for name, space in spaces.items()}}.items():
        if np.abs(body.solid.bounds - middle).max() > FURTHEST_REACH * length:
            raise InputError(
                f"reaches more than {FURTHEST_REACH} times the hull's length from its middle; check the units", field
            )


def _neighbours(bounds: Floats) -> list[tuple[int, int]]:
    """The pairs of boxes that reach into each other. Each is compared only with those that start within its length."""
    order = np.argsort(bounds[:, 0, 0], kind="stable")
    low, high = bounds[order].transpose(1, 0, 2)
    pairs, count = [], 0
    for place, end in enumerate(np.searchsorted(low[:, 0], high[:, 0] - TOUCHING / 2).tolist()):
        if end > place + 1:
            others = slice(place + 1, end)
            reach = np.minimum(high[place] - low[others], high[others] - low[place])
            found = order[others][(reach > TOUCHING).all(axis=1)]
            if (count := count + len(found)) <= MOST_NEIGHBOURS:
                pairs += [(min(pair), max(pair)) for pair in product([int(order[place])], found.tolist())]
    if count > MOST_NEIGHBOURS:
        message = f"{count:,} pairs of spaces reach into each other's bounds, and the limit is {MOST_NEIGHBOURS:,}"
        raise InputError(f"{message}; check their limits", "spaces")
    return sorted(pairs)


def _overlaps(spaces: list[Compartment], hull: Hull) -> Iterator[Problem]:
    if not spaces:
        return
    for i, j in _neighbours(np.array([space.solid.bounds for space in spaces])):
        first, second = spaces[i], spaces[j]
        # Subtracting is the last step in drawing a space, and cutting to the hull only makes the two smaller.
        if first.name in second.space.subtract_spaces or second.name in first.space.subtract_spaces:
            continue
        shared = hull.shared_volume(first.body, second.body)
        allowed = OVERLAP_OF_FILES if first.body.report or second.body.report else OVERLAP_OF_BOXES
        if shared > allowed * min(first.volume, second.volume):
            yield Problem(
                f"spaces[{second.name}]",
                f"'{second.name}' overlaps '{first.name}' by {shared:.4g} m³; "
                "move a boundary, or subtract one from the other",
            )


def _hull_warnings(vessel: Vessel, body: Body) -> Iterator[str]:
    if body.report:
        yield from body.report.warnings
    (aft, starboard, bottom), (forward, port, top) = body.solid.bounds
    if abs(port + starboard) > 0.02 * vessel.breadth:
        yield f"The hull is not centred on y = 0: it reaches from {starboard:.2f} to {port:.2f} m."
    if not 0.9 < (port - starboard) / vessel.breadth < 1.25:
        yield f"The hull is {port - starboard:.2f} m wide, but the breadth is given as {vessel.breadth:g} m."
    if abs((aft + forward - vessel.length_bp) / 2) > 0.1 * vessel.length_bp:
        yield (
            f"The hull reaches from x = {aft:.2f} to {forward:.2f} m, but draughts are taken at x = 0 and "
            f"{vessel.length_bp:g} m. Check its offset."
        )
    if bottom > 0.05 * vessel.depth or top < 0.95 * vessel.depth:
        yield f"The hull reaches from z = {bottom:.2f} to {top:.2f} m, but the depth is given as {vessel.depth:g} m."
    elif bottom < 0 and (sunk := body.solid.below(Plane(0.0)).volume / body.solid.volume) > BELOW_BASELINE:
        yield f"{sunk:.0%} of the hull lies below z = 0, from which draughts and heights are taken. Check its offset."
    elif not vessel.deck_edge:
        yield from found_edge_warnings(body.solid, vessel.depth, vessel.summer_draught)


def _space_warnings(spaces: Mapping[str, Compartment]) -> Iterator[str]:
    for compartment in spaces.values():
        yield from compartment.warnings
