"""The check before issue, and the tolerances between two calculations."""

import copy

import pytest

from calc_engine.calculate import calculate_condition
from calc_engine.calculate.damage import calculate_damage
from calc_engine.calculate.limiting_kg import limiting_kg
from calc_engine.calculate.subdivision import calculate_subdivision
from calc_engine.review import tolerances
from calc_engine.review.deviations import deviations
from calc_engine.review.effects import effects
from calc_engine.review.findings import Calculated, findings, nothing_to_check
from calc_engine.review.standard_conditions import missing_conditions
from calc_engine.ship import build_ship
from tests.support.booklets import COASTER, box, condition, snapshot

DB, HOLD = COASTER["spaces"]
# The criteria of her type. With her own angle of roll, the formula's range brings no advice.
OWN_SETS = {"criteria": None, "conditions": [own | {"intact": {"roll_angle": 15}} for own in COASTER["conditions"]]}


def found(limits=False, omissions=(), inclinings=(), **changes):
    ship = build_ship(snapshot(**changes))
    conditions = [calculate_condition(ship, one) for one in ship.vessel.conditions]
    results = Calculated(
        conditions,
        limiting_kg(ship) if limits else None,
        calculate_damage(ship),
        calculate_subdivision(ship),
        inclinings,
        dict(omissions),
    )
    messages = {}
    for finding in findings(ship, results):
        messages[finding.check] = f"{messages.get(finding.check, '')} {finding.message}"
    return messages


def opening(y, kind="unprotected"):
    return {"name": f"{kind} {y}", "at": [25, y, 7], "kind": kind}


def test_a_complete_vessel_has_no_findings():
    assert found(limits=True) == {}
    assert found(openings=[opening(0)]) == {}
    assert found(spaces=[DB | {"declared_capacity": 102}, HOLD]) == {}


@pytest.mark.parametrize(
    ("changes", "check", "words"),
    [
        ({"conditions": COASTER["conditions"][:3]}, "standard_conditions", "Missing: Ballast, arrival."),
        ({"conditions": []}, "standard_conditions", "no loading condition"),
        ({"openings": [opening(0, "weathertight")]}, "openings", "No unprotected opening"),
        ({"openings": [opening(3), opening(0)]}, "opening_sides", "to port only"),
        (
            {"openings": [opening(0), opening(-3, "weathertight")]},
            "opening_sides",
            "weathertight openings to starboard",
        ),
        ({"windage": []}, "windage", "No windage"),
        ({"lightship": COASTER["lightship"] | {"source": "estimated"}}, "lightship", "an estimate"),
        ({"spaces": [DB | {"declared_capacity": 103}, HOLD]}, "capacities", "DB holds 100.00 m³, but 103.00"),
        ({"summer_draught": 1.97}, "load_line", "under water in: Full, departure."),
        ({"summer_draught": None}, "load_line", "No summer draught"),
        ({"lightship": COASTER["lightship"] | {"vcg": 8.5}}, "intact", "Full, departure fails"),
        ({"damage_cases": [{"name": "Hold", "spaces": ["Hold"]}]}, "damage", "could not be judged"),
        ({"type": "oil_tanker", **OWN_SETS, "damage_rules": []}, "damage", "applies to her, but is not among"),
        ({"type": "general_cargo"}, "compliance", "severe wind and rolling is not checked"),
        ({"type": "offshore_supply", **OWN_SETS}, "compliance", "MSC.235(82) is not checked"),
        ({"omissions": {"cross_curves": "No topsides."}}, "omissions", "Cross curves: No topsides."),
    ],
)
def test_each_fault_is_found_and_nothing_else(changes, check, words):
    messages = found(**changes)
    assert list(messages) == [check] and words in messages[check]


def test_an_index_that_applies_and_is_missing_is_a_finding():
    """Her hull is far shorter than this length, and that is found too."""
    messages = found(type="general_cargo", load_line_length=80, **OWN_SETS)
    assert list(messages) == ["inputs", "subdivision"]
    assert "80 m" in messages["inputs"] and "has not been calculated" in messages["subdivision"]


def test_a_check_with_nothing_to_look_at_is_not_a_pass():
    idle = nothing_to_check(
        snapshot(spaces=[DB | {"declared_capacity": None}]).vessel, Calculated([], None, None, None, [], {})
    )
    assert idle == ["capacities", "intact", "compliance", "limits", "damage", "subdivision"]


def test_an_index_that_is_not_met_is_a_finding():
    one_space = [DB, {"name": "Hold", "boxes": box((0, 50), z=(0, 5)), "subtract_spaces": ["DB"], "use": "void"}]
    assert "It is not met" in found(type="general_cargo", spaces=one_space, subdivision={})["subdivision"]


