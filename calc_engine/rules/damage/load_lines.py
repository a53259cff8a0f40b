"""Load Lines Convention, regulation 27: flooding of type A, B-60 and B-100 ships."""

from calc_engine.model import Vessel
from calc_engine.model.damage import DamageRule
from calc_engine.rules.criterion import Criterion, CriterionResult
from calc_engine.rules.damage.standard import (
    DamageStandard,
    Extent,
    Placement,
    damage_length,
    placement,
    side_penetration,
)
from calc_engine.rules.damage.survival import Survival
from calc_engine.ship import Ship
from calc_engine.statics.floating import Position

TITLE = "Load Lines, regulation 27"
SURVIVAL = Survival("load_lines", "Load Lines 27(13)", (15.0, 17.0))
GM = Criterion("load_lines.gm", "Load Lines 27(13)", "GM when flooded, upright", "m", 0.0)


def standard(ship: Ship, given: DamageRule) -> DamageStandard:
    vessel = ship.vessel
    where = placement(given, _placement(vessel))
    length = given.side_length or (damage_length(vessel) if where.location == "anywhere" else None)
    return DamageStandard(
        "load_lines",
        TITLE,
        where,
        (Extent("Side", "side", length, given.side_penetration or side_penetration(vessel)),),
        damage_length(vessel),
        longest_step=3.0,
        main_bulkheads_only=True,
        permeabilities=(("machinery", 0.85),),
        notes=("Range, GZ and area are asked of every case, whether or not the deck is under water.",),
    )


def _placement(vessel: Vessel) -> Placement:
    kind, length = vessel.freeboard_type, vessel.rule_length
    if kind not in ("B-60", "B-100"):
        reason = "A type A ship." if kind == "A" else "She is taken as a type A ship."
        return Placement("one_compartment", "with_neighbours", reason)
    over = length > 150
    reason = f"A type {kind} ship with L of {length:g} m, {'over' if over else 'not over'} 150 m."
    if kind == "B-60":
        return Placement("one_compartment", "with_neighbours" if over else "never", reason, unconfirmed=True)
    return Placement("two_compartments", "alone" if over else "never", reason, unconfirmed=True)


def metacentric_height(upright: Position) -> CriterionResult:
    """Taken upright: at any stable angle of rest, loll included, the slope of GZ is positive by itself."""
    return GM.judge(upright.slope)
