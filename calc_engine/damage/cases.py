"""The damage cases of a rule: generated from its extents, merged, named, and joined by those that are listed."""

import hashlib
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from itertools import product

from calc_engine.damage.breaches import TOO_MANY, Breaches, Direction
from calc_engine.damage.bulkheads import Compartments, end_bulkheads, excused_machinery
from calc_engine.damage.flooding import Connections
from calc_engine.damage.shell import moulded_shell, with_moulded_spaces
from calc_engine.errors import InputError
from calc_engine.geometry.solid import Solid
from calc_engine.model import Vessel
from calc_engine.model.damage import MOST_CASES
from calc_engine.rules.damage.solas import AT_ONCE
from calc_engine.rules.damage.standard import DamageStandard, Extent
from calc_engine.ship import Ship
from calc_engine.ship.memory import remembered

LONGEST_NAME = 64

Opened = dict[frozenset[str], list[str]]


@dataclass(frozen=True)
class Case:
    """`spaces` include those connected to the ones breached. `damages` are the kinds of damage that open them."""

    name: str
    spaces: list[str]
    damages: list[str] = field(default_factory=list)
    listed: bool = False
    enabled: bool = True


def damage_cases(ship: Ship, standard: DamageStandard) -> list[Case]:
    """The listed cases, then the generated ones from aft to forward. One that is both keeps its listed name."""
    vessel, connections = ship.vessel, Connections(ship.vessel)
    generated: Opened = {}
    slowly = equalises_slowly(vessel)
    for breached, damages in _generated(ship, standard).items():
        for spaces in (*connections.outcomes(breached), *([breached] if slowly else [])):
            known = generated.setdefault(spaces, [])
            known += [damage for damage in dict.fromkeys(damages) if damage not in known]
    cases = []
    for listed in vessel.damage_cases:
        if listed.rule in (None, standard.rule):
            spaces = connections.flooded_with(listed.spaces)
            in_order = list(dict.fromkeys([*listed.spaces, *sorted(spaces, key=_natural)]))
            cases.append(Case(listed.name, in_order, generated.pop(spaces, []), listed=True))
            for other in connections.outcomes(listed.spaces)[1:]:
                generated.setdefault(other, [])
            if slowly and spaces != (breached := frozenset(listed.spaces)):
                generated.setdefault(breached, [])
    taken = {listed.name for listed in vessel.damage_cases}
    ends = {name: space.solid.bounds[:, 0].round(2).tolist() for name, space in ship.spaces.items()}

    def place(spaces: frozenset[str]) -> tuple[float, float, int, list[str]]:
        return min(ends[name][0] for name in spaces), max(ends[name][1] for name in spaces), len(spaces), sorted(spaces)

    for spaces in sorted(generated, key=place):
        name = case_name(spaces)
        taken.add(name := f"{name} ({_mark(spaces, 12)})" if name in taken else name)
        cases.append(Case(name, sorted(spaces, key=_natural), sorted(generated[spaces])))
    off = set(vessel.damage.switched_off)
    return [replace(case, enabled=False) if case.name in off else case for case in cases]


def equalises_slowly(vessel: Vessel) -> bool:
    """She must then also survive without her cross-flooding (MSC.1/Circ.1461 9.2.2)."""
    minutes = vessel.subdivision.equalising_time if vessel.subdivision else None
    return minutes is not None and minutes > AT_ONCE


def case_name(spaces: Collection[str]) -> str:
    """It depends on the names of its own spaces alone, so it outlasts every other change to the ship."""
    names = sorted(spaces, key=_natural)
    if len(whole := " + ".join(names)) <= LONGEST_NAME or len(names) == 1:
        return whole
    shown = next((n for n in range(len(names) - 1, 1, -1) if len(" + ".join(names[:n])) <= LONGEST_NAME - 18), 1)
    return f"{' + '.join(names[:shown])[:LONGEST_NAME].strip()} + {len(names) - shown} more ({_mark(spaces, 6)})"


def _mark(spaces: Collection[str], letters: int) -> str:
    return hashlib.sha256("\n".join(sorted(spaces)).encode()).hexdigest()[:letters]


def _natural(name: str) -> tuple[list[str], str]:
    """Puts tank 2 before tank 10."""
    return [part.zfill(9) if part.isdigit() else part for part in re.split(r"(\d+)", name.casefold())], name


def _generated(ship: Ship, standard: DamageStandard) -> Opened:
    vessel = ship.vessel
    needs_waterline = any(extent.breadth for extent in standard.extents)
    if not standard.generates or not ship.spaces or (needs_waterline and vessel.summer_draught is None):
        return {}
    return _generate(ship, replace(standard, reason="", missing=(), notes=()))


@remembered
def _generate(ship: Ship, standard: DamageStandard) -> Opened:
    opened: Opened = {}
    shell = moulded_shell(ship, standard.bulkhead_spacing)
    # A space that runs on into an appendage may be opened there too, but must shield no other and move no bulkhead.
    for seen, extent in product(filter(None, (ship, with_moulded_spaces(ship))), standard.extents):
        directions: tuple[Direction, ...] = ("starboard", "port") if extent.kind == "side" else ("below",)
        for direction in directions:
            damage = f"{direction} side" if extent.kind == "side" else extent.kind
            for spaces in _allowed(seen, shell, standard, extent, direction):
                opened.setdefault(spaces, []).append(damage)
    if len(opened) > MOST_CASES:
        raise InputError(TOO_MANY, "damage_rules")
    return opened


def _allowed(
    ship: Ship, shell: Solid, standard: DamageStandard, extent: Extent, direction: Direction
) -> Iterator[frozenset[str]]:
    vessel, where = ship.vessel, standard.placement
    rooms = [] if extent.crosses_bulkheads else excused_machinery(ship, where)
    barriers = end_bulkheads(rooms) if rooms and where.machinery == "alone" else ()
    spared = {room.name for room in rooms if where.machinery == "never"}
    solids = {name: space.solid for name, space in ship.spaces.items()}
    breaches = Breaches(shell, solids, vessel.summer_draught or 0.0, extent, direction, barriers, vessel.breadth)
    if extent.kind == "raking":
        # It starts wherever the hull does, which may be ahead of the forward perpendicular.
        yield from breaches.sets(ship.hull.size[0])
    elif extent.length and where.location == "anywhere":
        yield from filter(spared.isdisjoint, breaches.sets(extent.length))
    else:
        compartments = Compartments(ship, standard, breaches.reach, breaches.pierced)
        two = where.location == "two_compartments"
        found = breaches.sets(extent.length or compartments.longest * (2 if two else 1))
        yield from filter(compartments.is_two if two else compartments.is_one, filter(spared.isdisjoint, found))
        if two and barriers:
            # The machinery space floods as one compartment, which takes in what no effective bulkhead parts from it.
            single = replace(where, location="one_compartment", machinery="with_neighbours")
            yield from _allowed(ship, shell, replace(standard, placement=single), extent, direction)
