"""Kinds of ship whose intact verdict is easily got wrong."""

import math
from itertools import pairwise

import numpy as np
import pytest

from calc_engine.calculate import calculate_condition
from calc_engine.calculate.second_generation import condition_modes
from calc_engine.calculate.tables import cross_curves
from calc_engine.damage.assessment import Assessor
from calc_engine.damage.plan import damage_plan
from calc_engine.geometry.plane import Plane
from calc_engine.lightship.inclining_checks import waterline_checks
from calc_engine.lightship.waterline import Waterline
from calc_engine.limits.intact import intact_limits
from calc_engine.limits.search import envelope
from calc_engine.model import Condition
from calc_engine.model.measurements import Inclining, WaterlineReading
from calc_engine.rules.pitch import damaged_pitch_failures, pitch_failures
from calc_engine.rules.second_generation.level1 import Level1
from calc_engine.statics.floating import Position
from calc_engine.statics.hydrostatics import hydrostatics
from calc_engine.statics.level_loading import LevelLoading
from calc_engine.statics.loading import load
from calc_engine.statics.stability import Stability
from tests.support.faults import fault_ship
from tests.support.ships import barge, box, calculated, tank

# The semi-submersible at 20 m: two pontoons and four columns, 22 m either side of midships.
VOLUME = 2 * 80 * 14 * 8 + 4 * 14 * 14 * 12
KML = (17920 * 4 + 9408 * 14 + 4 * (14**4 / 12 + 14 * 14 * 22**2)) / VOLUME
WIND = [{"name": "Hull", "points": [[0, 0], [60, 0], [60, 10], [0, 10]]}]


def first(ship):
    return calculate_condition(ship, ship.vessel.conditions[0], ())


def statuses(criteria):
    return {criterion.id: criterion.status for criterion in criteria}


def level_1(ship):
    condition = ship.vessel.conditions[0]
    return Level1(Stability(load(ship, condition)), condition)


def rig(kg, lcg=40, **keys):
    return fault_ship("unstable_in_pitch", lightship={"mass": 1.025 * VOLUME, "lcg": lcg, "vcg": kg}, **keys)


def test_a_ship_that_is_unstable_in_pitch_fails():
    ship = fault_ship("unstable_in_pitch")
    result = first(ship)
    assert (result.verdict, result.criteria[0].id) == ("fail", "pitch.gm")
    assert result.criteria[0].actual == pytest.approx(KML - 22.3, abs=1e-4)
    assert result.criteria[0].actual == pytest.approx(-0.5, abs=0.005)
    assert "unstable in pitch" in condition_modes(ship, ship.vessel.conditions[0]).reason


@pytest.mark.parametrize(("above", "lcg", "fails"), [(-0.002, 40, False), (0.002, 40, True), (0.002, 40.3, True)])
def test_the_limit_in_pitch_is_the_longitudinal_metacentre(above, lcg, fails):
    assert ("pitch.gm" in statuses(first(rig(KML + above, lcg)).criteria)) == fails
    assert bool(list(pitch_failures(-above))) == fails


@pytest.mark.parametrize("method", ["actual", "inertia"])
def test_a_long_slack_tank_takes_from_the_longitudinal_gm(method):
    spaces = [tank("Long", [0, 60], [-1, 1], [0, 2])]
    ship = barge(spaces=spaces, conditions=[{"name": "Test", "tanks": {"Long": 50}, "free_surface": method}])
    expected = (3000 * 3000 / 1440 + 10 * 60**3 / 12 - 2880 * 4 - 120 * 0.5) / 3000
    assert level_1(ship).stability.gm_longitudinal == pytest.approx(expected, abs=1e-3)


def test_the_limiting_kg_and_cross_curves_stay_under_the_longitudinal_metacentre():
    ship = rig(20, tables={"draughts": [20], "trims": [0], "heels": [2]})
    limit = envelope(intact_limits(LevelLoading.at(ship, 20, 0), Condition(name="Plain")))
    assert (limit.id, limit.max_kg) == ("pitch.gm", pytest.approx(KML, abs=2e-4))
    assert limit.max_kg < KML
    curves, bm = cross_curves(ship), 4 * (14**4 / 12 + 14 * 14 * 31**2) / VOLUME
    assert curves.assumed_kg == round(0.8 * KML, 2)
    heel, kb = math.radians(2), (17920 * 4 + 9408 * 14) / VOLUME
    assert curves.rows[0].kn[0] == pytest.approx((kb + bm * (1 + math.tan(heel) ** 2 / 2)) * math.sin(heel), abs=2e-4)


