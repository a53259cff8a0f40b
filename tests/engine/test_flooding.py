"""Flooding and survival, against closed forms for a box 60 × 12 × 10 m that floats at 4 m in fresh water."""

import math
from dataclasses import replace

import pytest
from scipy.integrate import quad
from scipy.optimize import brentq, fsolve

from calc_engine.calculate.damage import assemble, batches, calculate_damage, flood_batch, outcome_of
from calc_engine.calculate.damage_case import case_detail
from calc_engine.calculate.damage_report import damage_report
from calc_engine.calculate.limiting_kg import limiting_kg
from calc_engine.calculate.vessel import calculate_vessel, vessel_json
from calc_engine.damage.assessment import Assessor
from calc_engine.damage.load_line_condition import load_line_loading
from calc_engine.damage.plan import damage_plan, loading_of
from calc_engine.limits.damage import damage_limit, has_damage_limit
from calc_engine.limits.damage_loadings import LimitLoadings
from calc_engine.statics.curve import Curve
from calc_engine.statics.level_loading import LevelLoading
from stability_site.examples import example
from tests.support.damage import HIGH_VENTS, assessor, box_tanker, by_name, changed, room
from tests.support.ships import barge, tank

MIDDLE = room("Middle", (24, 36), permeability=0.8)
# With the middle flooded, 50.4 m of her length still buoys.
DRAUGHT = 4 * 60 / 50.4
BM = 12**2 / (12 * DRAUGHT)
KM = DRAUGHT / 2 + BM


def flooded(*spaces, rule="marpol", **keys):
    ship = barge(spaces=spaces, **{"openings": HIGH_VENTS} | keys)
    return assessor(ship, [space["name"] for space in spaces], rule)


def wall_sided(angle, gm):
    heel = math.radians(angle)
    return math.sin(heel) * (gm + BM * math.tan(heel) ** 2 / 2)


def draughts(stage):
    return stage.position.waterplane.z_at(0), stage.position.waterplane.z_at(60)


def test_flooded_amidships():
    final = flooded(MIDDLE).final()
    assert draughts(final) == pytest.approx((DRAUGHT, DRAUGHT), abs=1e-7)
    assert final.position.slope == pytest.approx(KM - 4, abs=1e-7)
    results = by_name(final)
    assert results["max_gz"].actual == pytest.approx(wall_sided(20, KM - 4), abs=1e-4)
    assert results["area"].actual == pytest.approx(math.radians(quad(wall_sided, 0, 20, KM - 4)[0]), abs=1e-5)
    assert final.verdict == "pass"


def test_flooded_at_one_end():
    """What is left is a box 54 m long, with G 3 m forward of its middle."""
    mean, length = 4 * 60 / 54, 54
    bm = length**2 / (12 * mean)
    slope = brentq(lambda t: t * (mean / 2 + bm - 4 + bm * t**2 / 2) - 3, 0, 1)
    final = flooded(room("End", (54, 60), permeability=1.0)).final()
    assert draughts(final) == pytest.approx((mean - 27 * slope, mean + 33 * slope), abs=1e-6)


def test_flooded_on_one_side():
    """A wing 20 × 2 m to starboard: wall-sided, about the centre of the waterplane that is left."""
    area = 720 - 40
    centre, draught = 40 * 5 / area, 2880 / area
    bm = (60 * 12**3 / 12 - (20 * 2**3 / 12 + 40 * 5**2) - area * centre**2) / 2880
    tangent = brentq(lambda t: t * (draught / 2 + bm - 4 + bm * t**2 / 2) - centre, 0, 1)
    final = flooded(room("Wing", (20, 40), y=(-6, -4), permeability=1.0)).final()
    assert final.position.heel == pytest.approx(math.degrees(math.atan(tangent)), abs=1e-5)
    assert draughts(final) == pytest.approx([draught + centre * tangent] * 2, abs=1e-6)


