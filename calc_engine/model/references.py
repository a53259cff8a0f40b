"""Checks across the parts of a vessel: names are unique, and every name that is used exists."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from difflib import SequenceMatcher, get_close_matches
from graphlib import CycleError, TopologicalSorter
from heapq import nlargest

from calc_engine.errors import Problem
from calc_engine.model.loading import Condition
from calc_engine.model.vessel import Vessel

_NAMED_LISTS = (
    "spaces",
    "openings",
    "connections",
    "conditions",
    "appendages",
    "damage_cases",
    "criteria_sets",
    "inclinings",
)


def suggestion(word: str, known: Collection[str]) -> str:
    by_lower_case = {name.lower(): name for name in known}
    matcher = SequenceMatcher(b=word.lower())

    def shared_letters(name: str) -> float:
        matcher.set_seq1(name)
        return matcher.quick_ratio()

    # A full comparison with each of many long, similar names would take minutes.
    close = get_close_matches(word.lower(), nlargest(10, by_lower_case, key=shared_letters), n=1)
    return f"; did you mean '{by_lower_case[close[0]]}'?" if close else ""


def unknown_names(names: Iterable[str], known: Collection[str], field: str, kind: str) -> Iterator[Problem]:
    for name in names:
        if name not in known:
            yield Problem(field, f"there is no {kind} named '{name}'{suggestion(name, known)}")


def condition_problems(condition: Condition, tanks: Collection[str]) -> Iterator[Problem]:
    """Fields are relative to the condition."""
    yield from unknown_names(condition.tanks, tanks, "tanks", "tank")
    for stage in condition.stages:
        yield from unknown_names(stage.tanks, tanks, f"stages[{stage.name}].tanks", "tank")


def vessel_problems(vessel: Vessel) -> Iterator[Problem]:
    for key in _NAMED_LISTS:
        for name, count in Counter(row.name for row in getattr(vessel, key)).items():
            if count > 1:
                yield Problem(f"{key}[{name}].name", f"the name '{name}' is used {count} times")
    if vessel.summer_draught and vessel.summer_draught > vessel.depth:
        yield Problem("summer_draught", f"{vessel.summer_draught:g} m is more than the depth, {vessel.depth:g} m")
    yield from _space_problems(vessel)
    yield from _damage_problems(vessel)
    tanks = {space.name for space in vessel.spaces if space.tank}
    for inclining in vessel.inclinings:
        yield from unknown_names(inclining.tanks, tanks, f"inclinings[{inclining.name}].tanks", "tank")
    for condition in vessel.conditions:
        for problem in condition_problems(condition, tanks):
            yield Problem(f"conditions[{condition.name}].{problem.field}", problem.message)


def _damage_problems(vessel: Vessel) -> Iterator[Problem]:
    settings, spaces = vessel.damage, {space.name for space in vessel.spaces if not space.auxiliary}
    conditions = {condition.name for condition in vessel.conditions}
    for rule, count in Counter(given.rule for given in vessel.damage_rules or ()).items():
        if count > 1:
            yield Problem("damage_rules", f"the rule '{rule}' is listed {count} times")
    yield from unknown_names(settings.machinery_spaces, spaces, "damage.machinery_spaces", "space")
    yield from unknown_names(settings.empty_spaces, spaces, "damage.empty_spaces", "space")
    yield from unknown_names(settings.excluded_conditions, conditions, "damage.excluded_conditions", "condition")
    for point in vessel.subdivision.critical_points if vessel.subdivision else ():
        field = f"subdivision.critical_points[{point.name}].space"
        yield from unknown_names(filter(None, [point.space]), spaces, field, "space")
    initial = filter(None, [settings.load_line_condition])
    yield from unknown_names(initial, conditions, "damage.load_line_condition", "condition")


def _space_problems(vessel: Vessel) -> Iterator[Problem]:
    shapes = {space.name: space.built_from for space in vessel.spaces}
    real = {space.name for space in vessel.spaces if not space.auxiliary}
    for space in vessel.spaces:
        yield from unknown_names(space.built_from, shapes, f"spaces[{space.name}]", "space")
        yield from unknown_names(space.connected_to, real, f"spaces[{space.name}].connected_to", "space")
    for connection in vessel.connections:
        field = f"connections[{connection.name}].spaces"
        yield from unknown_names(connection.spaces, shapes, field, "space")
        for name in dict.fromkeys(connection.spaces):
            if name in shapes and name not in real:
                yield Problem(field, f"'{name}' is auxiliary, and is never filled or flooded")
        if connection.spaces[0] == connection.spaces[1]:
            yield Problem(field, f"it joins '{connection.spaces[0]}' to itself; name two different spaces")
    for opening in vessel.openings:
        yield from unknown_names(filter(None, [opening.space]), real, f"openings[{opening.name}].space", "space")
    for case in vessel.damage_cases:
        yield from unknown_names(case.spaces, real, f"damage_cases[{case.name}].spaces", "space")
    try:
        TopologicalSorter(shapes).prepare()
    except CycleError as error:
        circle = error.args[1]
        yield Problem(f"spaces[{circle[0]}]", "is built from itself: " + " → ".join(circle))
