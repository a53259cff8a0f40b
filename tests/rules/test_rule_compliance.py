"""From given results to how she stands by each instrument, as docs/compliance.md has it."""

from dataclasses import replace
from types import SimpleNamespace as Given

import pytest

from calc_engine.calculate import compliance, instruments
from calc_engine.calculate.compliance import Flooded
from calc_engine.calculate.condition_result import ConditionResult
from calc_engine.damage.easings import EASED
from calc_engine.model import Condition
from calc_engine.rules.compliance import Instrument, compliance_of
from calc_engine.rules.criterion import Criterion, verdict_of
from calc_engine.rules.damage import solas
from calc_engine.rules.intact.sets import select
from calc_engine.rules.pitch import LONGITUDINAL_GM
from tests.support.ships import barge, box

GENERAL, WEATHER = "is2008_general", "is2008_weather"
OWN = Criterion("own", "", "Own", "m", 1.0)
IN_PORT = {"voyage": "in_port"}
SPACES = [{"name": "Hold", "boxes": [box([27, 33], [-6, 6], [0, 10])]}]
CASES = [{"name": "Hold", "spaces": ["Hold"]}]
EXCLUDED = {"damage": {"excluded_conditions": ["Test"]}}
LADEN = {"tanks": [Given(content="cargo", mass=1), Given(content="ballast", mass=0)]}
CHEMICAL, OIL = {"type": "chemical_tanker"}, {"type": "oil_tanker", "deadweight": 1000}


def items(mass, vcg=3):
    return {"items": [{"name": "Load", "mass": mass, "lcg": 30, "vcg": vcg}]}


def state(criteria=(), **changes):
    verdict = verdict_of(result.status for result in criteria)
    found = ConditionResult("Test", "afloat", verdict, "inertia", 1.0, *[0.0] * 5, [], [], 0.0, 0.0)
    return replace(found, criteria=list(criteria), **changes)


def standing(condition=None, more=(), result=None, **keys):
    """Of a barge that passes every criterion that she is given, and has `more`."""
    ship = barge(conditions=[{"name": "Test", **(condition or {})}], **{"summer_draught": 4, "spaces": SPACES} | keys)
    (own,) = ship.vessel.conditions
    criteria = [clause.criterion.without_value("pass", "") for clause in select(ship, own).clauses]
    found = instruments.with_instruments(ship, own, state([*criteria, *more], **(result or {})))
    return {line.id: line for line in found.instruments}


def statuses(lines):
    return {id: line.status for id, line in lines.items()}


@pytest.mark.parametrize(
    ("status", "verdict"),
    [
        ("met", "pass"),
        ("not_met", "fail"),
        *((status, "not_evaluated") for status in ("lacking_data", "not_calculated", "not_covered")),
    ],
)
def test_she_complies_only_if_every_instrument_is_met(status, verdict):
    assert compliance_of([Instrument("a", "", "met"), Instrument("b", "", status)]) == verdict


def test_the_first_three_criteria_at_fault_are_named():
    failed = [replace(OWN, title=title).judge(0, note="A note.") for title in "ABC"]
    criteria = [OWN.judge(2), OWN.without_value("fail", "She lolls."), *failed]
    assert instruments.by_criteria("", "", criteria).reason == "She lolls. A. B. And 1 more."
    assert instruments.by_criteria("", "", criteria[:1]) == Instrument("", "", "met")


@pytest.mark.parametrize(
    ("keys", "others"),
    [
        ({}, {}),
        (
            {"more": [OWN.judge(0), replace(OWN, id="b").without_value("not_applicable", "")]},
            {"chosen_criteria": "not_met"},
        ),
        ({"more": [OWN.without_value("not_applicable", "")]}, {}),
        ({"more": [LONGITUDINAL_GM.judge(-1)]}, {"pitch": "not_met"}),
        ({"result": {"verdict": "fail"}}, {"intact": "not_met"}),
        ({"result": {"stages": [state([OWN.judge(0)])]}}, {"chosen_criteria": "not_met"}),
        ({"criteria": [GENERAL]}, {WEATHER: "lacking_data"}),
        ({"criteria": [GENERAL, "is2008_timber"]}, {WEATHER: "lacking_data", "chosen_criteria": "met"}),
        ({"summer_draught": None}, {"load_line": "lacking_data"}),
        ({"result": {"stages": [state(status="sinks")]}}, {"load_line": "lacking_data"}),
        ({"length": 80}, {"solas.index": "lacking_data"}),
        ({"subdivision": {}}, {"solas.index": "not_calculated", "solas.minimum_gm": "not_calculated"}),
    ],
)
def test_the_instruments_of_a_cargo_ship(keys, others):
    expected = dict.fromkeys((GENERAL, WEATHER, "load_line"), "met") | others
    assert statuses(standing(type="general_cargo", **keys)) == expected