def test_lost_buoyancy_and_added_weight_reach_the_same_waterline():
    """The water is added as a liquid until its surface stands level with the sea."""
    wing = tank("Wing", [42, 52], [-6, -2], [0, 10], density=0.8) | {"permeability": 0.9}
    case = flooded(wing, conditions=[{"name": "Test", "tanks": {"Wing": 20}}])
    lost = case.final().position.waterplane

    def added(volume):
        return Curve(case.flooding.stage_system(1.0, {"Wing": float(volume)})).equilibrium()

    (volume,) = fsolve(lambda v: added(v[0]).surfaces[-1].offset - added(v[0]).waterplane.offset, [150.0])
    found = added(volume).waterplane
    assert (found.offset, found.heel, found.trim_angle) == pytest.approx(
        (lost.offset, lost.heel, lost.trim_angle), abs=1e-5
    )
    assert abs(lost.heel) > 5 and abs(lost.trim_angle) > 0.3
    assert case.flooding.floodwater("Wing") == pytest.approx(0.9 * volume, rel=1e-5)


OIL = tank("Oil", [24, 36], [-6, 6], [0, 10], "cargo", 0.8) | {"permeability": 0.8}
HALF_FULL = [{"name": "Test", "tanks": {"Oil": 50}}]


@pytest.mark.parametrize(("reference", "tonnes"), [("less_lost_liquid", 2880), ("intact", 2880 + 576)])
def test_a_breached_tank_loses_its_liquid(reference, tonnes):
    final = flooded(OIL, conditions=HALF_FULL, damage={"reference_displacement": reference}).final()
    assert draughts(final) == pytest.approx((DRAUGHT, DRAUGHT), abs=1e-7)
    assert final.flooded.curve.gz(15) == pytest.approx(wall_sided(15, KM - 4) * 2880 / tonnes, abs=1e-4)


def test_an_intact_tank_keeps_moving_its_liquid():
    slack = [tank(name, x, [-6, 6], [0, 10]) for name, x in (("Aft", [0, 5]), ("Forward", [55, 60]))]
    ship = barge(spaces=[MIDDLE, *slack], conditions=[{"name": "Test", "tanks": {"Aft": 40, "Forward": 40}}])
    volume = 2880 + 480
    draught, kg = volume / (50.4 * 12), (2880 * 4 + 480 * 2) / volume
    gm = draught / 2 + (50.4 - 10) * 144 / volume - kg
    assert assessor(ship, ["Middle"]).final().position.slope == pytest.approx(gm, abs=1e-7)


def test_intermediate_stages_trade_cargo_for_floodwater_in_equal_shares():
    _, *before = flooded(OIL, conditions=HALF_FULL).stages()
    assert [stage.share for stage in before] == pytest.approx([n / 6 for n in range(1, 6)])
    for stage in before:
        share = stage.share
        mass, depth = (1 - share) * 576 + share * 0.8 * 144 * DRAUGHT, (1 - share) * 5 + share * DRAUGHT
        draught = (2880 + mass) / 720
        moment = (2880 + mass) * draught / 2 + 60 * 144 - 2880 * 4 - mass * depth / 2 - mass / depth * 12
        assert draughts(stage) == pytest.approx((draught, draught), abs=1e-7)
        assert stage.position.slope == pytest.approx(moment / (2880 + (1 - share) * 576), abs=1e-7)


def test_an_intermediate_stage_can_fail_a_case_whose_final_stage_passes():
    """A double bottom is pressed full in the end, but on the way it has a free surface as wide as the ship."""
    spaces = [room("Bottom", (0, 60), z=(0, 1.5))]
    listed = {"damage_cases": [{"name": "Bottom", "spaces": ["Bottom"]}], "type": "oil_tanker"}
    low = [{"name": "Pipe", "at": [30, 6, 5.6], "kind": "weathertight"}]
    ship = barge(spaces=spaces, kg=4.95, openings=low, summer_draught=4, **listed)
    (case,) = vessel_json(calculate_vessel(ship))["conditions"][0]["damage"]
    assert [result["id"] for result in case["criteria"] if result["status"] == "fail"] == ["marpol.stages"]
    assert (case["heel"], case["stages"][-1]["verdict"], case["verdict"]) == (0, "pass", "fail")


