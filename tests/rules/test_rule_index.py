"""From the s of each flooded set to the verdict of SOLAS II-1 regulations 5-1, 6 and 8."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from calc_engine.calculate.subdivision import _assemble
from calc_engine.damage.subdivision import index
from calc_engine.damage.subdivision.cases import Case, FloodedSet, Height
from calc_engine.damage.subdivision.draughts import InitialCondition, ServiceCondition
from calc_engine.damage.subdivision.minimum_gm import MinimumGm
from calc_engine.damage.subdivision.plan import Plan
from calc_engine.damage.subdivision.survival import Survival
from tests.support.ships import barge, box
from tests.support.stand_ins import exactly

DRAUGHTS = [5.0, 4.2, 3.0]
CONDITIONS = [
    InitialCondition(name, draught, 0, 1000, 5, 3, 2)
    for name, draught in zip(("deepest", "partial", "light"), DRAUGHTS, strict=True)
]
LINE = MinimumGm(DRAUGHTS, [0, 0, 0], 0.5, True, "found", [1.0, 0.5, 1.5])


def case(*heights, p=1.0):
    return Case(1, 1, 0, 6, p, [Height(deck, sets) for deck, sets in heights])


def plan_of(**changes):
    """One case, which floods the first of three sets."""
    calculations = [SimpleNamespace(trim=None, conditions=CONDITIONS)]
    sets = [FloodedSet((name,)) for name in "ABC"]
    plan = Plan([], sets, [case((None, [0]))], [], [], [], False, 400, 0.6, None, False, calculations, [], [], [])
    return replace(plan, **changes)


def standings(plan, *by_draught):
    return [index.standing(plan, draught, s) for draught, s in zip(DRAUGHTS, by_draught, strict=True)]


def test_a_damage_has_the_least_s_of_its_lesser_extents_weighted_by_v():
    cases = [case((8.9, [0, 1]), (None, [2, 3, 0])), case((None, [3, 2])), case((None, [1]))]
    found = index.case_survival(cases, 5, np.array([0.9, 0.5, 0.7, 0.2]))
    assert found.tolist() == exactly([0.4 * 0.5 + 0.6 * 0.2, 0.2, 0.5])


def test_a_set_counts_if_every_extent_of_its_damage_may_be_survived():
    plan = plan_of(cases=[case((None, [0, 1])), case((None, [2, 3]))], bow_sets=[4])
    assert index.sets_that_count(plan, np.array([True, False, True, True, False])) == [2, 3, 4]


def test_the_attained_index():
    assert index.attained_index([0.5, 0.7, 0.9]) == exactly(0.4 * 0.5 + 0.4 * 0.7 + 0.2 * 0.9)
    assert index.attained_index([1.1] * 3) == 1
    plan = plan_of(cases=[case((None, [0]), p=1.1)])
    assert index.partial_indices(plan, standings(plan, [1], [0.5], [0])) == exactly([1, 0.55, 0])


@pytest.mark.parametrize(("worse_side", "partial"), [(False, 0.7), (True, 0.5)])
def test_an_unsymmetrical_ship_has_the_mean_of_her_sides_or_the_worse(worse_side, partial):
    plan = plan_of(port_cases=[case((None, [1]))], worse_side=worse_side)
    assert index.partial_indices(plan, standings(plan, *[[0.9, 0.5]] * 3)) == exactly([partial] * 3)


@pytest.mark.parametrize(
    ("passenger_ship", "partial", "complies"),
    [
        (False, (0.6, 0.6, 0.6), True),
        (False, (0.6, 0.6, 0.599), False),
        (False, (1, 1, 0.3), True),
        (False, (1, 1, 0.299), False),
        (False, (0.299, 1, 1), False),
        (True, (1, 0.54, 1), True),
        (True, (1, 0.539, 1), False),
    ],
)
def test_a_reaches_r_and_each_partial_index_its_share_of_r(passenger_ship, partial, complies):
    plan = plan_of(passenger_ship=passenger_ship)
    assert index.complies(plan, standings(plan, *([s] for s in partial))) == complies


@pytest.mark.parametrize(("key", "least"), [("bow_sets", 1), ("side_sets", 0.9)])
def test_every_damage_of_regulation_8_must_reach_its_s_at_every_draught(key, least):
    plan = plan_of(passenger_ship=True, **{key: [1, 2]})
    found = [index.complies(plan, standings(plan, [1] * 3, [1, 1, s], [1] * 3)) for s in (least, least - 0.001)]
    assert found == [True, False]


def result(*by_trim, line=LINE, spaces=(), **changes):
    """`by_trim` has the s of the three sets in each calculation, the same at every draught."""
    trims = [SimpleNamespace(trim=number or None, conditions=CONDITIONS) for number in range(len(by_trim))]
    plan = plan_of(calculations=trims, **changes)

    def survivals(number):
        return [[Survival(s, "heel" if s else "not_converged") for s in by_trim[number]]] * 3

    floodings = SimpleNamespace(
        plan=plan,
        ship=barge(spaces=spaces),
        search=False,
        minimum_gms=lambda: [line] * len(by_trim),
        survivals=survivals,
        standings=lambda number: standings(plan, *[by_trim[number]] * 3),
    )
    return _assemble(floodings)


def test_the_trim_with_the_least_index_governs():
    found = result([0.9, 1, 1], [0.5, 1, 1], [0.7, 1, 1])
    assert (found.attained_index, found.governing, found.verdict) == (exactly(0.5), 1, "fail")


def test_no_pass_while_anything_is_missing():
    verdicts = [result([s, 1, 1], missing=missing).verdict for s, missing in ((1, []), (1, ["It"]), (0.1, ["It"]))]
    assert verdicts == ["pass", "not_evaluated", "fail"]


def test_what_falls_short_is_listed():
    found = result([0.9, 0, 1], side_sets=[0, 2])
    assert {own.set for own in found.not_converged} == {1}
    assert [own.set for own in found.regulation_8] == [0]


def test_the_permeability_of_timber_is_unconfirmed():
    uses = {"void": [-6, 0], "timber": [0, 6]}
    spaces = [{"name": use, "use": use, "boxes": [box([0, 9], y, [0, 9])]} for use, y in uses.items()]
    assert [result([1] * 3, spaces=spaces[:count]).criteria[0].unconfirmed for count in (1, 2)] == [False, True]


@pytest.mark.parametrize(
    ("status", "s", "draught", "gm", "verdict"),
    [
        ("found", 1, 4.6, 0.75, "pass"),
        ("found", 1, 5, 1 - 5e-10, "pass"),
        ("found", 1, 4.6, 0.749, "fail"),
        ("found", 1, 5.1, 9, "not_evaluated"),
        ("not_evaluated", 1, 5, 2 - 5e-10, "pass"),
        ("not_evaluated", 1, 5, 1.999, "not_evaluated"),
        ("not_evaluated", 0.1, 5, 2, "not_evaluated"),
        ("no_kg_passes", 0.1, 5, 2, "fail"),
    ],
)
def test_a_condition_needs_the_minimum_gm_or_that_of_a_calculation_that_complies(status, s, draught, gm, verdict):
    line = LINE if status == "found" else replace(LINE, status=status, gms=[])
    found = result([s, 1, 1], line=line, service=[ServiceCondition("Test", draught, 0, gm)])
    assert (found.conditions[0].status, found.criteria[-1].status) == (verdict, verdict)


def test_without_damages_of_regulation_8_their_s_is_1():
    found = index.standing(plan_of(), 5, [0.5])
    assert (found.bow, found.side_damage) == (1, 1)


def test_the_side_damage_for_400_persons_is_confirmed():
    plan = plan_of(side_sets=[0])
    assert not index.index_criteria(plan, standings(plan, *[[1]] * 3))[-1].unconfirmed


@pytest.mark.parametrize(("status", "least"), [("found", 1), ("not_evaluated", 2)])
def test_only_rounding_of_a_gm_is_forgiven(status, least):
    service = [ServiceCondition("Test", 5, 0, least - short) for short in (1e-9, 1e-8)]
    checks = result([1] * 3, line=replace(LINE, status=status), service=service).conditions
    assert [check.status == "pass" for check in checks] == [True, False]


def test_the_hundred_greatest_losses_are_listed():
    cases = [case((None, [place]), p=place / 6000) for place in range(1, 103)]
    assert [loss.set for loss in result([0.5] * 103, cases=cases).losses] == list(range(102, 2, -1))


def test_the_curves_of_the_index_against_gm_are_the_mean_of_both_sides():
    plan, sides = plan_of(port_cases=[case((None, [1]))]), np.array([[1 / 3, 1], [0, 0.5]])
    floodings = SimpleNamespace(
        plan=plan,
        ship=barge(),
        search=True,
        minimum_gms=lambda: [LINE],
        survivals=lambda _: [[Survival(1)] * 3] * 3,
        standings=lambda _: standings(plan, *[[1] * 3] * 3),
        estimate=lambda _: SimpleNamespace(rungs=[np.array([0.5, 1])], estimated=[SimpleNamespace(sides=sides)]),
    )
    (curve,) = _assemble(floodings).calculations[0].curves
    assert (curve.gms, curve.indices) == ([0.5, 1], [0.1667, 0.75])
