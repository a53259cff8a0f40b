"""The factor s of one flooded set (SOLAS II-1 regulation 7-2), and the short cuts that may settle it."""

from dataclasses import replace
from types import SimpleNamespace

import pytest

from calc_engine.damage.subdivision import survival
from calc_engine.damage.subdivision.cases import FloodedSet
from calc_engine.damage.subdivision.draughts import InitialCondition
from calc_engine.damage.subdivision.outlines import Outlined
from calc_engine.errors import NoEquilibriumError
from calc_engine.statics.loading import load
from tests.support.ships import barge, box
from tests.support.stand_ins import AMPLE, at_heel, exactly, flooded, opening

PASSENGER = {"type": "passenger", "keel_laid": "2020"}


def assessor(final=True, symmetrical=False, use="void", moment=None, **keys):
    spaces = [
        {"name": "Hold", "use": use, "boxes": [box([27, 33], [-6, 6], [0, 10])]},
        {"name": "Locker", "boxes": [box([33, 34], [-1, 1], [9, 10])]},
    ]
    ship, condition = barge(spaces=spaces, **keys), InitialCondition("deepest", 4, 0, 2880, 5, 4, 1, moment)
    loading = load(ship, ship.vessel.conditions[0])
    return survival.Assessor(loading, condition, FloodedSet(("Hold", "Locker"), final, symmetrical))


@pytest.fixture
def drawn(monkeypatch):
    """Makes an assessor whose stages, the last first, have these curves, each with its angle of rest."""

    def make(*curves, sure_to=None, no_rest_before=0.0, clearly_rights=False, **keys):
        found = assessor(**keys)
        own = {key: value for key, value in keys.items() if key == "openings"}
        ships = [flooded(levers, rest, **own) for levers, rest in curves]
        left = iter(ships)
        for side in ships[0].sides:
            side.sure_to = sure_to
        monkeypatch.setattr(survival, "Flooded", lambda *_: next(left, ships[-1]))
        monkeypatch.setattr(survival, "quick_look", lambda *_: sure_to and SimpleNamespace(sides=ships[0].sides))
        monkeypatch.setattr(Outlined, "no_rest_before", lambda _: no_rest_before)
        monkeypatch.setattr(Outlined, "clearly_rights", lambda *_: clearly_rights)
        monkeypatch.setattr(Outlined, "clearly_survives", lambda *_: False)
        return found

    return make


def plateau(lever, extent=60):
    return {1: lever, extent - 1: lever, extent: 0, 90: -1}


def critical(kind, heel=4.9, **more):
    return {"subdivision": {"critical_points": [{"name": "Point", "at": at_heel(heel), "kind": kind, **more}]}}


@pytest.mark.parametrize(
    ("levers", "rest", "keys", "s", "cause"),
    [
        (AMPLE, 25, {}, 1, "survives"),
        (plateau(0.12, 16), 5, {}, 1, "survives"),
        (AMPLE, 27, {}, 0.6**0.5, "heel"),
        (AMPLE, 30, {}, 0, "heel"),
        (AMPLE, 9, PASSENGER, 0.75**0.5, "heel"),
        (plateau(0.06), 5, {}, 0.5**0.25, "lever"),
        (plateau(0.119), 5, {}, (119 / 120) ** 0.25, "lever"),
        (plateau(0.2, 8), 5, {}, 0.5**0.25, "range"),
        (plateau(0.06, 4), 5, {}, 0.125**0.25, "range"),
        ({80: 0.08, 85: 0.09}, 5, {}, 0.75**0.25, "lever"),
        ({88: 0.088, 90: 0.1}, 0, {}, (0.1 / 0.12) ** 0.25, "lever"),
        (plateau(0.2), 5, {"openings": [opening(13)]}, 0.5**0.25, "range"),
        (plateau(0.2), 0, {"openings": [opening(8, side=-1)]}, 0.5**0.25, "range"),
        (plateau(0.15), 5, PASSENGER, 1, "survives"),
        (plateau(0.15), 5, PASSENGER | {"use": "roro"}, 0.75**0.25, "lever"),
        (plateau(0.15), 5, {"use": "roro"}, 1, "survives"),
        (plateau(0.14), 5, PASSENGER | {"moment": 0.4 * 2880}, 0.25, "moment"),
        (plateau(0.025), 30, {"final": False}, 0.5**0.25, "lever"),
        (AMPLE, 30.1, {"final": False}, 0, "heel"),
    ],
)
def test_s(drawn, levers, rest, keys, s, cause):
    found = drawn((levers, rest), **keys).survival()
    assert (found.s, found.cause) == (exactly(s), cause)