def test_in_port_she_is_held_to_neither_the_load_line_nor_the_index():
    assert set(standing(IN_PORT, type="general_cargo", length=80)) == {GENERAL, WEATHER}


def test_the_deepest_stage_says_how_far_she_is_overloaded():
    stages = [state(overloaded=True, hydrostatics=Given(draught=d, volume=1, waterplane_area=1)) for d in (4.1, 4.2)]
    line = standing(result={"stages": stages})["load_line"]
    assert (line.status, line.reason) == ("not_met", "It is 0.200 m under water.")


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        (CHEMICAL, {"ibc": "not_calculated"}),
        (CHEMICAL | {"damage_rules": []}, {"ibc": "lacking_data"}),
        (CHEMICAL | {"damage_rules": [], "condition": IN_PORT}, {}),
        (CHEMICAL | EXCLUDED, {"ibc": "lacking_data"}),
        (OIL | EXCLUDED, {}),
        (OIL | EXCLUDED | {"result": {"tanks": [Given(content="ballast", mass=1)]}}, {}),
        (OIL | EXCLUDED | {"result": LADEN}, {"marpol": "lacking_data"}),
        (OIL | EXCLUDED | {"condition": {"load": "full"}}, {"marpol": "lacking_data"}),
        (OIL | EXCLUDED | {"condition": items(500)}, {"marpol": "lacking_data"}),
        (OIL | EXCLUDED | {"condition": items(500) | {"load": "ballast"}}, {}),
        (OIL | EXCLUDED | {"length": 50, "condition": items(60)}, {}),
        (OIL | EXCLUDED | {"length": 50, "condition": items(60.1)}, {"marpol": "lacking_data"}),
        (EXCLUDED | {"freeboard_type": "B-60", "length": 120}, {"load_lines": "not_calculated"}),
        ({"damage_cases": CASES}, {"": "not_calculated"}),
        ({"damage_cases": CASES} | EXCLUDED, {}),
        (
            CHEMICAL | {"damage_cases": [*CASES, CASES[0] | {"name": "Named", "rule": "igc"}]},
            {"ibc": "not_calculated", "igc": "not_calculated"},
        ),
    ],
)
def test_which_damage_rules_she_must_be_flooded_by(keys, expected):
    found = statuses(standing(**keys))
    assert {id.removeprefix("damage."): found[id] for id in found if id.startswith("damage.")} == expected


@pytest.mark.parametrize(("given", "reason"), [({}, ""), ({"side_length": 1}, EASED)])
def test_a_lesser_damage_is_noted(given, reason):
    assert standing(damage_rules=[{"rule": "ibc", **given}], **CHEMICAL)["damage.ibc"].reason == reason


JOINED = {
    "spaces": [SPACES[0] | {"connected_to": ["Fore"]}, {"name": "Fore", "boxes": [box([40, 45], [-6, 6], [0, 10])]}]
}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"damage": {"intermediate_stages": 0}}, "No intermediate stage"),
        ({"damage": {"machinery_spaces": ["Hold"], "chemical_type": 3}}, "given to Hold"),
        ({"spaces": [SPACES[0] | {"permeability": 0.9}]}, "below the rule's for Hold"),
        (JOINED, "no equalising time is entered"),
        (JOINED | {"subdivision": {"equalising_time": 0}}, ""),
    ],
)
def test_a_choice_that_eases_the_rule_is_noted(keys, words):
    lines = standing(**CHEMICAL | keys)
    assert words in lines["damage.ibc"].reason
    assert bool(words) == bool(lines["damage.ibc"].reason)
    assert "solas.index" not in lines