@pytest.mark.parametrize(
    ("use", "rule", "share"),
    [
        ("stores", "marpol", 0.6),
        ("stores", "load_lines", 0.95),
        ("machinery", "load_lines", 0.85),
        ("void", "igc", 0.95),
    ],
)
def test_permeability_by_use_and_rule(use, rule, share):
    final = flooded(room("Room", (24, 36), use=use), rule=rule).final()
    assert draughts(final)[0] == pytest.approx(240 / (60 - 12 * share))


def opening_at(angle, side, kind="unprotected", **keys):
    return {"name": "Opening", "at": [30, -6 * side, DRAUGHT + 6 * math.tan(math.radians(angle))], "kind": kind, **keys}


@pytest.mark.parametrize("side", [1, -1])
def test_an_unprotected_opening_on_either_side_ends_the_range_of_an_upright_ship(side):
    results = by_name(flooded(MIDDLE, openings=[opening_at(12, side)]).final())
    assert (results["range"].actual, results["range"].status) == (pytest.approx(12, abs=1e-3), "fail")
    assert results["range"].side == ("starboard" if side > 0 else "port")
    assert results["max_gz"].actual == pytest.approx(wall_sided(12, KM - 4), abs=1e-4)


@pytest.mark.parametrize(
    ("opening", "verdict"),
    [
        (opening_at(12, 1, "weathertight"), "pass"),
        (opening_at(-1, 1, "weathertight"), "fail"),
        (opening_at(-1, 1, "watertight"), "pass"),
        (opening_at(-1, 1, space="Middle"), "pass"),
    ],
)
def test_openings_count_by_their_kind(opening, verdict):
    assert flooded(MIDDLE, openings=[opening]).final().verdict == verdict


@pytest.mark.parametrize("quickly", [False, True])
def test_a_ship_with_a_slight_list_is_judged_to_the_other_side_too(quickly):
    tcg = -wall_sided(0.5, KM - 3) / math.cos(math.radians(0.5))
    final = flooded(MIDDLE, kg=3, tcg=tcg, openings=[opening_at(24, -1)]).final(quickly)
    assert (final.flooded is None) == quickly
    assert (by_name(final)["range"].side, by_name(final)["range"].actual) == ("port", pytest.approx(24.5, abs=0.01))


def test_a_loll_is_judged_on_the_worse_side():
    loll = math.degrees(math.atan(math.sqrt(2 * 0.1 / BM)))
    final = flooded(MIDDLE, kg=KM + 0.1, openings=[opening_at(25, -1)]).final()
    assert final.flooded.lolls and final.position.heel == pytest.approx(loll, abs=1e-4)
    assert (by_name(final)["range"].side, by_name(final)["range"].actual) == (
        "port",
        pytest.approx(25 - loll, abs=1e-3),
    )


@pytest.mark.parametrize(
    ("rule", "depth", "limit"),
    [("marpol", 10, 30), ("marpol", 6, 25), ("igc", 6, 30), ("load_lines", 10, 17), ("load_lines", 6, 15)],
)
def test_the_limit_of_heel_depends_on_the_deck_edge(rule, depth, limit):
    tcg = -wall_sided(16, KM - 2) / math.cos(math.radians(16))
    heel = by_name(flooded(MIDDLE, rule=rule, depth=depth, kg=2, tcg=tcg).final())["heel"]
    assert (heel.required, heel.status) == (limit, "pass" if limit > 16 else "fail")


def test_load_lines_wants_a_positive_gm():
    assert by_name(flooded(MIDDLE, rule="load_lines", kg=KM + 0.02).final())["gm"].actual == pytest.approx(-0.02)


