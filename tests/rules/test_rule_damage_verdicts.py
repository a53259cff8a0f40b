"""From the stages of each deterministic case to the verdict of a condition and of a rule."""

from dataclasses import replace
from itertools import pairwise

import pytest

from calc_engine.calculate import damage
from calc_engine.damage import assessment
from calc_engine.damage.assessment import Assessor, Stage, rank
from calc_engine.damage.cases import Case
from calc_engine.damage.plan import DamagePlan, PlannedCondition, RulePlan
from calc_engine.errors import NoEquilibriumError
from calc_engine.model.damage import DamageRule
from calc_engine.rules.criterion import Criterion
from calc_engine.rules.damage import instruments
from calc_engine.statics.loading import load
from tests.support.ships import barge, box, tank
from tests.support.stand_ins import exactly, flooded, opening

LEVER, AREA = Criterion("lever", "", "", "m", 0.1), Criterion("area", "", "", "m·rad", 0.01)
SPACES = [
    {"name": "Hold", "boxes": [box([27, 33], [-6, 6], [0, 10])], "permeability": 1},
    {"name": "Port", "boxes": [box([10, 14], [4, 6], [0, 10])]},
    {"name": "Starboard", "boxes": [box([10, 14], [-6, -4], [0, 10])]},
]


def tanker(**keys):
    return barge(spaces=SPACES, summer_draught=4, openings=[opening(80), opening(80, side=-1)], **keys)


def standard(ship, rule="marpol"):
    return instruments.standard(ship, DamageRule(rule=rule))


def assessor(rule="marpol", **keys):
    ship = tanker(**keys)
    return Assessor(load(ship, ship.vessel.conditions[0]), standard(ship, rule), ["Hold"])


def stage(number, *criteria, status="afloat", position=None):
    return Stage(number, 1.0, status, list(criteria), position, reason=status)


@pytest.mark.parametrize("quickly", [False, True])
def test_five_stages_share_the_floodwater_equally(quickly):
    stages = assessor().stages(quickly)
    assert [own.number for own in stages] == [None, 1, 2, 3, 4, 5]
    assert [own.share for own in stages] == exactly([1, *(sixths / 6 for sixths in range(1, 6))])
    assert [own.position.waterplane.offset for own in stages] == exactly([4 + 4 / 9 * own.share for own in stages])
    assert {own.verdict for own in stages} == {"pass"}


@pytest.mark.parametrize(("choice", "reference"), [("intact", True), ("less_lost_liquid", False)])
def test_the_displacement_that_gz_refers_to(choice, reference):
    assert assessor(damage={"reference_displacement": choice}).flooding.intact_reference == reference


@pytest.mark.parametrize(("status", "verdict"), [("sinks", "fail"), ("capsizes", "fail"), ("not_converged", None)])
def test_a_lost_ship_fails_and_an_unsolved_one_is_left_open(monkeypatch, status, verdict):
    def lost(*_):
        raise NoEquilibriumError(status, "Why")

    monkeypatch.setattr(assessment, "Flooded", lost)
    (final,) = assessor().stages()
    assert {final.verdict, *(result.status for result in final.criteria)} == {verdict or "not_evaluated"}


def test_the_worst_come_first():
    order = [
        ("sinks", "fail", None),
        ("afloat", "fail", -2),
        ("afloat", "fail", -0.1),
        ("not_converged", "not_evaluated", None),
        ("afloat", "pass", -1e-9),
        ("afloat", "pass", 3),
    ]
    assert all(rank(*worse) < rank(*better) for worse, better in pairwise(order))


def test_the_outcome_is_that_of_the_worst_stage():
    position = flooded(rest=3.14159).equilibrium
    stages = [stage(None, LEVER.judge(0.3), position=position), stage(1, LEVER.judge(0.09), AREA.judge(0.00123456))]
    assert damage.outcome_of(stages) == damage.Outcome("afloat", "fail", -0.8765, "area", 3.142, 1)


def test_what_was_left_open_is_said():
    criteria = LEVER.judge(1, note="Judged"), AREA.without_value("not_evaluated", "Open")
    stages = [stage(None, *criteria), stage(1, status="not_converged")]
    assert list(damage.open_reasons(stages)) == ["Open", "not_converged"]


def plan_of(ship, names=("Hold",), conditions=("Test",), gaps=(), rules=("marpol",), **changes):
    cases, planned = [Case(name, [name]) for name in names], [PlannedCondition(name) for name in conditions]
    plans = [RulePlan(replace(standard(ship, rule), **changes), cases, planned) for rule in rules]
    return DamagePlan([], False, plans, list(gaps), [])


def assembled(ship, plan, verdict_in):
    def outcome(batch, spaces):
        return damage.Outcome("afloat", verdict_in(batch, spaces[0]), 1.0, "area", 2.0, None)

    results = [
        (batch, damage.BatchResult([outcome(batch, spaces) for spaces in batch.spaces], []))
        for batch in damage.batches(ship, plan)
    ]
    return damage.assemble(ship, plan, results)


