"""The limits allow for liquid that runs fore and aft, and say what they leave out."""

import math

import pytest

from calc_engine.calculate import calculate_condition
from calc_engine.calculate.damage import calculate_damage
from calc_engine.calculate.limiting_kg import limiting_kg
from calc_engine.calculate.subdivision import calculate_subdivision
from calc_engine.calculate.worked_example.by_hand import HandCalculation, permitted_kg
from calc_engine.limits.assumptions import departures
from calc_engine.limits.damage import damage_limit
from calc_engine.limits.lengthwise import running_moment, with_running
from calc_engine.limits.omissions import flooding_left_out, left_out_for
from calc_engine.review.findings import Calculated, findings
from calc_engine.statics.level_loading import LevelLoading
from calc_engine.statics.loading import load
from calc_engine.statics.stability import Stability
from stability_site.reporting.presenters.damage import verdict_blocks
from stability_site.reporting.presenters.limiting_kg import limit_blocks
from stability_site.reporting.spreadsheets import table_csv, tables_in
from tests.support.limits import ONE_DRAUGHT, VENTS, listed, tank
from tests.support.ships import barge, box

LONG = tank("Long", (6, 54), (-2, 2), content="ballast", filling="fixed")
INERTIA = 4 * 48**3 / 12


def void(name, x):
    return {"name": name, "boxes": [box(x, (-6, 6), (0, 10))]}


def test_the_moment_of_a_wall_sided_tank():
    tanks = barge(spaces=[LONG]).tanks.values()
    assert running_moment(tanks, 0.0) == pytest.approx(INERTIA)
    assert running_moment(tanks, 30.0) == pytest.approx(INERTIA / math.cos(math.radians(30)) ** 2)


def test_the_allowance_softens_her_in_trim_alone():
    still = Stability(LevelLoading.at(barge(), 4.0, 1.0).with_kg(4.0))
    running = Stability(with_running(still.loading, INERTIA, still.upright.trim_angle))
    assert (running.hydrostatics.trim, running.kg_fluid) == pytest.approx((1, 4), abs=1e-6)
    assert running.gm_fluid == pytest.approx(still.gm_fluid, abs=1e-3)
    assert still.gm_longitudinal - running.gm_longitudinal == pytest.approx(INERTIA / 2880, abs=1e-4)


def with_pipe(x, height, percent):
    """She floats level at 4 m however full the long tank is, and her fore peak is holed."""
    pipe = {"name": "Pipe", "at": [x, 0, height], "kind": "weathertight"}
    keys = listed(["Peak"], stages=0) | {"openings": [*VENTS, pipe], "spaces": [LONG, void("Peak", (56, 60))]}
    lightship = {"mass": 2880 - 19.2 * percent, "lcg": 30, "vcg": 3}
    return barge(lightship=lightship, conditions=[{"name": "Test", "tanks": {"Long": percent}}], **keys)


@pytest.mark.parametrize(("x", "height", "fails", "clear"), [(60, 5.5, 50, 6.0), (0, 3.2, 0, 3.5)])
def test_a_pipe_must_stay_dry_whether_the_liquid_runs_or_not(x, height, fails, clear):
    """Running liquid puts the bow deeper, and lifts the stern further."""
    verdicts = {percent: calculate_damage(with_pipe(x, height, percent)).verdict for percent in (0, 50)}
    assert verdicts == {fails: "fail", 50 - fails: "pass"}
    assert not damage_limit(with_pipe(x, height, 0), 4.0, 0.0).allows(3.0)
    assert damage_limit(with_pipe(x, clear, 0), 4.0, 0.0).allows(3.0)


def test_a_denser_liquid_can_run_further_than_is_allowed_for():
    def told(density):
        condition = {"name": "Test", "tanks": {"Flat": {"percent": 50, "density": density}}}
        ship = barge(spaces=[tank("Flat", (6, 54), (-2, 2), (0, 0.5), filling="fixed")], conditions=[condition])
        return list(departures(Stability(load(ship, ship.vessel.conditions[0])), ship.vessel.conditions[0], False))

    assert not told(1.0) and "denser liquid" in told(1.05)[0]


HULL = [{"name": "Hull", "points": [[0, 0], [60, 0], [60, 10], [0, 10]]}]
SPACES = [void(f"V{x}", (x, x + 6)) for x in range(0, 60, 6)]
NARROW_STOW = {"mass": 100, "boxes": [box((10, 50), (-3, 3), (10, 12))]}