def test_the_naval_criterion():
    settings = {"wind_speed": 40, "roll_angle": 8}
    windage = [{"name": "Side", "points": [[0, 0], [60, 0], [60, 10], [0, 10]]}]
    results = by_name(
        flooded(MIDDLE, rule="naval", damage=settings, windage=windage, openings=[opening_at(30, 1)]).final()
    )
    lever = 0.0171 * 40**2 * 60 * (10 - DRAUGHT) * 5 / (1000 * 2880)

    def excess(angle):
        return wall_sided(angle, KM - 4) - lever * math.cos(math.radians(angle)) ** 2

    steady = brentq(excess, 0, 30)
    ratio = quad(excess, steady, 30)[0] / -quad(excess, steady - 8, steady)[0]
    assert results["area_ratio"].actual == pytest.approx(ratio, rel=1e-3)
    assert results["residual_lever"].actual == pytest.approx(excess(30), abs=1e-4)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"type": "naval"}, "Enter the wind speed, the roll-back angle, the windage outlines"),
        ({"type": "oil_tanker", "summer_draught": 4, "openings": []}, "Enter the openings"),
        ({"type": "oil_tanker", "damage_cases": [{"name": "One", "spaces": ["Middle"]}]}, "Enter the summer draught"),
        ({"type": "oil_tanker", "summer_draught": 4, "spaces": []}, "Enter the spaces"),
        ({"type": "oil_tanker", "summer_draught": 4, "conditions": []}, "no loading condition"),
        ({"type": "oil_tanker", "summer_draught": 4, "damage": {"switched_off": ["Middle"]}}, "no damage case"),
        ({"damage_rules": [{"rule": "load_lines"}], "summer_draught": 4}, "no cargo spaces"),
        ({"damage_cases": [{"name": "One", "spaces": ["Middle"]}]}, "No deterministic rule applies"),
    ],
)
def test_missing_data_is_never_a_pass(keys, words):
    result = calculate_damage(barge(**{"spaces": [MIDDLE], "openings": HIGH_VENTS} | keys))
    assert result.verdict == "not_evaluated"
    assert words in " ".join(result.rules[0].reasons)


def test_a_ship_that_is_lost_is_a_result_and_stops_nothing():
    spaces = [
        room("Aft", (0, 25)),
        room("Middle", (25, 35)),
        room("Side", (35, 60), y=(-6, 0)),
        room("Other", (35, 60), y=(0, 6)),
    ]
    cases = {"All": ["Aft", "Middle", "Side", "Other"], "End": ["Aft", "Middle"], "Over": ["Side"], "Fine": ["Middle"]}
    listed = [{"name": name, "spaces": names} for name, names in cases.items()]
    ship = barge(kg=4.85, depth=7, spaces=spaces, damage_cases=listed, openings=HIGH_VENTS, type="oil_tanker")
    found = {case["name"]: case for case in vessel_json(calculate_vessel(ship))["conditions"][0]["damage"]}
    assert [case["status"] for case in found.values()] == ["sinks", "sinks", "capsizes", "afloat"]
    for name in ("All", "End", "Over"):
        assert (found[name]["verdict"], found[name]["heel"], found[name]["draught_aft"]) == ("fail", None, None)
        assert found[name]["reason"] and {result["status"] for result in found[name]["criteria"]} == {"fail"}


def test_calc_generates_cases_only_when_a_file_with_listed_cases_asks():
    listed = vessel_json(calculate_vessel(box_tanker(), [0]))
    assert [case["name"] for case in listed["conditions"][0]["damage"]] == ["101", "105", "201", "209", "Engine room"]
    assert "Only the listed" in listed["damage"]["warnings"][0]
    every = vessel_json(calculate_vessel(box_tanker(damage_rules=[{"rule": "marpol"}]), [0]))
    assert len(every["conditions"][0]["damage"]) == 20
    assert every["damage"]["rules"][0]["extents"][0]["breadth"] == 8


