"""The sets of intact criteria by name, and which of them apply to a condition."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from calc_engine.errors import InputError, Problem
from calc_engine.model import Condition, Vessel
from calc_engine.model.references import suggestion
from calc_engine.rules.clause import Clause
from calc_engine.rules.intact import is2008_container as container
from calc_engine.rules.intact import is2008_fishing as fishing
from calc_engine.rules.intact import is2008_supply as supply
from calc_engine.rules.intact.alternatives import unless_general_is_met
from calc_engine.rules.intact.is2008_general import WIDE_HULL, general_clauses, is_wide, wide_hull_clauses
from calc_engine.rules.intact.is2008_passenger import passenger_clauses
from calc_engine.rules.intact.is2008_timber import TIMBER_WEATHER, timber_clauses
from calc_engine.rules.intact.is2008_weather import WeatherRule, weather_clauses
from calc_engine.rules.intact.marpol_27 import LEAST_DEADWEIGHT, deadweight_of, marpol_clauses
from calc_engine.rules.intact.own_criteria import own_clauses
from calc_engine.rules.scope import SHORTEST_SHIP
from calc_engine.ship import Ship


@dataclass(frozen=True)
class BuiltInSet:
    """`weather` is the form of the weather criterion that it holds, if any."""

    title: str
    clauses: Callable[[Vessel, Condition], list[Clause]]
    weather: Callable[[Vessel], WeatherRule] | None = None


# In the order in which they are listed. Where two hold the same criterion, the earlier and stricter form counts.
BUILT_IN = {
    "is2008_general": BuiltInSet("2008 IS Code A/2.2, general criteria", lambda *_: general_clauses()),
    "is2008_wide_hull": BuiltInSet(
        "2008 IS Code A/2.2 with the alternative for wide hulls of MSC.1/Circ.1281", lambda *_: wide_hull_clauses()
    ),
    "is2008_fishing": BuiltInSet(
        "2008 IS Code B/2.1.3, fishing vessels", lambda vessel, _: fishing.fishing_clauses(vessel)
    ),
    "is2008_fishing_small": BuiltInSet(
        "2008 IS Code B/2.1.5, simplified GM of fishing vessels under 30 m", lambda *_: fishing.small_fishing_clauses()
    ),
    "is2008_container": BuiltInSet(
        "2008 IS Code B/2.3, container ships over 100 m", lambda *_: container.container_clauses()
    ),
    "is2008_offshore_supply": BuiltInSet(
        "2008 IS Code B/2.4, offshore supply vessels", lambda vessel, _: supply.supply_clauses(vessel)
    ),
    "is2008_supply_freeboard": BuiltInSet(
        "2008 IS Code B/2.4.4, stern freeboard of offshore supply vessels",
        lambda vessel, _: [supply.stern_freeboard_clause(vessel)],
    ),
    "is2008_weather": BuiltInSet(
        "2008 IS Code A/2.3, severe wind and rolling",
        lambda *_: weather_clauses(WeatherRule()),
        lambda _: WeatherRule(),
    ),
    "is2008_timber": BuiltInSet(
        "2008 IS Code A/3.3, timber deck cargo, with the weather criterion",
        lambda *_: timber_clauses(),
        lambda _: TIMBER_WEATHER,
    ),
    "is2008_fishing_weather": BuiltInSet(
        "2008 IS Code B/2.1.4, severe wind and rolling for fishing vessels",
        lambda vessel, _: fishing.fishing_weather_clauses(vessel),
        fishing.fishing_weather,
    ),
    "is2008_passenger": BuiltInSet("2008 IS Code A/3.1, passenger ships", lambda *_: passenger_clauses()),
    "marpol_27": BuiltInSet(
        "MARPOL Annex I regulation 27, oil tankers", lambda _, condition: marpol_clauses(condition.voyage == "in_port")
    ),
}
_AT_SEA = Condition(name="At sea")


@dataclass(frozen=True)
class Selection:
    """The criteria of one condition, each once, and the form of the weather criterion among them."""

    names: tuple[str, ...]
    clauses: list[Clause]
    weather: WeatherRule | None


def default_sets(ship: Ship, condition: Condition) -> tuple[str, ...]:
    """More than twelve passengers make her a passenger ship, whatever else she is."""
    vessel, names = ship.vessel, _sets_of_type(ship, condition)
    return (*names, "is2008_passenger") if vessel.is_passenger_ship and vessel.type != "naval" else names


def _sets_of_type(ship: Ship, condition: Condition) -> tuple[str, ...]:
    vessel, standard = ship.vessel, ("is2008_general", "is2008_weather")
    # The condition's own outlines are a sign that wind is meant to be checked, even if the vessel has none.
    has_windage = bool(vessel.windage or condition.windage)
    match vessel.type:
        case None | "naval" | "other":
            return standard if has_windage else ("is2008_general",)
        case "fishing":
            return ("is2008_fishing", "is2008_fishing_weather") if has_windage else ("is2008_fishing",)
        case "timber" if condition.intact.timber:
            return ("is2008_timber",)
        case "offshore_supply" if vessel.rule_length <= supply.LONGEST:
            return ("is2008_offshore_supply", "is2008_weather")
        case "offshore_supply":
            return (*standard, "is2008_supply_freeboard")
        case "oil_tanker" if (deadweight := deadweight_of(ship)) is None or deadweight >= LEAST_DEADWEIGHT:
            return ("marpol_27",) if condition.voyage == "in_port" else (*standard, "marpol_27")
    return standard


def required_sets(ship: Ship, condition: Condition) -> tuple[str, ...]:
    """What she must be shown to meet, whatever the designer has chosen. Without a type, the choice is all there is."""
    vessel = ship.vessel
    outside = vessel.type == "naval" or vessel.rule_length < SHORTEST_SHIP
    if vessel.is_passenger_ship and not outside:
        return tuple(dict.fromkeys(("is2008_general", "is2008_weather", *default_sets(ship, condition))))
    free = outside or vessel.type in (None, "other")
    return () if free and (condition.criteria or vessel.criteria) else default_sets(ship, condition)


def stand_ins(vessel: Vessel, condition: Condition, name: str) -> list[tuple[str, ...]]:
    """Each group of sets that the Code lets this ship meet in place of the one that is named."""
    timber: list[tuple[str, ...]] = [("is2008_timber",)] if condition.intact.timber else []
    groups: dict[str, list[tuple[str, ...]]] = {
        "is2008_general": [("is2008_wide_hull",), *timber, *([("is2008_container",)] * (vessel.type == "container"))],
        "is2008_offshore_supply": [
            (name, "is2008_supply_freeboard") for name in ("is2008_general", "is2008_wide_hull")
        ],
        "is2008_weather": timber,
        "is2008_timber": [("is2008_general", "is2008_weather")],
        "is2008_fishing_weather": [("is2008_weather",)],
    }
    return groups.get(name, [])


def select(ship: Ship, condition: Condition) -> Selection:
    """The condition's own sets, or else the vessel's, or else those of her type."""
    vessel = ship.vessel
    if problems := [*set_problems(vessel), *condition_problems(vessel, condition)]:
        raise InputError.of(problems)
    names = condition.criteria or vessel.criteria or default_sets(ship, condition)
    own = [criteria for criteria in vessel.criteria_sets if criteria.name in names]
    wanted = {*names, *(name for criteria in own for name in criteria.includes)}
    chosen: dict[str, Clause] = {}
    weather = None
    # Whole sets come first, so that a criterion which is also named by its id takes the form that its set gives it.
    whole = [built_in for name, built_in in BUILT_IN.items() if name in wanted]
    for built_in, entire in [*((s, True) for s in whole), *((s, False) for s in BUILT_IN.values() if own)]:
        for clause in built_in.clauses(vessel, condition):
            if (entire or clause.criterion.id in wanted) and clause.criterion.id not in chosen:
                chosen[clause.criterion.id] = clause
                if built_in.weather and clause.criterion.id.startswith("is2008.weather_"):
                    weather = built_in.weather(vessel)
    clauses = [*chosen.values(), *(clause for criteria in own for clause in own_clauses(criteria))]
    if not (condition.criteria or vessel.criteria):
        clauses = [unless_general_is_met(clause) for clause in clauses]
    return Selection(tuple(dict.fromkeys(names)), clauses, weather)


def title_of(name: str) -> str:
    return BUILT_IN[name].title if name in BUILT_IN else name


def set_problems(vessel: Vessel) -> Iterator[Problem]:
    """Faults in the vessel's choice of sets and in her own sets."""
    yield from _choice_problems(vessel, vessel.criteria, "criteria")
    if not vessel.criteria_sets:
        return
    ids = [clause.criterion.id for built_in in BUILT_IN.values() for clause in built_in.clauses(vessel, _AT_SEA)]
    uses = Counter(clause.criterion.id for criteria in vessel.criteria_sets for clause in own_clauses(criteria))
    for criteria in vessel.criteria_sets:
        field = f"criteria_sets[{criteria.name}]"
        if criteria.name in BUILT_IN:
            yield Problem(f"{field}.name", f"'{criteria.name}' is the name of a built-in set")
        for name in criteria.includes:
            if name not in BUILT_IN and name not in ids:
                hint = suggestion(name, [*BUILT_IN, *ids])
                yield Problem(f"{field}.includes", f"there is no built-in set or criterion named '{name}'{hint}")
        yield from _scope_problems(vessel, criteria.includes, f"{field}.includes")
        for own, clause in zip(criteria.criteria, own_clauses(criteria), strict=True):
            if uses[clause.criterion.id] > 1:
                message = f"another criterion has the same id, '{clause.criterion.id}'; change the name"
                yield Problem(f"{field}.criteria[{own.name}].name", message)


