"""The subdivision index against independent cases, and on the ships that an earlier release got wrong."""

import json
from pathlib import Path

import numpy as np
import pytest

from calc_engine.calculate.subdivision import calculate_subdivision
from calc_engine.damage.load_line_condition import load_line_loading
from calc_engine.damage.subdivision.draughts import Draughts, ServiceCondition, along_draught
from calc_engine.damage.subdivision.plan import settings_of, subdivision_plan
from calc_engine.formats.vessel_file import read_vessel_path
from calc_engine.model import Space
from calc_engine.rules.damage import solas
from calc_engine.ship import build_ship
from tests.support.faults import fault_ship
from tests.support.ships import barge, box
from tests.support.subdivision import holds, room, subdivided

CASES = Path(__file__).parents[1] / "cases"


@pytest.mark.parametrize("name", ["index_cargo", "index_ferry"])
def test_case(name):
    expected = json.loads((CASES / f"{name}.expected.json").read_text())["subdivision"]
    result = calculate_subdivision(build_ship(read_vessel_path(CASES / f"{name}.yaml")), search=False)
    assert result.required_index == pytest.approx(expected["required_index"], abs=1e-6)
    assert result.attained_index == pytest.approx(expected["attained_index"], abs=2e-4)


@pytest.mark.parametrize(("keel_laid", "index", "verdict"), [(None, 0.698, "fail"), (2023, 0.908, "pass")])
def test_a_weathertight_door_that_dips_before_cross_flooding(keel_laid, index, verdict):
    result = calculate_subdivision(fault_ship("weathertight_door", keel_laid=keel_laid), search=False)
    assert (result.attained_index, result.verdict) == (pytest.approx(index, abs=5e-4), verdict)
    assert any("enter when her keel was laid" in note for note in result.notes) == (keel_laid is None)


@pytest.mark.parametrize(
    ("type", "keel_laid", "dry"),
    [("passenger", "2024-01-01", True), ("passenger", "2023-12-31", False), ("general_cargo", 2024, False)],
)
def test_who_keeps_weathertight_openings_dry_at_every_stage(type, keel_laid, dry):
    assert solas.weathertight_dry_at_every_stage(barge(type=type, keel_laid=keel_laid).vessel) == dry


@pytest.mark.parametrize(("keel_laid", "told"), [("2019-12-31", True), ("2020-01-01", False)])
def test_an_older_ship_is_told_which_text_judges_her(keel_laid, told):
    assert any("before 2020" in note for note in subdivision_plan(subdivided(keel_laid=keel_laid)).notes) == told


def test_a_stiff_and_a_tender_condition_at_one_draught():
    result = calculate_subdivision(fault_ship("proposed_gm"), search=False)
    draught = 9835 / 1640
    least = draught / 2 + 16**2 / (12 * draught) - (3000 * 6 + 6835 * 6.25) / 9835
    assert min(own.gm for own in result.calculations[0].conditions) == pytest.approx(least, abs=1e-3)
    assert result.verdict == "pass"


def proposed(*conditions):
    """At 4, 3.2 and 2 m."""
    ship = subdivided(subdivision={"deepest": {"draught": 4}, "light": {"draught": 2, "trim": 0}})
    service = [ServiceCondition("", draught, 0.0, gm) for draught, gm in conditions]
    return [own.gm for own in Draughts(ship, settings_of(ship), service).conditions(16)]


def test_the_proposed_gms_go_down_together_until_one_reaches_the_least():
    assert proposed((4, 2), (3.6, 1.5), (3.2, 2), (2, 1)) == [1.5, 1.5, 1]
    assert proposed((4, 3), (3.6, 1.25), (3.2, 2), (2, 1)) == [1.5, 1, 1]
    assert proposed((4, 1), (3.2, 2), (2.6, 1.5), (2, 2)) == [1, 1.5, 1.5]


@pytest.mark.parametrize("seed", range(10))
def test_the_proposed_line_lies_under_every_condition_and_over_their_least_gm(seed):
    conditions = np.random.default_rng(seed).uniform((2, 0.2), (4, 3), (8, 2)).tolist()
    gms = proposed(*conditions)
    assert min(gms) > min(gm for _, gm in conditions) - 0.001
    assert all(along_draught([4, 3.2, 2], gms, draught) <= gm + 1e-9 for draught, gm in conditions)


def test_logs():
    hold = Space(**room("Hold", (0, 10), use="logs"))
    assert [solas.permeability(hold, draught) for draught in solas.DRAUGHTS] == [0.6, 0.8, 0.95]
    ship = subdivided(holds((0, 50, 100), use="logs"), summer_draught=5)
    assert calculate_subdivision(ship, search=False).criteria[0].unconfirmed
    assert load_line_loading(ship).displacement == pytest.approx(100 * 16 * 5 * 1.025)


def test_appendages_change_neither_her_dimensions_nor_her_barriers():
    spaces = [
        room("Wing", (30, 70), (-8, -5)),
        room("Middle", (30, 70), (-5, 8)),
        *holds((0, 30)),
        room("F", (70, 100)),
    ]
    appendages = [
        {"name": "Rudder", "boxes": [box((-4, 0), (-0.2, 0.2), (0, 3))]},
        {"name": "Fender", "boxes": [box((20, 80), (-9, -8), (3.5, 4.5))]},
    ]
    bare, fitted = (subdivision_plan(subdivided(spaces, appendages=own)) for own in ([], appendages))
    assert (fitted.size.length, fitted.size.breadth, fitted.zones[1].barriers) == (100, 16, [3])
    assert (fitted.zones, fitted.required_index) == (bare.zones, bare.required_index)
