"""Which tanks are open to one another or can overflow, and where their liquids come to lie on an even keel."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, Literal

import numpy as np

from calc_engine.errors import InputError
from calc_engine.geometry.kernel import OVERBOARD, Vector
from calc_engine.model import Condition
from calc_engine.model.joins import joins_through, linked_groups, open_joins
from calc_engine.model.spaces import Connection
from calc_engine.ship import Ship
from calc_engine.statics.contents import Contents, tank_contents
from calc_engine.statics.holes import Hole, holes
from calc_engine.statics.network import Link, Network

# In t/m³. Liquids that differ by less are taken as one, of their mean density.
SAME_DENSITY = 0.005
# A share of a tank's capacity that is only rounding.
NO_CHANGE = 1e-6
# By the words that follow the condition's name: whether its ducts are taken as open, and its holes as stopped.
SUPPOSED = {"ducts open": (True, False), "no spill": (False, True), "ducts open, no spill": (True, True)}


class Supposition(Condition):
    """A condition with what the model leaves unsaid taken the other way.

    As it stands, a duct is closed unless it is said to be open, and liquid runs out of a hole in its tank.
    """

    ducts_open: bool = False
    holes_stopped: bool = False


def tank_ducts(ship: Ship, open_at_sea: Literal[True] | None) -> list[Connection]:
    """Those between two tanks, directly or through dry spaces, that are open, or with None may be."""
    ways = open_joins(ship.vessel)
    direct = [way for way in ways if way.open_at_sea is open_at_sea and all(name in ship.tanks for name in way.spaces)]
    surely = list(joins_through([way for way in ways if way.open_at_sea], ship.tanks))
    if open_at_sea:
        return direct + surely
    known = {(frozenset(duct.spaces), duct.at) for duct in surely}
    return direct + [d for d in joins_through(ways, ship.tanks) if (frozenset(d.spaces), d.at) not in known]


def dry_outlets(ship: Ship) -> list[tuple[str, str]]:
    """Each tank with a dry space into which its liquid can run, unless their connection is closed at sea."""
    ways = (join.spaces for join in open_joins(ship.vessel))
    return [(a, b) for way in ways for a, b in (way, way[::-1]) if a in ship.tanks and b not in ship.tanks]


def leaks(ship: Ship, condition: Condition) -> list[tuple[str, str]]:
    """The dry outlets that this condition's liquids can reach. Only a tank holds liquid, so none is followed there."""
    if not (outlets := dry_outlets(ship)):
        return []
    wet = [tank.name for tank in tank_contents(ship, condition) if tank.fraction or tank.filling.changes_to]
    reached = _reached(ship, wet)
    return [outlet for outlet in outlets if outlet[0] in reached]


def _reached(ship: Ship, tanks: Sequence[str]) -> set[str]:
    groups = linked_groups([duct.spaces for duct in (*tank_ducts(ship, None), *tank_ducts(ship, True))])
    return {other for name in tanks for other in groups.get(name, (name,))}


def networks(ship: Ship, condition: Condition) -> list[Network]:
    """One for each set of joined tanks, and for each other tank that can overflow. Most ships have none."""
    supposed = condition if isinstance(condition, Supposition) else None
    ducts = tank_ducts(ship, True) + (tank_ducts(ship, None) if supposed and supposed.ducts_open else [])
    spills: list[tuple[str, Vector]] = [(name, at) for name, tank in ship.tanks.items() for at in tank.tank.overflow]
    if not (supposed and supposed.holes_stopped):
        spills += [(hole.tank, hole.opening.at) for hole in holes(ship)]
    groups = linked_groups([*(duct.spaces for duct in ducts), *((name,) for name, _ in spills)])
    found = []
    for group in dict.fromkeys(groups.values()):
        tanks = [tank for name, tank in ship.tanks.items() if name in group]
        places = {tank.name: place for place, tank in enumerate(tanks)}
        links = [Link(places[d.spaces[0]], places[d.spaces[1]], d.at) for d in ducts if d.spaces[0] in group]
        links += [Link(places[name], OVERBOARD, at) for name, at in spills if name in group]
        solids, factors = zip(*((tank.solid, tank.tank.structure_factor) for tank in tanks), strict=True)
        found.append(Network(tuple(places), solids, factors, tuple(links)))
    return found


def levelled(tanks: Sequence[Contents], joined: Sequence[Network]) -> list[Contents]:
    """Once the liquids have run through the open ducts, and any excess has overflowed."""
    found = {tank.name: tank for tank in tanks}
    for network in joined:
        members = [found[name] for name in network.names]
        if not any(tank.fraction for tank in members):
            continue
        density = _common_density(members)
        fractions = np.clip(network.settled([tank.volume for tank in members]) / network.capacities, 0.0, 1.0)
        for tank, fraction in zip(members, fractions.tolist(), strict=True):
            level = next((same for same in (tank.fraction, 0.0, 1.0) if abs(fraction - same) < NO_CHANGE), fraction)
            filling = tank.filling.model_copy(update={"density": density})
            found[tank.name] = replace(tank, filling=filling, fraction=level, entered=tank.fraction)
    return list(found.values())


def _common_density(tanks: Sequence[Contents]) -> float:
    filled = sorted((tank for tank in tanks if tank.fraction), key=lambda tank: tank.density)
    light, heavy = filled[0], filled[-1]
    if heavy.density - light.density > SAME_DENSITY + 1e-12:
        raise InputError(
            f"'{light.name}' ({light.density:g} t/m³) and '{heavy.name}' ({heavy.density:g} t/m³) are open to each "
            "other, so their liquids mix; give them one density, or close the connection",
            f"tanks.{heavy.name}",
        )
    if light.density == heavy.density:
        return light.density
    return sum(tank.mass for tank in filled) / sum(tank.volume for tank in filled)


def unsaid(ship: Ship, condition: Condition) -> tuple[list[Connection], list[Hole]]:
    """The ducts that may be open and the holes that may spill, of those that this condition's liquids can reach."""
    ducts, openings = tank_ducts(ship, None), list(holes(ship))
    if not ducts and not openings:
        return [], []
    tanks = tank_contents(ship, condition)
    # The rules may take an empty tank as slack: a consumable of a kind that is on board, or a tanker's ballast.
    aboard = {tank.compartment.tank.content for tank in tanks if tank.fraction and tank.is_variable}
    chosen = condition.criteria or ship.vessel.criteria or ()
    if ship.vessel.type == "oil_tanker" or any(name.startswith("marpol") for name in chosen):
        aboard.add("ballast")
    wet = [t.name for t in tanks if t.fraction or t.filling.changes_to or t.compartment.tank.content in aboard]
    reached = _reached(ship, wet)
    return [duct for duct in ducts if duct.spaces[0] in reached], [hole for hole in openings if hole.tank in reached]


def suppositions(ship: Ship, condition: Condition) -> Iterator[Supposition]:
    """What must pass as well, until the model says which is so. Each is named after the condition."""
    ducts, openings = unsaid(ship, condition)
    for words, (ducts_open, holes_stopped) in SUPPOSED.items():
        if (ducts or not ducts_open) and (openings or not holes_stopped):
            name = f"{condition.name}: {words}"
            changes: dict[str, Any] = {"name": name, "ducts_open": ducts_open, "holes_stopped": holes_stopped}
            yield Supposition.model_construct(**(dict(condition) | changes))