def condition_problems(vessel: Vessel, condition: Condition) -> Iterator[Problem]:
    return _choice_problems(vessel, condition.criteria, f"conditions[{condition.name}].criteria")


def _choice_problems(vessel: Vessel, names: Sequence[str] | None, field: str) -> Iterator[Problem]:
    known = [*BUILT_IN, *(criteria.name for criteria in vessel.criteria_sets)]
    for name in names or ():
        if name not in known:
            hint = suggestion(name, known) or f"; the sets are {', '.join(known)}"
            yield Problem(field, f"there is no set of criteria named '{name}'{hint}")
    yield from _scope_problems(vessel, names or (), field)


def _scope_problems(vessel: Vessel, names: Sequence[str], field: str) -> Iterator[Problem]:
    """An easier alternative is refused to a ship that it is not meant for."""
    if any(name.startswith(("is2008_wide_", "is2008.wide_")) for name in names) and not is_wide(vessel):
        ratio = vessel.breadth / vessel.depth
        yield Problem(field, f"'is2008_wide_hull' is for B/D of {WIDE_HULL} or more, and hers is {ratio:.2f}")
    for_containers = any(name.startswith(("is2008_container", "is2008.container_")) for name in names)
    if for_containers and vessel.rule_length <= container.LONGER_THAN:
        yield Problem(field, f"'is2008_container' is for ships over 100 m, and she is {vessel.rule_length:g} m long")