@pytest.mark.parametrize(
    ("keys", "survives"),
    [
        ({"openings": [opening(80), opening(4.9, "weathertight")]}, False),
        ({"openings": [opening(5.001, "weathertight")]}, True),
        ({"openings": [opening(4.9, "watertight")]}, True),
        ({"openings": [opening(4.9, "weathertight")], "final": False, "keel_laid": "2020"}, True),
        (critical("escape_route") | PASSENGER, False),
        (critical("escape_route") | PASSENGER | {"final": False}, True),
        (critical("escape_route"), True),
        (critical("control") | {"final": False}, False),
        (critical("control", space="Hold"), True),
    ],
)
def test_what_must_be_above_water_at_rest(drawn, keys, survives):
    found = drawn((AMPLE, 5), **keys).survival()
    assert (found.s, found.cause) == ((1, "survives") if survives else (0, "opening"))


def test_an_opening_at_the_waterline_is_not_under_it(drawn):
    assert drawn((AMPLE, 0), openings=[opening(0, "weathertight")]).survival().s == 1


@pytest.mark.parametrize(("depth", "said"), [(0.5, "0.50"), (0.001, "0.01")])
def test_the_deepest_opening_is_named(drawn, depth, said):
    openings = [opening(80), {"name": "Door", "at": [30, 0, 4 - depth], "kind": "weathertight"}]
    assert drawn((AMPLE, 0), openings=openings).survival().reason.startswith(f"'Door' is {said} m under water")


def test_a_passenger_ship_has_the_s_of_her_worst_stage(drawn):
    curves = (plateau(0.11), 5), (AMPLE, 5), (plateau(0.025), 5), (AMPLE, 5)
    found = drawn(*curves, **PASSENGER).survival()
    assert (found.s, found.earlier) == (exactly(0.5**0.25), True)
    assert found.reason.startswith("At 50% of the flooding")
    assert [stage.share for stage in drawn(*curves, **PASSENGER).stages()] == [1, 0.25, 0.5, 0.75]
    assert [stage.share for stage in drawn(*curves).stages()] == [1]


def test_the_stage_before_cross_flooding_is_named(drawn):
    found = drawn((AMPLE, 31), final=False).survival()
    assert found.reason.startswith("Before cross-flooding: She heels 31.0°, and the limit is 30°") and not found.earlier
    assert drawn((AMPLE, 30)).survival().reason == "She heels 30.0°, and the limit is 30°."
    assert drawn((AMPLE, 27)).survival().reason == "She heels 27.0°, over 25°."


@pytest.mark.parametrize("status", ["sinks", "capsizes", "not_converged"])
def test_a_ship_without_a_position_of_rest_has_no_s(monkeypatch, status):
    def lost(*_):
        raise NoEquilibriumError(status, "Why")

    monkeypatch.setattr(survival, "Flooded", lost)
    assert next(assessor().stages(quickly=False)).survival == survival.Survival(0, status, "Why")


@pytest.mark.parametrize(("angle", "s", "cause"), [(31, 1, "survives"), (31.25, 0, "heel"), (48, 0, "capsizes")])
def test_she_is_taken_as_lost_only_with_no_rest_up_to_a_degree_past_the_limit(drawn, angle, s, cause):
    found = drawn((AMPLE, 5), no_rest_before=angle).survival()
    assert (found.s, found.cause) == (s, cause)


def test_only_an_earlier_stage_is_passed_for_clearly_righting(drawn):
    stages = drawn((plateau(0.06), 5), clearly_rights=True, **PASSENGER).stages()
    assert [stage.survival.s for stage in stages] == exactly([0.5**0.25, 1, 1, 1])


