"""IBC Code, chapter 2: ship survival capability of chemical tankers."""

from calc_engine.model.damage import DamageRule
from calc_engine.rules.damage.standard import (
    STILL_CONSIDERED,
    DamageStandard,
    Placement,
    damage_length,
    placement,
    tanker_extents,
)
from calc_engine.rules.damage.survival import Survival
from calc_engine.ship import Ship

TITLE = "IBC Code, chapter 2"
SURVIVAL = Survival("ibc", "IBC Code 2.9", (25.0, 30.0), unconfirmed=("heel", "area"))
EMERGENCY_POWER = "That the emergency source of power works after flooding is not checked here."


def standard(ship: Ship, given: DamageRule) -> DamageStandard:
    vessel, kind = ship.vessel, ship.vessel.damage.chemical_type
    assumed = () if kind or given.location else ("No IBC ship type is given, so type 1, the most demanding, is taken.",)
    return DamageStandard(
        "ibc",
        TITLE,
        placement(given, _placement(kind or "1", vessel.rule_length)),
        tanker_extents(vessel, given, highest_bottom=6.0, longest_aft=5.0, unconfirmed=("forward", "aft")),
        damage_length(vessel),
        longest_step=3.0,
        notes=(*assumed, EMERGENCY_POWER),
    )


def _placement(kind: str, length: float) -> Placement:
    """2.8.1."""
    ship = f"A type {kind} ship with L of {length:g} m"
    if kind == "1":
        return Placement("anywhere", "with_neighbours", "A type 1 ship, at any length.")
    if kind == "2":
        if length > 150:
            return Placement("anywhere", "with_neighbours", f"{ship}, over 150 m.")
        return Placement("anywhere", "alone", f"{ship}, not over 150 m.")
    if length > 225:
        return Placement("anywhere", "with_neighbours", f"{ship}, over 225 m.", unconfirmed=True)
    if length >= 125:
        return Placement("anywhere", "alone", f"{ship}, from 125 m to 225 m.")
    return Placement("anywhere", "never", f"{ship}, under 125 m. {STILL_CONSIDERED}", aft_only=True)
