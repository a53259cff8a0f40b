"""Each short cut of the rules is taken only where it holds."""

from dataclasses import replace
from types import SimpleNamespace as Given

import pytest

from calc_engine.calculate import damage
from calc_engine.damage.plan import damage_plan
from calc_engine.errors import InputError
from calc_engine.rules.criterion import Criterion
from calc_engine.rules.intact import marpol_27
from calc_engine.statics.loading import load
from calc_engine.statics.stability import Stability
from tests.support.ships import barge, box, tank


def raised(summer_draught):
    return barge(hull={"boxes": [box([0, 60], [-6, 6], [1, 9])]}, summer_draught=summer_draught, draught=1)


def test_the_deadweight_needs_only_her_displacement(monkeypatch):
    monkeypatch.delattr(marpol_27, "hydrostatics")
    assert marpol_27.deadweight_of(raised(5)) == pytest.approx(720 * 3)


@pytest.mark.parametrize("draught", [1, 9])
def test_a_summer_draught_at_the_keel_or_the_deck_is_left_to_the_hydrostatics(monkeypatch, draught):
    def refuse(*_):
        raise InputError("She does not float there.")

    monkeypatch.setattr(marpol_27, "hydrostatics", refuse)
    with pytest.raises(InputError, match="does not float"):
        marpol_27.deadweight_of(raised(draught))


@pytest.mark.parametrize(("one_way", "sides"), [(False, 2), (True, 1)])
def test_slack_ballast_is_heeled_as_many_ways_as_she_is(one_way, sides):
    ship = barge(spaces=[tank("Ballast", [20, 40], [-3, 3], [0, 2])])
    (condition,) = ship.vessel.conditions
    assert len(marpol_27.slack_stability(Stability(load(ship, condition), one_way=one_way), condition).sides) == sides


def test_one_side_is_the_worse_one():
    criterion = Criterion("own", "", "Own", "m", 1.0)
    assert criterion.on_worse_side([Given(name="port")], lambda _: criterion.judge(2.0)).side == "port"


@pytest.mark.parametrize(("mirror", "symmetrical"), [(0, True), (1, False), (None, False)])
def test_only_a_case_that_is_its_own_mirror_image_is_heeled_one_way(monkeypatch, mirror, symmetrical):
    hold = {"name": "Hold", "boxes": [box([27, 33], [-6, 6], [0, 10])]}
    ship = barge(spaces=[hold], damage_cases=[{"name": "Hold", "spaces": ["Hold"]}])
    told, assessor_for = [], damage.assessor_for
    monkeypatch.setattr(damage, "assessor_for", lambda *given: told.append(given[-1]) or assessor_for(*given))
    (batch,) = damage.batches(ship, damage_plan(ship))
    damage.flood_batch(ship, replace(batch, places=[(0, mirror)]))
    assert told == [symmetrical]