def test_one_failed_case_fails_its_condition_its_rule_and_the_ship():
    ship = tanker(conditions=[{"name": "Test"}, {"name": "Other"}])
    plan = plan_of(ship, ("Port", "Hold"), ("Test", "Other"), rules=("marpol", "ibc"))

    def verdict_in(batch, space):
        return "fail" if (batch.standard.rule, batch.condition.name, space) == ("ibc", "Other", "Hold") else "pass"

    result = assembled(ship, plan, verdict_in)
    assert [[own.verdict for own in rule.conditions] for rule in result.rules] == [["pass", "pass"], ["pass", "fail"]]
    assert [own.verdict for own in (*result.rules, result)] == ["pass", "fail", "fail"]
    assert (result.entries()[0].case.name, result.entries()[0].condition.name) == ("Hold", "Other")


@pytest.mark.parametrize("keys", [{"gaps": ["A gap"]}, {"missing": ("Enter it.",)}, {"names": ()}, {"conditions": ()}])
def test_no_pass_while_anything_is_left_out(keys):
    ship = tanker()
    result = assembled(ship, plan_of(ship, **keys), lambda *_: "pass")
    assert (result.verdict, len(result.rules[0].reasons)) == ("not_evaluated", 1)


def test_a_case_that_is_switched_off_leaves_the_others_to_be_judged():
    ship = tanker()
    plan = plan_of(ship, ("Hold", "Port"))
    plan.rules[0].cases[1] = replace(plan.rules[0].cases[1], enabled=False)
    assert assembled(ship, plan, lambda _, space: "pass" if space == "Hold" else "fail").verdict == "pass"


def test_a_condition_that_cannot_be_made_up_is_left_open():
    ship = tanker()
    (rule,) = assembled(ship, plan_of(ship, conditions=("Test", "Gone")), lambda *_: "pass").rules
    assert [own.verdict for own in (*rule.conditions, rule)] == ["pass", "not_evaluated", "not_evaluated"]
    assert rule.reasons == ["'Gone' cannot be made up: there is no condition named 'Gone'."]


def test_a_mirror_image_has_the_same_outcome_to_the_other_side():
    ship = tanker()
    result = assembled(ship, plan_of(ship, ("Port", "Starboard")), lambda *_: "pass")
    assert sorted(outcome.heel for outcome in result.rules[0].conditions[0].outcomes) == [-2, 2]


def test_a_failure_ranks_before_an_unsolved_case_whatever_its_other_margins():
    assert rank("afloat", "fail", 0.5) < rank("not_converged", "not_evaluated", None)


def test_a_stage_has_the_position_of_her_list():
    ship = tanker()
    assert Assessor(load(ship, ship.vessel.conditions[0]), standard(ship), ["Starboard"]).final().position.heel > 1


def test_ten_reasons_are_enough():
    ship, missing = tanker(), tuple("abcdefghijkl")
    assert assembled(ship, plan_of(ship, missing=missing), lambda *_: "pass").rules[0].reasons == list(missing[:10])


@pytest.mark.parametrize(("count", "batches"), [(50, 1), (51, 2), (24_000, 400)])
def test_every_case_is_in_one_of_a_bounded_number_of_batches(monkeypatch, count, batches):
    monkeypatch.setattr(damage, "mirror_images", lambda *_: {})
    ship = tanker()
    found = damage.batches(ship, plan_of(ship, ["Hold"] * count))
    assert len(found) == batches
    assert sorted(place for batch in found for place, _ in batch.places) == list(range(count))


@pytest.mark.parametrize(
    ("outflow", "spaces", "stays"),
    [
        ("runs_out", ["Full"], False),
        ("stays_aboard", ["Full", "Empty"], True),
        ("stays_aboard", ["Empty"], False),
        # Its liquid is heavier than the sea that takes its place, so she is deeper if it stays.
        ("worse_of_both", ["Full"], True),
    ],
)
def test_whether_the_liquid_of_a_breached_tank_stays_aboard(outflow, spaces, stays):
    tanks = [tank("Full", [20, 40], [-6, 6], [0, 2], density=2), tank("Empty", [10, 14], [-6, 6], [0, 2])]
    openings = [{"name": "Vent", "at": [30, 0, 5.5], "kind": "weathertight"}, opening(80), opening(80, side=-1)]
    ship = barge(spaces=tanks, openings=openings, conditions=[{"name": "Test", "tanks": {"Full": 100}}])
    loading = load(ship, ship.vessel.conditions[0])
    assert assessment.assessor_for(loading, standard(ship, "load_lines"), spaces, None, outflow).liquid_stays is stays


@pytest.mark.parametrize(("outflow", "stays"), [("stays_aboard", True), ("worse_of_both", False)])
def test_the_liquid_stays_if_so_chosen_even_where_losing_it_is_worse(monkeypatch, outflow, stays):
    monkeypatch.setattr(assessment, "_standing", lambda reading: reading.liquid_stays)
    spaces = [tank("Full", [20, 40], [-6, 6], [0, 2])]
    ship = barge(spaces=spaces, conditions=[{"name": "Test", "tanks": {"Full": 100}}])
    loading = load(ship, ship.vessel.conditions[0])
    assert assessment.assessor_for(loading, standard(ship), ["Full"], None, outflow).liquid_stays is stays