@pytest.mark.parametrize(
    ("levers", "rest", "sure_to", "s", "settled"),
    [
        (plateau(0.15, 18), 5, 23, 1, True),
        (plateau(0.15, 18), 5, 22.99, 1, False),
        (plateau(0.1499, 18), 5, 23, 1, False),
        (plateau(0.15, 17.99999), 5, 23, 1, False),
        (AMPLE, 25, 48, 1, True),
        (AMPLE, 27, 48, 0.6**0.5, True),
        (AMPLE, 30, 30, 0, True),
    ],
)
def test_a_quick_look_settles_s_only_with_2_degrees_and_3_cm_to_spare(drawn, levers, rest, sure_to, s, settled):
    last = next(drawn((levers, rest), sure_to=sure_to).stages())
    assert (last.survival.s, last.flooded is None) == (exactly(s), settled)


def test_a_quick_look_must_settle_both_sides(drawn):
    assert drawn((plateau(0.2), 0), sure_to=48, openings=[opening(8, side=-1)]).survival().s == exactly(0.5**0.25)


@pytest.mark.parametrize(("gm", "settled"), [(1, True), (0.05, False)])
def test_a_symmetrical_ship_is_settled_by_a_quick_look_one_way_if_she_is_stiff(gm, settled):
    draught = 4 / 0.905
    last = next(assessor(symmetrical=True, kg=draught / 2 + 12 / draught - gm).stages())
    assert (last.survival.s, last.flooded is None) == (1, settled)


@pytest.mark.parametrize(("short", "cause"), [(0, "survives"), (1e-8, "range")])
def test_an_opening_may_go_under_at_the_very_end_of_the_range(drawn, short, cause):
    found = drawn((AMPLE, 5), openings=[opening(21 - short)]).survival()
    assert (found.s, found.cause) == (exactly(1), cause)


@pytest.mark.parametrize(("port", "side"), [(7.99996, "starboard"), (7.999, "port")])
def test_sides_that_differ_only_as_a_mesh_does_are_shown_to_starboard(drawn, port, side):
    last = next(drawn((plateau(0.2), 0), openings=[opening(8), opening(port, side=-1)]).stages())
    assert last.rest.name == side


def test_the_least_slope_itself_is_stiff_enough(monkeypatch):
    found = assessor(symmetrical=True)
    monkeypatch.setattr(survival, "LEAST_SLOPE", found.system.upright.slope)
    assert next(found.stages()).flooded is None


def staged(*factors):
    stages = [SimpleNamespace(survival=survival.Survival(s, reason=str(place))) for place, s in enumerate(factors)]
    return SimpleNamespace(stages=lambda: iter(stages), shares=factors[1:])


def test_each_flooding_has_the_first_of_its_least_stages_however_many_it_has():
    found = survival.survivals([staged(1.0), staged(0.9, 0.8, 0.5, 0.5)])
    assert [(own.s, own.reason) for own in found] == [(1.0, "0"), (0.5, "2")]


def test_she_clearly_survives_only_within_the_heel_that_costs_nothing(monkeypatch):
    asked = []
    monkeypatch.setattr(Outlined, "clearly_survives", lambda _, heel, *rest: asked.append(heel) or True)
    assert (assessor().survival().s, asked) == (1, [25])


@pytest.mark.parametrize(("slope", "glimpsed"), [(survival.LEAST_SLOPE, True), (0.99 * survival.LEAST_SLOPE, False)])
def test_a_symmetrical_flooding_is_glimpsed_only_if_she_is_stiff_enough(slope, glimpsed):
    found = assessor(symmetrical=True)
    found.system._upright = replace(found.system.upright, slope=slope)
    assert bool(found._glimpsed(found.system, found.target)) == glimpsed


def test_an_earlier_stage_starts_from_her_intact_waterline(monkeypatch):
    found, given = assessor(), []
    found._condition = replace(found._condition, trim=1.0)
    assert found.system
    monkeypatch.setattr(survival, "Outlined", lambda *own: given.extend(own[3:]))
    found.stage_system(0.5, {"Hold": 100.0, "Locker": 0.0})
    intact, share = given
    assert (intact.z_at(0), intact.z_at(60), share) == exactly((4.5, 3.5, 0.5))
