"""The designer's choices under which a ship can pass a damage rule's cases without meeting the rule."""

import math
from collections.abc import Iterator

from calc_engine.errors import InputError
from calc_engine.model.damage import DamageRule
from calc_engine.model.joins import joins
from calc_engine.rules.damage.instruments import given_rules, standard
from calc_engine.rules.damage.standard import DamageStandard
from calc_engine.ship import Ship
from calc_engine.statics.loading import load
from calc_engine.wording import first_few

EASED = "The designer has chosen a lesser damage than the rule's, or fewer places for it."
# The share of the summer displacement that the designer's own initial condition for Load Lines must reach.
AT_THE_LOAD_LINE = 0.99


def easings(ship: Ship, rule: str) -> Iterator[str]:
    """A sentence for each."""
    vessel = ship.vessel
    given = next((given for given in given_rules(vessel) if given.rule == rule), None)
    if given is None:
        return
    asked, spaces = standard(ship, given), [space.space for space in ship.spaces.values()]
    if is_eased(ship, given):
        yield EASED
    if asked.has_stages and not vessel.damage.intermediate_stages:
        yield "No intermediate stage of flooding is checked."
    named = [s.name for s in spaces if s.name in vessel.damage.machinery_spaces and s.effective_use != "machinery"]
    if named and asked.placement.machinery != "with_neighbours":
        yield f"The exception for the machinery space is given to {first_few(named, 3)}, of another use."
    if low := asked.less_permeable(spaces):
        yield f"The permeability entered is below the rule's for {first_few(low, 3)}."
    timed = vessel.subdivision and vessel.subdivision.equalising_time is not None
    if not timed and any(join.open_at_sea is not False for join in joins(vessel)):
        yield "Connected spaces are taken to flood at once, as no equalising time is entered under Subdivision."
    if rule == "load_lines" and _starts_light(ship):
        yield f"Its initial condition, '{vessel.damage.load_line_condition}', is not at the summer load line."


def is_eased(ship: Ship, given: DamageRule) -> bool:
    """Whether the designer's choices leave out damage that the rule asks for. The IGC length aft is unsettled."""
    plain = DamageRule(rule=given.rule, aft_bottom_length=given.aft_bottom_length if given.rule == "igc" else None)
    if given.model_copy(update={"generate": True, "every_condition": False}) == plain:
        return False
    own, asked = standard(ship, given), standard(ship, plain)

    def reach(found: DamageStandard) -> Iterator[tuple[tuple[str, int], float]]:
        where = found.placement
        yield ("location", 0), ("one_compartment", "two_compartments", "anywhere").index(where.location)
        yield ("machinery", 0), ("never", "alone", "with_neighbours").index(where.machinery)
        for extent in found.extents:
            for axis, size in enumerate((extent.length, extent.breadth, extent.height)):
                yield (extent.title, axis), math.inf if size is None else size

    given_reach = dict(reach(own))
    return any(given_reach.get(key, 0.0) < size - 1e-9 for key, size in reach(asked))


def _starts_light(ship: Ship) -> bool:
    vessel = ship.vessel
    own = next((c for c in vessel.conditions if c.name == vessel.damage.load_line_condition), None)
    if own is None or vessel.summer_draught is None:
        return False
    summer = ship.displacement_at(vessel.summer_draught)
    try:
        return load(ship, own).displacement < AT_THE_LOAD_LINE * summer
    except InputError:
        # The damage calculation names the cause, and gives no pass.
        return False
