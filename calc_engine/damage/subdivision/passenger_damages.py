"""The damages that a passenger ship must survive whatever her index (regulation 8)."""

from collections.abc import Sequence

from calc_engine.damage.breaches import Breaches, Direction
from calc_engine.damage.bulkheads import Compartments
from calc_engine.damage.subdivision.zones import SAME_PLACE
from calc_engine.geometry.solid import Solid
from calc_engine.rules.damage import solas
from calc_engine.rules.damage.solas_probability import HIGHEST_DAMAGE
from calc_engine.rules.damage.standard import DamageStandard, Extent, Placement
from calc_engine.ship import Ship


def bow_damages(ship: Ship, deepest: float) -> list[frozenset[str]]:
    """All the compartments that reach into the forward 0.08 L, from side to side."""
    vessel = ship.vessel
    limit = vessel.length_bp - solas.BOW_DAMAGE * vessel.rule_length + SAME_PLACE
    spaces = frozenset(name for name, solid in _within_reach(ship, deepest).items() if solid.bounds[1, 0] > limit)
    return [spaces]


def side_damages(ship: Ship, deepest: float, breadth: float, sides: Sequence[Direction]) -> list[frozenset[str]]:
    """With fewer than 400 persons the damage lies between bulkheads, unless they are closer than its length."""
    persons, spaces = solas.persons_on_board(ship.vessel), _within_reach(ship, deepest)
    length, penetration = solas.side_damage(persons, ship.vessel.rule_length, breadth)
    extent = Extent("Side damage", "side", length, penetration)
    between = DamageStandard("", "", Placement("one_compartment", "with_neighbours", ""), (), length, SAME_PLACE)
    found: set[frozenset[str]] = set()
    for side in sides if spaces else ():
        breaches = Breaches(ship.moulded, spaces, deepest, extent, side, breadth=breadth)
        opened = breaches.sets(length)
        if persons < solas.MANY_PERSONS:
            opened = list(filter(Compartments(ship, between, breaches.reach).is_one, opened))
        found.update(opened)
    return sorted(found, key=sorted)


def _within_reach(ship: Ship, deepest: float) -> dict[str, Solid]:
    solids = {name: space.inside.solid for name, space in ship.spaces.items() if space.inside}
    return {name: solid for name, solid in solids.items() if solid.bounds[0, 2] < deepest + HIGHEST_DAMAGE}
