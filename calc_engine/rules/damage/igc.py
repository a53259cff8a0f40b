"""IGC Code, chapter 2: ship survival capability of gas carriers."""

from calc_engine.model.damage import DamageRule
from calc_engine.rules.damage.ibc import EMERGENCY_POWER
from calc_engine.rules.damage.standard import (
    DamageStandard,
    Extent,
    Placement,
    damage_length,
    placement,
    tanker_extents,
)
from calc_engine.rules.damage.survival import Survival
from calc_engine.ship import Ship

TITLE = "IGC Code, chapter 2"
SURVIVAL = Survival("igc", "IGC Code 2.7", (30.0, 30.0), unconfirmed=("area",))
SHALLOW_PENETRATION = 0.76


def standard(ship: Ship, given: DamageRule) -> DamageStandard:
    vessel, kind = ship.vessel, ship.vessel.damage.gas_type
    where = placement(given, _placement(kind or "1G", vessel.rule_length))
    extents = tanker_extents(vessel, given, highest_bottom=2.0, longest_aft=14.5, aft_unconfirmed=True)
    notes = [] if kind or given.location else ["No IGC ship type is given, so 1G, the most demanding, is taken."]
    if where.location != "anywhere":
        extents = (*extents, _shallow(ship))
        notes.append("The shallow side damage is 760 mm deep; the 2016 Code asks more for a large cargo tank.")
    return DamageStandard(
        "igc", TITLE, where, extents, damage_length(vessel), longest_step=3.0, notes=(*notes, EMERGENCY_POWER)
    )


def _placement(kind: str, length: float) -> Placement:
    """2.6.1."""
    ship = f"A type {kind} ship with L of {length:g} m"
    if kind == "1G":
        return Placement("anywhere", "with_neighbours", "A type 1G ship, at any length.")
    if kind == "2G":
        if length > 150:
            return Placement("anywhere", "with_neighbours", f"{ship}, over 150 m.")
        return Placement("anywhere", "alone", f"{ship}, not over 150 m.")
    if kind == "2PG":
        return Placement("one_compartment", "with_neighbours", "A type 2PG ship, at any length.")
    if length >= 80:
        return Placement("one_compartment", "with_neighbours", f"{ship}, 80 m or more.")
    return Placement("one_compartment", "never", f"{ship}, under 80 m.")


def _shallow(ship: Ship) -> Extent:
    """Local damage anywhere in the cargo area, bulkheads included; over the whole length if she has no cargo tanks."""
    cargo = [tank.solid.bounds[:, 0].tolist() for tank in ship.tanks.values() if tank.tank.content == "cargo"]
    aft, forward = (min(map(min, cargo)), max(map(max, cargo))) if cargo else (None, None)
    length, title = damage_length(ship.vessel), "Shallow side, cargo area"
    return Extent(title, "side", length, SHALLOW_PENETRATION, None, aft, forward, True, unconfirmed=True)