def test_a_criterion_that_could_not_be_judged_is_a_finding():
    assert "could not be judged" in found(windage=[], criteria=["is2008_weather"])["intact"]


def test_a_kg_above_its_limit_is_a_finding():
    assert (
        "outside its limit in: Full, departure" in found(True, lightship=COASTER["lightship"] | {"vcg": 8.5})["limits"]
    )


def test_a_damage_case_that_sinks_her_is_a_finding():
    spaces = [DB, {"name": "Hold", "boxes": box((2, 48), z=(1, 5)), "use": "void"}]
    damage = {
        "damage_cases": [{"name": "All", "spaces": ["Hold", "DB"]}],
        "damage_rules": [{"rule": "marpol", "generate": False}],
    }
    assert "is not met in: Full, departure" in found(spaces=spaces, **damage)["damage"]


@pytest.mark.parametrize(
    ("ship_type", "given", "missing"),
    [
        ("fishing", "no_cargo departure, full departure, full arrival", "Arrival with 20% of the catch"),
        ("passenger", "full departure, full arrival, no_cargo departure", "Passengers without cargo, arrival"),
        (
            "general_cargo",
            "full departure, full arrival, ballast departure, ballast arrival, deck_cargo departure",
            "With deck cargo, arrival",
        ),
        ("offshore_supply", "deck_cargo departure, ballast departure, ballast arrival", "Full load, arrival"),
    ],
)
def test_the_standard_conditions_follow_her_type(ship_type, given, missing):
    conditions = [condition(*entry.split(), 100) for entry in given.split(", ")]
    assert list(missing_conditions(snapshot(type=ship_type, conditions=conditions).vessel)) == [f"Missing: {missing}."]


@pytest.mark.parametrize(
    ("tolerance", "base", "allowed"),
    [
        (tolerances.MASS, 10_000, 200),
        (tolerances.LONGITUDINAL, 20, 0.2),
        (tolerances.LONGITUDINAL, 80, 0.5),
        (tolerances.VERTICAL, 2, 0.02),
        (tolerances.VERTICAL, 9, 0.05),
        (tolerances.TRANSVERSE, 0, 0.04),
        (tolerances.LEVER_OR_FREEBOARD, -0.4, 0.02),
        (tolerances.AREA, 0.2, 0.0012),
    ],
)
def test_the_smaller_of_two_tolerances_governs(tolerance, base, allowed):
    assert tolerance.allowed(base, breadth=8) == pytest.approx(allowed)


RESULTS = {
    "conditions": [{"name": "A", "verdict": "pass", "gm_fluid": 2.0, "heel": 0.0, "gz": [{"heel": 30, "gz": 2}]}]
}


def recalculated(**changes):
    results = copy.deepcopy(RESULTS)
    results["conditions"][0] |= changes
    return deviations(RESULTS, results, 10)


def test_deviations_on_both_sides_of_their_tolerance():
    assert recalculated(gm_fluid=1.981, heel=0.99, gz=[{"heel": 30, "gz": 2.049}]).agrees
    report = recalculated(gm_fluid=1.979, heel=1.01, gz=[{"heel": 30, "gz": 2.051}])
    assert [one.quantity for one in report.beyond] == ["GM", "GZ", "Equilibrium angle"]
    assert (report.beyond[0].deviation, report.beyond[0].percent) == pytest.approx((0.021, 1.05))


@pytest.mark.parametrize(
    "change", [{"verdict": "fail"}, {"gm_fluid": None}, {"gm_fluid": float("nan")}, {"gz": []}, {"name": "B"}]
)
def test_a_changed_verdict_or_a_lost_figure_never_agrees(change):
    assert not recalculated(**change).agrees


def test_nothing_to_compare_does_not_agree_but_a_new_quantity_does_no_harm():
    assert not deviations({}, RESULTS, 10).agrees
    assert recalculated(displacement=1000).agrees


def test_a_lost_ship_leaves_no_damage_margin():
    def flooded(verdict, *margins):
        conditions = [{"name": "A", "verdict": verdict, "outcomes": [None, *({"margin": m} for m in margins)]}]
        rule = {"rule": "marpol", "verdict": verdict, "conditions": conditions}
        return RESULTS | {"damage": {"result": {"plan": {"rules": [{"standard": {"title": "M"}}]}, "rules": [rule]}}}

    (worst,) = effects(flooded("pass", 0.5, 0.25), flooded("fail", 0.5, None)).overall
    assert (worst.before, worst.after, worst.status_after) == (25, None, "fail")
