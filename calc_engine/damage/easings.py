"""The designer's choices under which a ship can pass a damage rule's cases without meeting the rule."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import accumulate

from calc_engine.constants import GRAVITY
from calc_engine.damage.bulkheads import SAME_PLACE
from calc_engine.damage.load_line_condition import load_line_loading
from calc_engine.errors import InputError
from calc_engine.geometry.plane import Plane
from calc_engine.model import Space
from calc_engine.model.damage import DamageRule
from calc_engine.model.joins import equalising_joins
from calc_engine.model.spaces import Connection
from calc_engine.rules.damage import solas
from calc_engine.rules.damage.instruments import given_rules, standard
from calc_engine.rules.damage.standard import DamageStandard
from calc_engine.ship import Compartment, Ship
from calc_engine.statics.loading import Loading, load
from calc_engine.wording import first_few

EASED = "The designer has chosen a lesser damage than the rule's, or fewer places for it."
# The designer's own initial condition for Load Lines must reach this share of the summer displacement, and come within
# this many metres of the prescribed KG.
AT_THE_LOAD_LINE, SAME_KG = 0.99, 0.01
# The share of the hull's volume that may be entered as solid: a skeg and a rudder, say.
MOST_SOLID = 0.005
MOST_NAMED = 3


def easings(ship: Ship, rule: str) -> Iterator[str]:
    """Of a deterministic rule, a sentence for each."""
    vessel = ship.vessel
    given = next((given for given in given_rules(vessel) if given.rule == rule), None)
    if given is None:
        return
    asked = standard(ship, given)
    if is_eased(ship, given):
        yield EASED
    if asked.has_stages and not vessel.damage.intermediate_stages:
        yield "No intermediate stage of flooding is checked."
    if asked.placement.machinery != "with_neighbours":
        yield from _machinery([ship.spaces[name] for name in vessel.damage.machinery_spaces])
    yield from _permeabilities(ship, asked.by_use)
    if equalising_joins(vessel) and (vessel.subdivision is None or vessel.subdivision.equalising_time is None):
        yield "Connected spaces are taken to flood at once, as no equalising time is entered under Subdivision."
    yield from _ducts(ship)
    if rule == "load_lines":
        yield from _initial_condition(ship)


def index_easings(ship: Ship) -> Iterator[str]:
    """Of the subdivision index."""

    def by_use(space: Space) -> float:
        plain = space.model_copy(update={"permeability": None})
        return max(solas.permeability(plain, draught) for draught in solas.DRAUGHTS)

    yield from _permeabilities(ship, by_use)
    yield from _ducts(ship)


def _machinery(rooms: Sequence[Compartment]) -> Iterator[str]:
    if others := [room.name for room in rooms if room.space.effective_use != "machinery"]:
        yield f"The exception for the machinery space is given to {first_few(others, MOST_NAMED)}, of another use."
    ends = sorted(room.solid.bounds[:, 0].tolist() for room in rooms)
    reached = accumulate((forward for _, forward in ends), max)
    if any(aft > forward + SAME_PLACE for (aft, _), forward in zip(ends[1:], reached, strict=False)):
        yield "The exception is for one machinery space, and is given to rooms that lie apart."


def less_permeable(spaces: Iterable[Compartment], by_use: Callable[[Space], float]) -> list[Compartment]:
    """Those whose entered permeability is below the rule's."""
    return [own for own in spaces if own.space.permeability is not None and own.space.permeability < by_use(own.space)]


def _permeabilities(ship: Ship, by_use: Callable[[Space], float]) -> Iterator[str]:
    low = less_permeable(ship.spaces.values(), by_use)
    if sum(own.volume for own in low if not own.space.permeability) <= MOST_SOLID * ship.hull.volume:
        low = [own for own in low if own.space.permeability]
    if low:
        yield f"The permeability entered is below the rule's for {first_few([own.name for own in low], MOST_NAMED)}."


def _ducts(ship: Ship) -> Iterator[str]:
    """Those that are credited with cross-flooding. `connected_to` says by itself that spaces flood together."""
    vessel = ship.vessel
    ducts = [duct for duct in equalising_joins(vessel) if duct in vessel.connections]
    if unsaid := [duct.name for duct in ducts if duct.open_at_sea is None]:
        yield f"Cross-flooding is credited to {first_few(unsaid, MOST_NAMED)}, not said to be open at sea."
    if vessel.subdivision is None or (minutes := vessel.subdivision.equalising_time) is None:
        return
    for pair in dict.fromkeys(frozenset(duct.spaces) for duct in ducts):
        together = [duct for duct in ducts if pair == set(duct.spaces)]
        if (least := _least_minutes(ship, together)) and least > max(minutes, solas.AT_ONCE):
            names = first_few([duct.name for duct in together], MOST_NAMED)
            yield f"By the area entered, {names} cannot equalise in under {least:,.1f} minutes."


def _least_minutes(ship: Ship, ducts: Sequence[Connection]) -> float | None:
    """To fill half of the lesser space below the waterline, under a head of her whole draught that never falls."""
    draught = ship.vessel.summer_draught
    areas = [duct.area / math.sqrt(max(duct.k, 1.0)) if duct.k else duct.area for duct in ducts if duct.area]
    if not draught or len(areas) < len(ducts):
        return None
    volume = min(ship.spaces[name].solid.below(Plane(draught)).volume for name in ducts[0].spaces) / 2
    return volume / (sum(areas) * math.sqrt(2 * GRAVITY * draught)) / 60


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
    return any(key not in given_reach or given_reach[key] < size - 1e-9 for key, size in reach(asked))


def _initial_condition(ship: Ship) -> Iterator[str]:
    vessel = ship.vessel
    own = next((c for c in vessel.conditions if c.name == vessel.damage.load_line_condition), None)
    if own is None or vessel.summer_draught is None:
        return
    # If her own cannot be loaded, the damage calculation names the cause and gives no pass.
    with suppress(InputError):
        loading = load(ship, own)
        if loading.displacement < AT_THE_LOAD_LINE * ship.displacement_at(vessel.summer_draught):
            yield f"Its initial condition, '{own.name}', is not at the summer load line."
        elif (lower := _corrected_kg(load_line_loading(ship)) - _corrected_kg(loading)) > SAME_KG:
            yield f"Its initial condition, '{own.name}', has a KG {lower:.2f} m below that of regulation 27(11)."


def _corrected_kg(loading: Loading) -> float:
    return loading.total.centre[2] + loading.free_surface_moment(0.0) / loading.displacement
