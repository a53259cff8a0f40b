"""MARPOL Annex I, regulation 28: subdivision and damage stability of oil tankers."""

from calc_engine.model import Vessel
from calc_engine.model.damage import DamageRule
from calc_engine.rules.damage.standard import (
    DamageStandard,
    Extent,
    Placement,
    damage_length,
    deadweight,
    from_forward_perpendicular,
    placement,
    tanker_extents,
)
from calc_engine.rules.damage.survival import Survival
from calc_engine.ship import Ship

TITLE = "MARPOL Annex I, regulation 28"
SURVIVAL = Survival("marpol", "MARPOL I/28.3", (25.0, 30.0))
RAKING_FROM, LONG_RAKING_FROM = 20_000.0, 75_000.0


def standard(ship: Ship, given: DamageRule) -> DamageStandard:
    vessel, tonnes = ship.vessel, deadweight(ship)
    extents = tanker_extents(vessel, given, highest_bottom=6.0, longest_aft=5.0)
    missing: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    if given.raking is False:
        notes = ("Raking damage was left out by the designer.",)
    elif tonnes is None:
        missing = ("Enter the deadweight, or the summer draught and the lightship: raking damage depends on it.",)
    elif given.raking or tonnes >= RAKING_FROM:
        extents = (*extents, _raking(vessel, tonnes))
        notes = (f"Raking damage is taken for a deadweight of {tonnes:,.0f} t.",)
    else:
        notes = (f"Raking damage does not apply: the deadweight of {tonnes:,.0f} t is under 20,000 t.",)
    where = placement(given, _placement(vessel.rule_length))
    return DamageStandard("marpol", TITLE, where, extents, damage_length(vessel), missing=missing, notes=notes)


def _placement(length: float) -> Placement:
    """28.1."""
    if length > 225:
        return Placement("anywhere", "with_neighbours", f"L is {length:g} m, over 225 m (28.1.1).")
    if length > 150:
        return Placement("anywhere", "alone", f"L is {length:g} m, over 150 m and up to 225 m (28.1.2).")
    return Placement("one_compartment", "never", f"L is {length:g} m, not over 150 m (28.1.3).")


def _raking(vessel: Vessel, tonnes: float) -> Extent:
    """28.2.3. The bottom is taken to end at the height of bottom damage, which clears the bilge."""
    share = 0.6 if tonnes >= LONG_RAKING_FROM else 0.4
    return Extent(
        "Bottom raking",
        "raking",
        share * vessel.rule_length,
        vessel.breadth / 3,
        min(vessel.breadth / 15, 6.0),
        aft=from_forward_perpendicular(vessel, share),
        crosses_bulkheads=True,
    )