def tanker(**keys):
    particulars = {"type": "oil_tanker", "deadweight": 900, "summer_draught": 4, "windage": HULL, "sharp_bilge": True}
    return barge(**particulars | {"spaces": SPACES, "openings": VENTS, "tables": ONE_DRAUGHT, "kg": 3.5} | keys)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"damage_rules": []}, "damage stability by MARPOL"),
        (listed(["V0"]), "that are not listed"),
        ({"damage_rules": [{"rule": "marpol", "side_penetration": 0.5}]}, "the full damage of MARPOL"),
        ({"spaces": [SPACES[0] | {"permeability": 0.5}, *SPACES[1:]]}, "the full damage"),
        ({"damage": {"intermediate_stages": 0}}, "the full damage"),
        ({"connections": [{"name": "Duct", "spaces": ["V0", "V6"], "at": [6, 0, 0]}]}, "the full damage"),
        ({"type": "timber", "conditions": [{"name": "Logs", "intact": {"timber": NARROW_STOW}}]}, "full beam"),
        ({"type": "other", "subdivision": {}, "spaces": [SPACES[0] | {"permeability": 0.5}]}, "flooding of SOLAS"),
        ({"damage": {"switched_off": ["V0"]}}, "that are switched off"),
        ({"criteria": ["is2008_general"]}, "severe wind and rolling"),
        ({"type": "offshore_supply"}, "MSC.235(82)"),
        ({"type": "passenger"}, "the subdivision index"),
    ],
)
def test_what_applies_and_is_not_in_the_envelope(keys, words):
    def lacking(ship):
        return [*flooding_left_out(ship, True), *left_out_for(ship, ship.vessel.conditions[0])]

    (found,) = lacking(tanker(**keys))
    assert words in found and not lacking(tanker())


@pytest.mark.parametrize(("stages", "level"), [(1, "pass"), (0, "warning")])
def test_cases_that_pass_under_an_easing_are_not_shown_green(stages, level):
    ship = tanker(damage={"intermediate_stages": stages})
    result = calculate_damage(ship)
    (notice,) = verdict_blocks(result)
    told = [own.message for own in findings(ship, Calculated([], None, result, None, [], {})) if own.check == "damage"]
    assert (result.verdict, notice.level) == ("pass", level)
    assert ["No intermediate stage" in text for text in (notice.text, "".join(told))] == [not stages] * 2


def test_a_row_is_no_pass_while_something_is_left_out():
    result = limiting_kg(tanker(damage_rules=[]))
    (row,), (what,) = result.conditions, result.left_out
    assert (row.status, row.verdict, row.left_out, row.margin > 0) == ("not_evaluated", "pass", [what], True)
    tables = tables_in(limit_blocks(result))
    assert all(what in table_csv(tables[name]).decode() for name in ("conditions", "assumptions"))
    assert all(what in table.note for name, table in tables.items() if name.startswith(("limits", "criteria")))
    hand = HandCalculation([], 0, 0, 0, 0, 4, 0, 0, [], None, 0.0, 4.0, 5.0)
    assert permitted_kg(hand, result, row.name).left_out == (what,)


def test_the_intact_limit_alone_may_be_asked_for():
    result = limiting_kg(tanker(damage_rules=[]), damage=False)
    assert (result.conditions[0].status, result.left_out) == ("pass", ["damage stability"])


def test_only_the_condition_that_lacks_a_set_is_held_back():
    conditions = [{"name": "Whole"}, {"name": "Calm", "criteria": ["is2008_general"]}]
    result = limiting_kg(tanker(type="general_cargo", conditions=conditions))
    assert [row.status for row in result.conditions] == ["pass", "not_evaluated"]
    assert result.left_out == ["'2008 IS Code A/2.3, severe wind and rolling' in 'Calm'"]


@pytest.mark.parametrize(("spaces", "verdict"), [(SPACES, "pass"), ([void("All", (0, 60))], "fail")])
def test_the_condition_of_load_lines_counts_in_every_row(spaces, verdict):
    holds = [space | {"use": "dry_cargo"} for space in spaces]
    result = limiting_kg(tanker(type="other", spaces=holds, draught=2, damage_rules=[{"rule": "load_lines"}]))
    (row,) = result.conditions
    assert (row.verdict, row.damage_verdict, row.status, result.left_out) == ("pass", verdict, verdict, [])


def test_an_overloaded_row_is_no_pass():
    (row,) = limiting_kg(tanker(type="general_cargo", summer_draught=3.9)).conditions
    assert (row.status, row.margin > 0) == ("not_evaluated", True) and "Summer load line" in row.left_out[0]


@pytest.mark.parametrize(("entered", "told"), [(0, True), (48 * 4**3 / 12, False)])
def test_an_entered_moment_below_the_real_one_is_not_covered(entered, told):
    condition = {"name": "Test", "tanks": {"Long": {"percent": 50, "free_surface_moment": entered}}}
    ship = barge(spaces=[LONG], conditions=[condition])
    (own,) = ship.vessel.conditions
    assert any(departures(Stability(load(ship, own)), own, False)) == told
    assert any("0.067 m more from GM" in text for text in calculate_condition(ship, own).warnings) == told


def test_a_tanker_with_an_equalising_time_keeps_her_limit():
    ship = tanker(subdivision={"equalising_time": 0})
    result = limiting_kg(ship)
    assert (result.conditions[0].status, result.left_out) == ("pass", [])
    assert calculate_subdivision(ship).verdict == "not_applicable"