@pytest.mark.parametrize("quickly", [False, True])
@pytest.mark.parametrize(("kg", "verdict"), [(20.0, "pass"), (21.5, "fail")])
def test_a_damage_that_leaves_her_unstable_in_pitch_fails(kg, verdict, quickly):
    """A metre off the outer end of each column takes 1.3 m from KML."""
    ends = [box(x, y, [19, 30]) for x in ([11, 12], [68, 69]) for y in ([-38, -24], [24, 38])]
    ship = rig(kg, spaces=[{"name": "Ends", "boxes": ends, "permeability": 1}], damage_rules=[{"rule": "marpol"}])
    standard = damage_plan(ship).rules[0].standard
    stage = Assessor(load(ship, ship.vessel.conditions[0]), standard, ["Ends"]).final(quickly)
    assert (stage.verdict, "pitch.gm" in statuses(stage.criteria)) == (verdict, verdict == "fail")


@pytest.mark.parametrize(("trim", "count"), [(1.0, 0), (1.01, 1), (-1.01, 1)])
def test_pitch_is_looked_at_past_a_degree_of_trim(trim, count):
    floating = level_1(rig(23)).stability.curve.floating
    assert len(list(damaged_pitch_failures(floating, Position(Plane(20, 0, trim), 0, 1, ())))) == count


def test_gm_on_a_step_is_the_slope_of_her_own_gz():
    """Heeled, her waterplane is 12 m wide: one sponson is in the water and the other is out."""
    ship = fault_ship("step_at_waterline", summer_draught=2)
    result = calculate_condition(ship, ship.vessel.conditions[0], [0.1])
    assert result.gm_fluid == pytest.approx(1 + 12**3 / 12 / 20 - 3, abs=1e-4)
    assert result.gz[0].gz / math.radians(0.1) == pytest.approx(5.2, abs=0.005)
    assert hydrostatics(ship, 2).km_transverse == pytest.approx(8.2, abs=1e-4)
    limits = {limit.id: limit for limit in intact_limits(LevelLoading.at(ship, 2, 0), Condition(name="Plain"))}
    assert limits["is2008.gm"].max_kg == pytest.approx(8.2 - 0.15, abs=1e-3)


def test_gm_on_a_wave_does_not_jump_when_she_floats_on_a_step():
    def least(mass):
        ship = fault_ship("step_at_waterline", summer_draught=2, lightship={"mass": mass, "lcg": 20, "vcg": 3})
        return level_1(ship).least_gm(on_wave=True)

    assert [least(820), least(820.5)] == pytest.approx([least(819.5)] * 2, abs=0.1)


@pytest.mark.parametrize("ledge", [[6, 8], [-8, -6]])
@pytest.mark.parametrize("heights", [[4, 10], [0, 4]])
def test_a_step_on_one_side_gives_the_gm_of_the_lesser_side(ledge, heights):
    """Whether the flat faces up or down, heeling one way leaves her the waterplane of the bare box."""
    extra = 60 * 2 * 4 * (heights[0] == 0)
    weight = {"mass": 2880 + extra, "lcg": 30, "tcg": np.mean(ledge) * extra / (2880 + extra), "vcg": 3}
    hull = {"boxes": [box([0, 60], [-6, 6], [0, 10]), box([0, 60], ledge, heights)]}
    result = calculated((), hull=hull, lightship=weight)
    km = 2 + 60 * 12**3 / 12 / (2880 + extra)
    assert [result.gm_fluid + 3, result.hydrostatics.km_transverse] == pytest.approx([km, km], abs=1e-3)


@pytest.mark.parametrize("method", ["actual", "inertia"])
def test_a_liquid_on_a_flat_has_the_surface_of_its_worse_side(method):
    """Heeled towards the shelf, it wets the part beyond an axis, with as much as leaves the well."""
    stepped = tank("Step", [25, 35], [0, 2], [0, 4])
    stepped["boxes"].append(box([25, 35], [0, 6], [2, 4]))
    axis = 8 - math.sqrt(24)
    result = calculated((), {"tanks": {"Step": 25}, "free_surface": method}, spaces=[stepped])
    assert result.free_surface_moment == pytest.approx(10 * (axis**3 - (axis - 2) ** 3 + (6 - axis) ** 3) / 3, rel=1e-4)
    assert result.gm_solid == pytest.approx(2920 / 1440 + (8640 - 2880 * 4 - 40) / 2920, abs=1e-3)