def test_the_initial_condition_of_load_lines():
    """Each figure follows from regulation 27(11) by hand."""
    fuel = [
        tank("Wide", [0, 4], [-6, 6], [0, 2], "fuel_oil", 0.99),
        tank("High", [4, 8], [-2, 2], [6, 8], "fuel_oil", 0.99),
        tank("Low", [4, 8], [-2, 2], [0, 2], "fuel_oil", 0.99),
    ]
    cargo = [room("Hold", (10, 30), use="dry_cargo"), tank("Oil", [30, 55], [-6, 6], [2, 10], "cargo")]
    loading = load_line_loading(barge(spaces=[*fuel, *cargo], summer_draught=7, draught=2))
    displacement, bunkers = 1.025 * 720 * 7, 0.95 * (48 + 32)
    density = (displacement - 1440 - bunkers) / (2400 + 0.98 * 2400)
    moment = 1440 * 4 + 0.95 * (48 * 1 + 32 * 7) + density * 2400 * (5 + 0.98 * (2 + 0.98 * 4))
    assert (loading.displacement, *loading.total.centre) == pytest.approx((displacement, 30, 0, moment / displacement))
    assert {t.name: t.moment for t in loading.tanks if t.name != "Oil"} == pytest.approx(
        {"Wide": 0.95 * 576, "High": 0, "Low": 0}
    )
    upright = Curve(loading.floating()).upright
    assert (upright.waterplane.offset, upright.waterplane.trim_angle, upright.gz) == pytest.approx((7, 0, 0), abs=1e-7)


def test_which_conditions_each_rule_floods():
    tanks = {"COT 1P": {"percent": 90, "changes_to": 10}}
    stages = [{"name": "Half", "tanks": {"COT 2P": 50}}]
    conditions = [
        {"name": "At sea", "tanks": tanks, "stages": stages},
        {"name": "In port", "tanks": tanks, "stages": stages, "voyage": "in_port"},
        {"name": "Docked"},
    ]
    rules = [{"rule": "marpol"}, {"rule": "load_lines"}]
    ship = box_tanker(conditions=conditions, damage_rules=rules, damage={"excluded_conditions": ["Docked"]})
    marpol, load_lines = damage_plan(ship).rules
    states = ["At sea", "At sea: tanks changed", "At sea: Half", "At sea: Half: tanks changed", "In port"]
    assert [c.name for c in marpol.conditions] == states
    assert loading_of(ship, marpol.conditions[1])[0].displacement == pytest.approx(9450 + 0.1 * 8075 * 0.81)
    assert [c.prescribed for c in load_lines.conditions] == [True]
    assert "59,450.0 t" in load_lines.standard.notes[0]


def test_the_quick_look_and_the_mirror_images_agree_with_every_curve_converged():
    ship = changed(example("product_tanker"))
    plan = damage_plan(ship)
    rule = replace(plan.rules[0], conditions=plan.rules[0].conditions[:1])
    rule = replace(rule, cases=[case for case in rule.cases if any("Ballast 1" in name for name in case.spaces)][-12:])
    plan = replace(plan, rules=[rule])
    work = batches(ship, plan)
    assert sum(len(batch.spaces) for batch in work) < len(rule.cases)
    loading, _ = loading_of(ship, rule.conditions[0])
    for entry in assemble(ship, plan, [(batch, flood_batch(ship, batch)) for batch in work]).entries():
        converged = outcome_of(Assessor(loading, rule.standard, entry.case.spaces).stages())
        assert entry.outcome.verdict == converged.verdict
        assert (entry.outcome.margin, entry.outcome.heel) == pytest.approx((converged.margin, converged.heel), abs=5e-3)


@pytest.mark.parametrize(
    "keys",
    [
        {"openings": HIGH_VENTS[:1]},
        {"lightship": {"mass": 9450, "lcg": 42, "tcg": 0.1, "vcg": 9}},
        {"conditions": [{"name": "Crossed", "tanks": {"COT 1P": 90, "COT 2S": 90}}]},
    ],
)
def test_no_case_is_mirrored_unless_all_is_symmetrical(keys):
    def mirrored(ship):
        places = [pair for batch in batches(ship, damage_plan(ship)) for pair in batch.places]
        return {"itself" if mirror == place else "another" for place, mirror in places if mirror is not None}

    assert mirrored(box_tanker(openings=HIGH_VENTS)) == {"itself", "another"}
    assert not mirrored(box_tanker(**{"openings": HIGH_VENTS} | keys))


