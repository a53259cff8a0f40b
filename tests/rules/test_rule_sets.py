"""Which intact criteria apply to a ship, and what is said of the choice."""

import pytest

from calc_engine.errors import InputError
from calc_engine.rules.intact import marpol_27
from calc_engine.rules.intact.assessment import assess
from calc_engine.rules.intact.sets import default_sets, select, set_problems, title_of
from calc_engine.statics.loading import load
from calc_engine.statics.stability import Stability
from tests.support.ships import barge, box, tank
from tests.support.stand_ins import exactly, intact, judged, outline

STANDARD = {"is2008_general", "is2008_weather"}
TIMBER = {"intact": {"timber": {"mass": 10, "boxes": [box([10, 50], [-6, 6], [10, 12])]}}}
CROWDED = {"intact": {"crowding": {"moment": 28.8}}}
OWN_GM = {"name": "GM", "quantity": "gm", "at_least": 1}


def selection(condition=None, **keys):
    ship = barge(conditions=[{"name": "Test", **(condition or {})}], **keys)
    return select(ship, ship.vessel.conditions[0])


def ids(found):
    return [clause.criterion.id for clause in found.clauses]


@pytest.mark.parametrize(
    ("keys", "condition", "sets"),
    [
        ({}, {}, {"is2008_general"}),
        ({"windage": outline()}, {}, STANDARD),
        ({"type": "general_cargo"}, {}, STANDARD),
        ({"type": "passenger"}, {}, {*STANDARD, "is2008_passenger"}),
        ({"type": "fishing"}, {}, {"is2008_fishing"}),
        ({"type": "timber"}, {}, STANDARD),
        ({"type": "timber"}, TIMBER, {"is2008_timber"}),
        ({"type": "container", "length": 100}, {}, STANDARD),
        ({"type": "container", "length": 100.5}, {}, STANDARD),
        ({"type": "general_cargo", "passengers": 12}, {}, STANDARD),
        ({"type": "general_cargo", "passengers": 13}, {}, {*STANDARD, "is2008_passenger"}),
        ({"type": "naval", "passengers": 13}, {}, {"is2008_general"}),
        ({"type": "offshore_supply", "length": 100}, {}, {"is2008_offshore_supply", "is2008_weather"}),
        ({"type": "oil_tanker", "deadweight": 4999}, {}, STANDARD),
        ({"type": "oil_tanker", "deadweight": 5000}, {}, {*STANDARD, "marpol_27"}),
        ({"type": "oil_tanker"}, {"voyage": "in_port"}, {"marpol_27"}),
    ],
)
def test_the_sets_of_a_type(keys, condition, sets):
    ship = barge(conditions=[{"name": "Test", **condition}], **keys)
    assert set(default_sets(ship, ship.vessel.conditions[0])) == sets


def test_a_supply_vessel_over_100_m_meets_the_general_criteria():
    assert "is2008.angle_of_max_gz" in ids(selection(type="offshore_supply", length=100.5))


@pytest.mark.parametrize(
    ("name", "key", "suits", "does_not"),
    [("is2008_container", "length", 100.5, 100), ("is2008_wide_hull", "breadth", 25, 24.9)],
)
def test_an_alternative_is_refused_to_a_ship_that_it_is_not_for(name, key, suits, does_not):
    criteria = [name, "is2008_weather"]
    assert selection(criteria=criteria, **{key: suits}).names == tuple(criteria)
    with pytest.raises(InputError, match=name):
        selection(criteria=criteria, **{key: does_not})


def test_an_own_set_takes_what_it_names():
    sets = [{"name": "Ours", "includes": ["is2008.gm", "is2008_passenger"], "criteria": [OWN_GM]}]
    found = selection(criteria=["Ours"], criteria_sets=[*sets, {"name": "Other", "criteria": [OWN_GM]}])
    assert ids(found) == ["is2008.crowding_heel", "is2008.turning_heel", "is2008.gm", "own.ours.gm"]
    assert (title_of("Ours"), title_of("marpol_27")[:6]) == ("Ours", "MARPOL")


@pytest.mark.parametrize(
    ("own", "words"),
    [
        ({"name": "marpol_27", "criteria": [OWN_GM]}, "name of a built-in set"),
        ({"name": "Ours", "includes": ["is2008.mg"]}, "no built-in set or criterion"),
        ({"name": "Ours", "criteria": [OWN_GM, OWN_GM | {"name": "G.M"}, OWN_GM | {"name": "G M"}]}, "same id"),
    ],
)
def test_faults_in_an_own_set(own, words):
    assert words in next(set_problems(barge(criteria_sets=[own]).vessel)).message


@pytest.mark.parametrize(
    ("words", "warned", "not_warned"),
    [
        ("no windage", {}, {"type": "oil_tanker", "condition": {"voyage": "in_port"}}),
        ("rise of G", CROWDED | {"type": "passenger"}, CROWDED),
        ("3% of the breadth", {"gm": 0.361, "condition": TIMBER}, {"gm": 0.36, "condition": TIMBER}),
        (
            "passes only by the alternative for wide hulls",
            {"levers": {20: 0.5, 60: 0, 90: -1}, "breadth": 25, "criteria": ["is2008_wide_hull"]},
            {"breadth": 25, "criteria": ["is2008_wide_hull"]},
        ),
    ],
)
def test_warnings(words, warned, not_warned):
    found = [words in " ".join(assess(*intact(**keys)).warnings) for keys in (warned, not_warned)]
    assert found == [True, False]


def test_the_working_is_that_of_the_worse_side():
    keys = {"type": "passenger", "intact": {"crowding": {"moment": 28.8}}, "windage": outline()}
    details = assess(*intact({90: 0.9}, rest=-2, **keys)).details
    assert (details.crowding.side, details.crowding.heel, details.turning) == ("port", exactly(3), None)
    assert details.weather.rolling.side == "port"
    assert details.form_factor is details.slack_ballast is None