@pytest.mark.parametrize(("share", "light"), [(0.989, True), (0.99, False)])
def test_her_own_initial_condition_must_be_at_the_load_line(share, light):
    keys = {"length": 120, "freeboard_type": "B-60", "lightship": {"mass": 1000, "lcg": 60, "vcg": 4}}
    load = items(share * 120 * 12 * 4 - 1000)
    line = standing(load, damage={"load_line_condition": "Test"}, **keys)["damage.load_lines"]
    assert ("is not at the summer load line" in line.reason) == light


def test_the_first_three_spaces_that_ease_the_rule_are_named():
    spaces = [{"name": f"S{n}", "permeability": 0.5, "boxes": [box([n, n + 1], [-6, 6], [0, 10])]} for n in range(5)]
    damage = {"machinery_spaces": [space["name"] for space in spaces], "chemical_type": 3}
    assert standing(spaces=spaces, damage=damage, **CHEMICAL)["damage.ibc"].reason.count("S2 and 2 more") == 2


@pytest.mark.parametrize(("half", "status"), [(5.76, None), (5.75, "lacking_data")])
def test_the_timber_criteria_need_a_stow_of_96_per_cent_of_her_beam(half, status):
    stow = {"mass": 10, "boxes": [box([10, 40], [-half, half], [10, 11])]}
    assert statuses(standing({"intact": {"timber": stow}}, type="timber")).get("is2008_timber.stow") == status


@pytest.mark.parametrize(("freeboard", "told"), [("B", False), ("B-60", True)])
def test_she_is_told_when_it_is_deck_cargo_that_brings_in_the_index(freeboard, told):
    line = standing(type="container", length=120, freeboard_type=freeboard)["solas.index"]
    assert ("cargo on deck" in line.reason) == told


def test_deck_cargo_brings_in_the_index_before_its_condition_is_saved():
    ship = barge(type="bulk_carrier", length=120, freeboard_type="B-60", summer_draught=4, spaces=SPACES)
    for load, needed in (("full", False), ("deck_cargo", True)):
        found = instruments.with_instruments(ship, Condition(name="New", load=load), state())
        assert ("solas.index" in {line.id for line in found.instruments}) == needed


def by_damage(
    verdicts, rule="marpol", states=("Test",), reason="", enabled=(True, True), gaps=(), applies=True, **standard
):
    """`verdicts` are those of two cases in each condition. The one named `Rule's` is prescribed."""
    conditions = [
        Given(name=name, verdict=verdict_of(own), outcomes=[Given(verdict=verdict) for verdict in own])
        for name, own in verdicts.items()
    ]
    plan = Given(
        conditions=[Given(name=name, prescribed=name == "Rule's") for name in verdicts],
        cases=[Given(name=name, enabled=on) for name, on in zip("AB", enabled, strict=True)],
        standard=Given(**{"missing": (), "generates": True} | standard),
    )
    rows = [Given(rule=rule, applies=applies), Given(rule="naval", applies=not applies)]
    damage = Given(
        plan=Given(rules=[None, plan], gaps=gaps, applicability=rows),
        rules=[Given(rule="naval"), Given(rule=rule, conditions=conditions, reasons=["One.", "Two.", "Three."])],
    )
    return Flooded(damage).instruments([Instrument(f"damage.{rule}", "", "not_calculated", reason)], states)[0]


PASSES, FAILS = ("pass", "pass"), ("pass", "fail")


