"""The loadings that the limits claim, in words, and how a real one differs from them."""

from collections.abc import Iterator, Sequence

from calc_engine.damage.coverage import gaps
from calc_engine.limits.damage_loadings import CARGO_SHARES, cargo_fractions, cargo_tanks, empty_content, free_tanks
from calc_engine.limits.lengthwise import runs_further
from calc_engine.limits.slack import exceeds_allowance
from calc_engine.model import Condition
from calc_engine.rules.damage.instruments import given_rules
from calc_engine.ship import Ship
from calc_engine.statics.contents import Contents
from calc_engine.statics.holes import holes
from calc_engine.statics.plumbing import dry_outlets, tank_ducts
from calc_engine.statics.stability import Stability
from calc_engine.wording import first_few

# What still counts as the same: metres between G and B athwartships, metres of GZ, a share of a tank, and of a mass.
OFF_CENTRE, SAME_LEVER, SAME_LEVEL, SAME_MASS = 0.001, 0.0001, 0.005, 0.001
# And a share of her stiffness in trim.
SAME_STIFFNESS = 0.0005
MOST_NAMED = 3
NOT_FLOODED = "The limit may be too high: part of the hull belongs to no space, and no damage case floods it."


def assumptions(ship: Ship, damage: bool) -> list[str]:
    """`damage` says that the limits include those of the damage rules."""
    found = [*(_damage_assumptions(ship) if damage else ())]
    found.append(f"She is upright, in water of {ship.vessel.water_density:.3f} t/m³.")
    if ship.tanks:
        found.append(
            "KG is corrected by the upright moments of all free surfaces. The limits allow for what slack tanks lose "
            "beyond that as she heels and trims, at any level, with liquids no denser than those of the tank tables."
        )
    if ship.tanks and any(condition.free_surface == "imo_k" for condition in ship.vessel.conditions):
        found.append("Liquids move as they really do. The IMO coefficient k can take more from GZ than that.")
    if spilling := _spilling(ship):
        found.append(f"Tanks that can overflow are empty: {_named(spilling, len(spilling))}.")
    if joined := [" with ".join(f"'{name}'" for name in pair) for pair in _joined(ship)]:
        found.append(f"Joined tanks are both empty or both pressed full: {'; '.join(joined)}.")
    return found


def _damage_assumptions(ship: Ship) -> Iterator[str]:
    least, most = CARGO_SHARES
    if cargo_tanks(ship):
        yield (
            "For damage, liquid cargo is spread evenly: every cargo tank is filled to the same percentage, 98% at "
            f"most, at the density of the tank tables. Unless they are at 98%, it makes up {least:.0%} to {most:.0%} "
            "of the deadweight."
        )
    if any(tank.tank.content == empty_content(ship) for tank in ship.tanks.values()):
        yield f"For damage, the {empty_content(ship)} tanks are empty."
    if _wind_counts(ship):
        yield "For damage, no deck cargo adds to her windage."
    if _has_gaps(ship):
        yield NOT_FLOODED


def departures(stability: Stability, condition: Condition, damage: bool) -> Iterator[str]:
    """Each way in which one state of a condition lies outside the assumptions, but for her water."""
    ship, loading = stability.ship, stability.loading
    held = {tank.name: tank.contents for tank in loading.tanks}
    if (off := abs(loading.total.centre[1] - stability.hydrostatics.tcb)) > OFF_CENTRE:
        yield f"She is not upright: G is {off:.3f} m to one side."
    if spilling := [name for name in _spilling(ship) if held[name].fraction]:
        yield f"There is liquid that can overflow in {_named(spilling)}."
    shared = [pair for pair in _joined(ship) if {round(held[name].fraction, 9) for name in pair} not in ({0}, {1})]
    if shared:
        yield f"Liquid can run between joined tanks: {_named([name for pair in shared for name in pair])}."
    if short := loading.understated_surfaces():
        yield f"A lesser free-surface moment than the real one is entered for {_named(list(short))}."
    by_k = condition.free_surface == "imo_k"
    doubtful = [
        tank for tank in loading.tanks if by_k or tank.contents.density > tank.contents.compartment.tank.density
    ]
    in_heel = SAME_LEVER * loading.displacement
    in_trim = SAME_STIFFNESS * loading.displacement * stability.hydrostatics.km_longitudinal
    if over := [tank.name for tank in doubtful if exceeds_allowance(tank, in_heel) or runs_further(tank, in_trim)]:
        cause = "By the IMO coefficient k" if by_k else "With its denser liquid"
        yield f"{cause}, more is lost than the limit allows for in {_named(over)}."
    if damage:
        yield from _damage_departures(ship, held, loading.displacement)
        if condition.windage and _wind_counts(ship):
            yield "Deck cargo adds to her windage when damaged."


def _damage_departures(ship: Ship, held: dict[str, Contents], displacement: float) -> Iterator[str]:
    if cargo := [held[tank.name] for tank in cargo_tanks(ship)]:
        yield from _cargo_departures(cargo, *cargo_fractions(ship, displacement))
    content, residue = empty_content(ship), ship.vessel.free_surfaces.residue / 100
    filled = [name for name, own in held.items() if own.compartment.tank.content == content and own.fraction > residue]
    if filled:
        yield f"There is {content} in {_named(filled)}."
    free = free_tanks(ship).values()
    if heavy := [own.name for own in free if held[own.name].mass > (1 + SAME_MASS) * own.capacity * own.tank.density]:
        yield f"The liquid in {_named(heavy)} weighs more than the tank tables give."
    if _has_gaps(ship):
        yield NOT_FLOODED


def _cargo_departures(cargo: Sequence[Contents], lowest: float, highest: float) -> Iterator[str]:
    least, most = min(own.fraction for own in cargo), max(own.fraction for own in cargo)
    if most - least > SAME_LEVEL:
        yield f"The cargo is not spread evenly: its tanks are from {least:.1%} to {most:.1%} full."
    elif least < lowest - SAME_LEVEL or most > highest + SAME_LEVEL:
        span = " to ".join(dict.fromkeys(f"{fraction:.1%}" for fraction in (lowest, highest)))
        yield f"The cargo tanks are {most:.1%} full, and at this draught the limit is for {span}."
    other = [
        own.name for own in cargo if own.fraction and abs(own.density / own.compartment.tank.density - 1) > SAME_MASS
    ]
    if other:
        yield f"The cargo in {_named(other)} has another density than in the tank tables."


def _joined(ship: Ship) -> list[tuple[str, ...]]:
    """Pairs of tanks whose duct is not known to be shut at sea."""
    return sorted({tuple(sorted(duct.spaces)) for duct in (*tank_ducts(ship, True), *tank_ducts(ship, None))})


def _spilling(ship: Ship) -> list[str]:
    holed = {hole.tank for hole in holes(ship)} | {tank for tank, _ in dry_outlets(ship)}
    return [name for name, tank in ship.tanks.items() if tank.tank.overflow or name in holed]


def _wind_counts(ship: Ship) -> bool:
    return any(rule.rule == "naval" for rule in given_rules(ship.vessel))


def _has_gaps(ship: Ship) -> bool:
    return any(rule.generate for rule in given_rules(ship.vessel)) and bool(gaps(ship))


def _named(names: Sequence[str], most: int = MOST_NAMED) -> str:
    return first_few([f"'{name}'" for name in dict.fromkeys(names)], most)