def test_the_working_of_other_sets():
    details = assess(*intact(length=120, criteria=["is2008_general", "is2008_container", "marpol_27"])).details
    assert (details.form_factor.length, details.slack_ballast.tanks) == (120, 0)


def tanker(filling, method="inertia", **settings):
    """A ballast tank whose surface has a moment of 180 t·m."""
    spaces = [tank("Ballast", [25, 35], [-3, 3], [0, 2], **settings), tank("Cargo", [0, 20], [-6, 6], [0, 9], "cargo")]
    ship = barge(spaces=spaces, conditions=[{"name": "Test", "tanks": {"Ballast": filling}, "free_surface": method}])
    return Stability(load(ship, ship.vessel.conditions[0])), ship.vessel.conditions[0]


@pytest.mark.parametrize(
    ("filling", "added"),
    [
        (0, 180),
        (50, 0),
        (100, 180),
        ({"percent": 50, "free_surface_moment": 100}, 80),
        ({"percent": 50, "free_surface_moment": 300}, 0),
    ],
)
def test_regulation_27_takes_every_ballast_tank_as_slack(filling, added):
    stability, condition = tanker(filling)
    slack = marpol_27.slack_ballast_of(stability, condition)
    assert (slack.tanks, slack.added_moment) == exactly((1, added))
    (result,) = judged(marpol_27.marpol_clauses(in_port=True), stability, condition).values()
    assert (result.actual, result.required) == exactly((stability.gm_fluid - added / stability.displacement, 0.15))
    assert result.title == "Initial GM, ballast slack"


@pytest.mark.parametrize(("method", "moment"), [("inertia", 180), ("actual", 180 * (1 + 0.031091204 / 2))])
def test_slack_ballast_takes_its_moment_off_gz(method, moment):
    """At 10°, whose sine is 0.173648 and whose tangent squared is 0.031091."""
    stability, condition = tanker(0, method)
    lost = stability.curve.gz(10) - marpol_27.slack_stability(stability, condition).curve.gz(10)
    assert lost * 2880 == pytest.approx(moment * 0.173648, rel=1e-3)


def test_a_tanker_in_port_needs_only_gm():
    keys = {"criteria": ["marpol_27"]}
    assert ids(selection({"voyage": "in_port"}, **keys)) == ["marpol27.gm"]
    assert [clause.criterion.required for clause in selection(**keys).clauses][:6] == [0.055, 0.09, 0.03, 0.2, 25, 0.15]


def test_deadweight_is_the_summer_displacement_less_the_lightship():
    assert marpol_27.deadweight_of(barge(summer_draught=6)) == exactly(1440)


def test_a_slack_tank_is_taken_at_its_worst_level_however_low():
    """Its lowest 5 mm are as broad as the ship."""
    boxes = [box([25, 35], [-6, 6], [0, 0.005]), box([25, 35], [-3, 3], [0.005, 2])]
    ship = barge(spaces=[tank("Ballast", [25, 35], [-3, 3], [0, 2]) | {"boxes": boxes}])
    case = Stability(load(ship, ship.vessel.conditions[0])), ship.vessel.conditions[0]
    slack = marpol_27.slack_ballast_of(*case)
    assert (slack.tanks, slack.added_moment) == exactly((1, 10 * 12**3 / 12))
    assert marpol_27.slack_stability(*case).curve.upright.slope == pytest.approx(1 - 1440 / 2880)


@pytest.mark.parametrize(("tcg", "warned"), [(0.3, True), (0, False), (1.2, False)])
def test_a_failure_that_is_due_only_to_a_low_deck_edge_is_explained(tcg, warned):
    """The edge of the well goes under at 4.8°, and the moulded depth at 45°. GM is 3 m."""
    boxes = [box([0, 60], [-6, 6], [0, 4.5]), box([0, 20], [-6, 6], [4.5, 10]), box([40, 60], [-6, 6], [4.5, 10])]
    ship = barge(kg=2, tcg=tcg, hull={"boxes": boxes}, windage=outline(), criteria=["is2008_weather"])
    (condition,) = ship.vessel.conditions
    warnings = " ".join(assess(Stability(load(ship, condition)), condition).warnings)
    assert ("only because the deck edge" in warnings) is warned
    assert ("5.50 m below the moulded depth from x = 20.0 to 40.0 m" in warnings) is warned


@pytest.mark.parametrize(("method", "moment"), [("inertia", 180), ("actual", 180 * (1 + 0.031091204 / 2))])
def test_joined_ballast_tanks_are_slack_as_one(method, moment):
    """The same surface as in `tanker`, in two halves with a duct between them."""
    spaces = [tank("Port", [25, 35], [0, 3], [0, 2]), tank("Starboard", [25, 35], [-3, 0], [0, 2])]
    duct = {"name": "Duct", "spaces": ["Port", "Starboard"], "open_at_sea": True}
    ship = barge(spaces=spaces, connections=[duct], conditions=[{"name": "Test", "free_surface": method}])
    (condition,) = ship.vessel.conditions
    stability = Stability(load(ship, condition))
    lost = stability.curve.gz(10) - marpol_27.slack_stability(stability, condition).curve.gz(10)
    assert lost * 2880 == pytest.approx(moment * 0.173648, rel=1e-3)


@pytest.mark.parametrize("method", ["inertia", "actual"])
def test_a_slack_tank_may_be_at_any_level_short_of_full(method):
    (ballast,) = (own for own in marpol_27.slack_stability(*tanker(0, method)).loading.tanks if own.name == "Ballast")
    assert ballast.limits == (0, 0.98)
