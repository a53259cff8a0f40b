"""Two results of a booklet as plain data, of which the first has only the keys of release 1.0.0."""

import pytest

from calc_engine.review.verdict_changes import verdict_changes


def changes(issued, recalculated):
    return [(c.gravity, c.subject, c.where, c.was, c.now) for c in verdict_changes(issued, recalculated)]


def conditions(**keys):
    return {"conditions": [{"name": "Loaded", "verdict": "pass", **keys}]}


def damage(**verdicts):
    rules = [{"rule": rule, "verdict": verdict, "conditions": []} for rule, verdict in verdicts.items()]
    return {"damage": {"result": {"verdict": "fail", "rules": rules}}}


def limits(by_draught, basis=None):
    def envelope(limit):
        return {"status": limit, "max_kg": None} if isinstance(limit, str) else {"status": "found", "max_kg": limit}

    points = [{"draught": draught, "trim": 0.0, "envelope": envelope(limit)} for draught, limit in by_draught.items()]
    return {"limits": {"curves": [{"basis": basis, "conditions": ["Loaded"], "points": points}]}}


@pytest.mark.parametrize(("compliance", "gravity"), [("fail", "unsafe"), ("not_evaluated", "open"), ("pass", None)])
def test_a_pass_from_before_there_was_compliance_is_held_against_compliance(compliance, gravity):
    expected = [(gravity, "compliance", "Loaded", "pass", compliance)] if gravity else []
    assert changes(conditions(), conditions(compliance=compliance)) == expected
    assert changes(conditions(compliance=compliance), conditions(compliance=compliance)) == []


def test_a_worst_state_that_the_booklet_never_judged_is_listed_if_it_fails():
    assert changes({}, {"marpol_27": {"verdict": "pass"}}) == []
    assert changes({}, {"marpol_27": {"verdict": "fail"}}) == [
        ("unsafe", "intact", "The worst state of MARPOL 27", "absent", "fail")
    ]


def test_each_damage_rule_is_held_against_itself_and_the_worst_comes_first():
    assert changes(
        damage(naval="fail", ibc="pass", igc="pass", marpol="pass"),
        damage(solas="pass", load_lines="fail", marpol="fail", ibc="not_evaluated", naval="pass"),
    ) == [
        ("unsafe", "damage", "MARPOL", "pass", "fail"),
        ("unsafe", "damage", "LOAD LINES", "absent", "fail"),
        ("open", "damage", "IBC", "pass", "not_evaluated"),
        ("open", "damage", "IGC", "pass", "absent"),
        ("other", "damage", "NAVAL", "fail", "pass"),
    ]


def test_the_index_the_rows_against_the_limit_and_the_second_generation_are_compared():
    def results(index, row, mode):
        return {
            "subdivision": {"verdict": index, "attained_index": 0.698, "required_index": 0.7},
            "limits": {"conditions": [{"name": "Loaded", "status": row}]},
            "second_generation": {"conditions": [{"name": "Loaded", "modes": [{"id": "surf_riding", "status": mode}]}]},
        }

    found = verdict_changes(results("pass", "pass", "not_applicable"), results("fail", "fail", "vulnerable"))
    assert [(c.gravity, c.subject) for c in found] == [
        ("unsafe", subject) for subject in ("subdivision", "within_limit", "second_generation")
    ]
    assert found[0].detail == "A = 0.698, R = 0.700."


@pytest.mark.parametrize(
    ("recalculated", "expected"),
    [
        (limits({2: 5.2, 4: 3.999}), []),
        (limits({2: 4.987, 4: 4.0}), [("unsafe", 2, 5.0, 4.987)]),
        (limits({2: 4.9, 4: 3.5}, basis="Loaded"), [("unsafe", 4, 4.0, 3.5)]),
        (limits({2: 5.0, 3: 4.0, 5: 3.0}), [("unsafe", 4, 4.0, 3.5)]),
        (
            limits({2: "not_evaluated", 4: "no_kg_passes"}),
            [("unsafe", 4, 4.0, "no_kg_passes"), ("open", 2, 5.0, "not_evaluated")],
        ),
        ({"limits": None}, [("open", 2, 5.0, "absent")]),
    ],
)
def test_a_printed_limit_that_has_fallen_is_listed_at_its_worst_point(recalculated, expected):
    assert changes(limits({2: 5.0, 4: 4.0}), recalculated) == [
        (gravity, "limit", f"Draught {draught}.00 m, trim 0.00 m", was, now) for gravity, draught, was, now in expected
    ]