@pytest.mark.parametrize(
    ("verdicts", "keys", "status"),
    [
        ({"Other": FAILS, "Test": PASSES}, {}, "met"),
        ({"Test": PASSES, "Rule's": FAILS}, {}, "not_met"),
        ({"Other": FAILS, "Test": PASSES}, {"rule": "load_lines"}, "not_met"),
        ({"Test": PASSES, "Other": FAILS}, {"rule": "load_lines"}, "met"),
        ({"Test": PASSES, "Test: no spill": FAILS}, {}, "lacking_data"),
        ({"Test: no spill": FAILS, "Test": FAILS}, {}, "not_met"),
        ({"Test": PASSES, "Rule's": PASSES}, {"states": ()}, "not_calculated"),
        ({"Rule's": PASSES}, {"states": ()}, "met"),
        ({"Test": ("pass", "not_evaluated")}, {}, "lacking_data"),
        ({"Test": PASSES}, {"gaps": ["A gap"]}, "lacking_data"),
        ({"Test": PASSES}, {"missing": ("Enter it.",)}, "lacking_data"),
        ({"Test": PASSES}, {"generates": False}, "lacking_data"),
        ({"Test": PASSES}, {"enabled": (True, False)}, "lacking_data"),
        ({"Test": PASSES}, {"enabled": (True, False), "applies": False}, "met"),
        ({"Test": PASSES}, {"reason": EASED}, "lacking_data"),
    ],
)
def test_how_she_stands_by_a_damage_rule(verdicts, keys, status):
    assert by_damage(verdicts, **keys).status == status


@pytest.mark.parametrize(
    ("verdicts", "reason"),
    [
        (FAILS, "She fails the case 'B' in 'Test'."),
        (("fail", "fail"), "She fails the case 'A' in 'Test' and 1 more."),
        (("pass", "not_evaluated"), "One. Two."),
    ],
)
def test_why_a_damage_rule_is_not_met(verdicts, reason):
    assert by_damage({"Test": verdicts}).reason == reason


def test_a_certain_failure_comes_before_a_supposed_one():
    assert by_damage({"Test: no spill": ("fail", "pass"), "Test": FAILS}).status == "not_met"


def by_index(checks, attained=0.6, missing=()):
    index = Given(
        criteria=[solas.INDEX.judge(attained, 0.5), solas.CONDITIONS.judge(-1)],
        missing=missing,
        conditions=[
            Given(condition=Given(name=name, gm=3 if status == "pass" else 1), minimum_gm=2, status=status, reason="")
            for name, status in checks.items()
        ],
    )
    lines = [Instrument(id, "", "not_calculated") for id in ("solas.index", "solas.minimum_gm")]
    return [(line.status, line.reason) for line in Flooded(None, index).instruments(lines, ["Test"])]


def test_each_condition_stands_by_the_index_and_by_its_own_gm():
    assert by_index({"Test": "pass", "Other": "fail"}) == [("met", ""), ("met", "")]
    assert by_index({"Test": "fail", "Test: no spill": "pass"}, 0.4) == [
        ("not_met", "Attained index A."),
        ("not_met", "GM is 1.000 m, and the minimum 2.000 m."),
    ]
    assert by_index({"Test": "pass"}, missing=["Enter it."])[1][0] == by_index({})[1][0] == "lacking_data"


@pytest.mark.parametrize(("attained", "status"), [(1, "lacking_data"), (0.4, "not_met")])
def test_an_eased_index_can_fail_but_not_be_met(attained, status):
    index = Given(criteria=[solas.INDEX.judge(attained, 0.5)], missing=[], conditions=[])
    line = standing(subdivision={}, spaces=[SPACES[0] | {"permeability": 0.2}])["solas.index"]
    assert Flooded(index=index).instruments([line], ["Test"])[0].status == status


def test_only_a_stored_condition_takes_the_stored_results(monkeypatch):
    monkeypatch.setattr(compliance, "_by_damage", lambda own, _, states: replace(own, status="met") if states else own)
    ship, result = barge(), state(instruments=[Instrument("damage.ibc", "", "not_calculated")])
    conditions = ship.vessel.conditions[0], Condition(name="Test", voyage="in_port")
    found = [Flooded(Given()).joined_to_other(ship, condition, result).compliance for condition in conditions]
    assert found == ["pass", "not_evaluated"]


@pytest.mark.parametrize(("name", "flooded"), [("Test", ["Test", "Summer"]), ("Summer", ["Summer"])])
def test_a_condition_is_flooded_beside_that_of_load_lines(monkeypatch, name, flooded):
    monkeypatch.setattr(compliance, "calculate_damage", lambda ship: [own.name for own in ship.vessel.conditions])
    ship = barge(conditions=[{"name": "Other"}, {"name": "Summer"}], damage={"load_line_condition": "Summer"})
    assert compliance._damage_in(ship, Condition(name=name)) == flooded