def test_a_supply_vessel_over_100_m_needs_her_stern_freeboard():
    result = first(fault_ship("supply_101m"))
    (failed,) = (criterion for criterion in result.criteria if criterion.status != "pass")
    assert (result.verdict, failed.id, failed.required) == ("fail", "is2008.supply_stern_freeboard", 0.505)


@pytest.mark.parametrize(("length", "general"), [(100, False), (100.01, True)])
def test_the_supply_criteria_stand_in_for_the_general_ones_up_to_100_m(length, general):
    for keys in ({"type": "offshore_supply"}, {"criteria": ["is2008_offshore_supply"]}):
        found = statuses(calculated((), length=length, **keys).criteria)
        assert ("is2008.angle_of_max_gz" in found, "is2008.supply_stern_freeboard" in found) == (general, True)


def test_the_container_criteria_are_shown_and_count_only_when_chosen():
    result = first(fault_ship("container"))
    assert result.verdict == "pass"
    assert not any("container" in id for id in statuses(result.criteria))
    assert statuses(result.details.other_way)["is2008.container_area_30_40"] == "fail"
    chosen = first(fault_ship("container", criteria=["is2008_container", "is2008_weather"]))
    assert (chosen.verdict, chosen.details.other_way) == ("fail", [])
    assert chosen.details.form_factor == result.details.form_factor is not None


@pytest.mark.parametrize(
    ("type", "length", "shown"), [("container", 100, 0), ("container", 100.01, 6), ("general_cargo", 120, 0)]
)
def test_to_whom_the_container_criteria_are_shown(type, length, shown):
    assert len(calculated((), type=type, length=length).details.other_way) == shown


def with_timber(gm, top=5.4, **keys):
    stow = {"mass": 1, "vcg": 3, "buoyant": False, "boxes": [box([9, 51], [-3, 3], [5.4, 5.5])]}
    wind = [{"name": "Side", "points": [[0, 0], [60, 0], [60, top], [0, top]]}]
    hull = {"breadth": 8, "depth": 5.4, "kg": 2 + 64 / 48 - gm, "sharp_bilge": True}
    return calculated((), {"intact": {"timber": stow}}, type="timber", windage=wind, **hull, **keys)


def test_an_alternative_that_was_not_chosen_does_not_fail_a_ship_that_meets_the_general_criteria():
    """Her greatest GZ lies between the 0.20 m of A/2.2 and the 0.25 m of A/3.3."""
    assert with_timber(0.45, criteria=["is2008_general", "is2008_weather"]).verdict == "pass"
    assert with_timber(0.45, criteria=["is2008_timber"]).verdict == "fail"
    result = with_timber(0.45)
    found = statuses(result.criteria)
    assert (result.verdict, found["is2008.timber_max_gz"], found["is2008.timber_gm"]) == (
        "pass",
        "not_applicable",
        "pass",
    )
    assert set(statuses(result.details.other_way).values()) == {"pass"}
    assert "is2008.weather_heel" in statuses(result.details.other_way)


@pytest.mark.parametrize("keys", [{"gm": 0.35}, {"gm": 0.45, "deck_edge": [[30, 4, 4.05]]}])
def test_it_does_fail_one_that_misses_them_or_the_whole_limit_of_heel(keys):
    result = with_timber(**keys)
    assert (statuses(result.criteria)["is2008.timber_max_gz"], result.details.other_way) == ("fail", [])


@pytest.mark.parametrize(
    ("type", "passengers", "judged"), [("roro_cargo", 12, False), ("roro_cargo", 13, True), ("naval", 13, False)]
)
def test_more_than_twelve_passengers_bring_in_their_criteria(type, passengers, judged):
    assert ("is2008.crowding_heel" in statuses(calculated((), type=type, passengers=passengers).criteria)) == judged


DECK = {"areas": [{"name": "Sun deck", "x": [0, 60], "y": [-6, 6], "deck": 10}]}


@pytest.mark.parametrize(
    ("crowding", "aboard", "warned"),
    [(DECK, 99, True), ({"distance": 4}, 99, True), (DECK | {"passenger_vcg": 8}, 99, False), (DECK, 0, False)],
)
def test_crowding_warns_when_the_rise_of_g_is_left_out(crowding, aboard, warned):
    result = calculated((), {"intact": {"passengers": aboard}}, type="passenger", intact={"crowding": crowding})
    assert any("rise of G" in warning for warning in result.warnings) == warned


