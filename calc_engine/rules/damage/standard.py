"""What a deterministic damage rule asks of one ship: how large the damage is, and where it may lie."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Literal

from calc_engine.errors import InputError
from calc_engine.model import Space, Vessel
from calc_engine.model.damage import DamageRule, Location, MachineryFlooding
from calc_engine.rules.intact.marpol_27 import deadweight_of
from calc_engine.ship import Ship

# MARPOL Annex I 28.4.2, IBC Code 2.7.2 and IGC Code 2.5. Every other use has the highest value.
PERMEABILITIES = (("stores", 0.60), ("machinery", 0.85))
HIGHEST_PERMEABILITY = 0.95
STILL_CONSIDERED = "The Administration must still consider the machinery space flooded; list that case to see it."


@dataclass(frozen=True)
class Extent:
    """The greatest damage of one kind. It lies between `aft` and `forward`, where those are given.

    Without a `length` it runs from bulkhead to bulkhead. Side damage without a `breadth` reaches the centreline,
    and has no `height` because it has no limit. Raking opens only the shell, up to its `height`.
    """

    title: str
    kind: Literal["side", "bottom", "raking"]
    length: float | None
    breadth: float | None
    height: float | None = None
    aft: float | None = None
    forward: float | None = None
    crosses_bulkheads: bool = False
    unconfirmed: bool = False


@dataclass(frozen=True)
class Placement:
    """`reason` says why the damage may lie there. With `aft_only`, `machinery` holds only for a space that lies aft."""

    location: Location
    machinery: MachineryFlooding
    reason: str
    unconfirmed: bool = False
    aft_only: bool = False


@dataclass(frozen=True)
class DamageStandard:
    """`reason` says why the rule applies, and `missing` what must be entered before all its cases can be found.

    Between bulkheads, those less than `bulkhead_spacing` apart do not both count, nor one with a step longer than
    `longest_step`. With `main_bulkheads_only`, neither do those of tanks that lie along a larger space. With
    `loses_tank_bulkheads`, nor does any of a wing or double-bottom tank that lies within the penetration.
    """

    rule: str
    title: str
    placement: Placement
    extents: tuple[Extent, ...]
    bulkhead_spacing: float
    longest_step: float = 3.05
    main_bulkheads_only: bool = False
    permeabilities: tuple[tuple[str, float], ...] = PERMEABILITIES
    has_stages: bool = True
    reason: str = ""
    generates: bool = True
    missing: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    loses_tank_bulkheads: bool = False

    def permeability(self, space: Space) -> float:
        return self.by_use(space) if space.permeability is None else space.permeability

    def by_use(self, space: Space) -> float:
        return dict(self.permeabilities).get(space.effective_use, HIGHEST_PERMEABILITY)


def damage_length(vessel: Vessel, at_most: float = 14.5) -> float:
    return float(min(vessel.rule_length ** (2 / 3) / 3, at_most))


def side_penetration(vessel: Vessel) -> float:
    return min(vessel.breadth / 5, 11.5)


def from_forward_perpendicular(vessel: Vessel, share: float) -> float:
    return vessel.length_bp - share * vessel.rule_length


def tanker_extents(
    vessel: Vessel, given: DamageRule, highest_bottom: float, longest_aft: float, unconfirmed: Collection[str] = ()
) -> tuple[Extent, ...]:
    """The side and bottom damage that MARPOL Annex I 28.2, IBC Code 2.5 and IGC Code 2.3 have in common.

    `unconfirmed` names the bottom damages, `forward` or `aft`, whose figures are so.
    """
    length, breadth = damage_length(vessel), vessel.breadth
    height = given.bottom_height or min(breadth / 15, highest_bottom)
    aft_length = given.aft_bottom_length or damage_length(vessel, longest_aft)
    forward = Extent("Bottom, forward 0.3 L", "bottom", length, min(breadth / 6, 10.0), height)
    aft = Extent("Bottom, elsewhere", "bottom", aft_length, min(breadth / 6, 5.0), height)
    return (
        Extent("Side", "side", given.side_length or length, given.side_penetration or side_penetration(vessel)),
        replace(forward, aft=from_forward_perpendicular(vessel, 0.3), unconfirmed="forward" in unconfirmed),
        replace(aft, unconfirmed="aft" in unconfirmed),
    )


def placement(given: DamageRule, by_rule: Placement) -> Placement:
    """The designer's choice where there is one."""
    where = by_rule
    if given.location:
        where = Placement(given.location, given.machinery or "with_neighbours", "Chosen by the designer.")
        where = replace(where, aft_only=by_rule.aft_only and where.machinery != "with_neighbours")
    elif given.machinery and given.machinery != by_rule.machinery:
        reason = f"{by_rule.reason} How the machinery space floods was chosen by the designer."
        where = replace(by_rule, machinery=given.machinery, reason=reason, aft_only=False)
    # Where damage may lie anywhere, no rule spares the bulkheads of a machinery space that is not aft.
    return replace(where, aft_only=True) if (where.location, where.machinery) == ("anywhere", "alone") else where


def deadweight(ship: Ship) -> float | None:
    """None too if she cannot float at her summer draught."""
    try:
        return deadweight_of(ship)
    except InputError:
        return None