def test_a_report_gives_the_worst_cases_once_each():
    report = damage_report(box_tanker(openings=HIGH_VENTS, damage_cases=[]))
    first = report.result.entries()[0]
    assert report.worst[0].result.name == first.case.name == "WBT 1P + WBT 2P"
    assert "WBT 1S + WBT 2S" not in [detail.result.name for detail in report.worst]
    detail = case_detail(box_tanker(openings=HIGH_VENTS), first.plan.standard, first.condition, first.case)
    assert (detail.shown.side, detail.shown.range_start) == ("port", pytest.approx(12.07339, abs=1e-3))


def test_the_limiting_kg_of_a_box_flooded_amidships():
    """The area of 0.0175 m·rad in 20° governs; her wall-sided curve gives it in closed form."""
    keys = {"damage_rules": [{"rule": "marpol", "generate": False}], "damage": {"intermediate_stages": 0}}
    ship = barge(spaces=[MIDDLE], damage_cases=[{"name": "One", "spaces": ["Middle"]}], openings=HIGH_VENTS, **keys)
    gm = brentq(lambda gm: math.radians(quad(wall_sided, 0, 20, gm)[0]) - 0.0175, 0, 1)
    low_vent = changed_openings(ship, [opening_at(20.001, 1), opening_at(20.001, -1) | {"name": "Other"}])
    limit = damage_limit(low_vent, 4.0, 0.0)
    assert (limit.status, limit.title) == ("found", "Damage: One")
    assert limit.max_kg == pytest.approx(KM - gm, abs=1e-3)
    assert damage_limit(changed_openings(ship, []), 4.0, 0.0).status == "not_evaluated"
    assert damage_limit(changed_openings(ship, [opening_at(10, 1)]), 4.0, 0.0).status == "no_kg_passes"


def changed_openings(ship, openings):
    return ship.with_vessel(ship.vessel.model_copy(update={"openings": barge(openings=openings).vessel.openings}))


def test_the_damage_limit_joins_the_intact_envelope():
    openings = [{"name": f"Pipe {y}", "at": [50, y, 22], "kind": "weathertight"} for y in (-19, 19)]
    keys = {"criteria": ["is2008_general"], "tables": {"limit_draughts": [14.5], "trims": [0]}, "conditions": []}
    ship = box_tanker(openings=openings, **keys)
    joined, intact = limiting_kg(ship), limiting_kg(ship, damage=False)
    limit = joined.curves[0].points[0].envelope
    assert limit.id == "damage" and limit.max_kg < intact.curves[0].points[0].envelope.max_kg - 0.5
    assert "spread evenly" in joined.assumptions[0] and intact.left_out == ["damage stability", *joined.left_out]


def test_every_case_passes_at_the_limiting_kg_and_one_fails_just_above():
    ship = box_tanker(openings=HIGH_VENTS, damage_rules=[{"rule": "marpol", "location": "anywhere"}])
    limit, level, (rule,) = damage_limit(ship, 13.0, 0.5), LevelLoading.at(ship, 13.0, 0.5), damage_plan(ship).rules

    def verdicts(kg):
        loadings = LimitLoadings(level)
        return {
            outcome_of(Assessor(loading, rule.standard, case.spaces).stages()).verdict
            for loading in (loadings.loading(cargo, kg) for cargo in loadings.cargoes())
            for case in rule.cases
        }

    assert has_damage_limit(ship) and not has_damage_limit(
        barge(type="bulk_carrier", freeboard_type="B-60", length=160)
    )
    assert verdicts(limit.max_kg) == {"pass"}
    assert "fail" in verdicts(limit.max_kg + 0.002)