def test_excessive_acceleration_goes_by_solid_gm():
    level = level_1(fault_ship("acceleration"))
    assert level.stability.gm_fluid < 0.08 * 25 < level.stability.gm_solid
    mode = level.mode("excessive_acceleration")
    assert (mode.status, mode.checks[0].actual) == ("vulnerable", pytest.approx(5.26, abs=0.005))


@pytest.mark.parametrize(("gm", "applies"), [(0.959, False), (0.961, True)])
def test_it_applies_over_8_per_cent_of_the_breadth(gm, applies):
    level = level_1(barge(kg=5 - gm, summer_draught=4, second_generation={"places": [{"name": "A", "x": 9, "z": 20}]}))
    assert bool(level.mode("excessive_acceleration").checks) == applies


@pytest.mark.parametrize(
    ("method", "clauses"), [("formula", ["Circ.1627 2.4.2", "Circ.1627 2.5.2"]), ("wave", ["Direct calculation"] * 2)]
)
def test_only_the_formulas_are_cited_as_the_circular(method, clauses):
    level = level_1(barge(summer_draught=4, service_speed=20, second_generation={"gm_in_waves": method}))
    assert [level.mode(id).checks[0].clause for id in ("pure_loss", "parametric_rolling")] == clauses


@pytest.mark.parametrize(
    ("port", "starboard", "unread"),
    [
        ([-1, 30, 61], [19.9, 20, 40], ""),
        ([0, 39.9, 60], [0, 30, 60], ""),
        ([0, 60], [0, 60], "amidships"),
        ([0, 19.9, 60], [0, 30, 60], "amidships"),
        ([0, 30, 60], [0, 40, 60], "amidships"),
        ([20, 30, 39.9], [0, 30, 60], "aft and forward"),
    ],
)
def test_an_inclining_wants_marks_aft_amidships_and_forward(port, starboard, unread):
    readings = [WaterlineReading(x=x, y=y, draught=4) for y, places in ((6, port), (-6, starboard)) for x in places]
    inclining = Inclining.model_construct(waterline=readings)
    check = next(waterline_checks(barge().vessel, inclining, Waterline(Plane(4), None, True, [])))
    assert (check.status, check.required) == ("fail" if unread else "pass", 3)
    assert check.note == (f"Read the waterline on both sides {unread} too." if unread else "")


@pytest.mark.parametrize("seed", range(20))
def test_a_further_opening_never_raises_an_intact_margin(seed):
    """But for an area that the Code ends at downflooding, where the part that is cut off lies below the axis."""
    random = np.random.default_rng(seed)
    depth, kg, taper = random.uniform((6, 3, 2), (10, 4.8, 6))
    hull = [box([0, 45], [-6, 6], [0, depth]), box([45, 60], [-taper, taper], [0, depth + 1])]
    hull += [box([10, 30], [6, random.uniform(6.1, 7)], [4.5, depth])]
    mass, moment = 2160 + 120 * taper, 2160 * 22.5 + 120 * taper * 52.5
    vents = [
        {"name": f"Vent {number}", "at": at.tolist(), "kind": "unprotected"}
        for number, at in enumerate([*random.uniform((0, -6, 5), (60, 6, 10), (2, 3)), np.array([30, -6, 5])])
    ]
    keys = {
        "depth": depth,
        "hull": {"boxes": hull},
        "lightship": {"mass": mass, "lcg": moment / mass + random.uniform(-1, 1), "vcg": kg},
        "type": ["general_cargo", "passenger", "fishing", "offshore_supply"][seed % 4],
        "windage": WIND,
        "service_speed": 15,
        "intact": {"crowding": {"moment": 200}},
    }
    results = [calculated((), openings=vents[:count], **keys) for count in range(4)]
    for before, after in pairwise(results):
        assert after.verdict != "pass" or before.verdict == "pass"
        capsizes = any((side.vanishing_angle or 90) < 40 for side in before.sides)
        for old, new in zip(before.criteria, after.criteria, strict=True):
            if old.margin is not None and new.margin is not None and not (capsizes and old.id.endswith("_40")):
                assert new.margin <= old.margin + 1e-9, old.id
    assert results[-1].criteria != results[0].criteria
