"""Level 1 of the second generation criteria: MSC.1/Circ.1627, and the draft of 2013."""

import math
from dataclasses import replace

import pytest
from pytest import approx

from calc_engine.rules.clause import MissingInputError
from calc_engine.rules.second_generation import level1_formulas as formulas
from calc_engine.rules.second_generation import level1_waves
from calc_engine.rules.second_generation.level1 import Level1, accelerations
from calc_engine.rules.second_generation.level1_waves import InWaves, Passage
from calc_engine.statics.waves import Poise
from tests.support.ships import box
from tests.support.stand_ins import exactly, intact, outline

G, KNOT = 9.81, 1852 / 3600
DRAFT = {"edition": "draft_2013"}


def level(settings=None, froude=0.25, flare=1.0, **keys):
    """Her least KM is 4.5 m by formula, and from 4.3 m to 4.9 m on the wave."""
    found = Level1(*intact(**{"second_generation": settings or {}, "summer_draught": 4} | keys))
    wave = Passage(1, [Poise(0, 4, 0, 2, 0, km) for km in (4.6, 4.3, 4.9)])
    found.waves = InWaves(flare, None, None, None, 4.5, 0.1, wave, wave)
    found.__class__ = type("AtSpeed", (Level1,), {"froude": froude})
    return found


def checks(mode):
    return [figure for check in mode.checks for figure in (check.actual, check.required)]


def test_speeds():
    assert formulas.froude_number(20, 100) == exactly(20 * KNOT / math.sqrt(G * 100))
    assert formulas.surf_riding_speed(100) == exactly(0.3 * math.sqrt(G * 100) / KNOT)


@pytest.mark.parametrize(("draught", "trough", "crest"), [(5, 4, 6), (2.5, 2, 3.5), (1, 1, 2), (9.5, 8.5, 10)])
def test_the_waterlines_of_a_wave_stop_at_a_quarter_of_the_full_draught_and_at_the_deck(draught, trough, crest):
    assert (formulas.trough_draught(draught, 8, 2), formulas.crest_draught(draught, 10, 2)) == (trough, crest)


@pytest.mark.parametrize(
    ("sharp", "keels", "midship", "standard"),
    [
        (True, 40, 0.9, 1.87),
        (False, 40, 0.98, 0.17 + 0.425 * 2),
        (False, 40, 0.95, 0.17 + (10.625 * 0.95 - 9.775) * 2),
        (False, 100, 0.9, 0.17 + 0.2125 * 4),
    ],
)
def test_the_standard_for_parametric_rolling(sharp, keels, midship, standard):
    assert formulas.parametric_standard(sharp, keels, 100, 20, midship) == exactly(standard)


@pytest.mark.parametrize(
    ("x", "factor"), [(19.9, 1.125 - 0.625 * 0.199), (20.1, 1), (65, 1), (65.1, 0.527 + 0.727 * 0.651)]
)
def test_the_factor_for_a_place_along_the_ship(x, factor):
    assert formulas.position_factor(x, 100) == exactly(factor)


def wave_slope(breadth, draught, block, kg, period):
    bn, tn = 2 * math.pi**2 * breadth / (G * period**2), 4 * math.pi**2 * block * draught / (G * period**2)
    beta, tau, og = math.sin(bn) / bn, math.exp(-tn) / tn, kg - draught
    k1 = G * beta * period**2 * (tau + tau * tn - 1 / tn) / (4 * math.pi**2)
    k2 = G * tau * period**2 * (beta - math.cos(bn)) / (4 * math.pi**2)
    return (k1 + k2 + og * beta * (tau - 1 / tn)) / (breadth**2 / (12 * block * draught) - block * draught / 2 - og)


def test_the_effective_wave_slope():
    assert formulas.effective_wave_slope(20, 6, 0.7, 7, 9) == exactly(wave_slope(20, 6, 0.7, 7, 9))
    assert formulas.effective_wave_slope(20, 6, 0.7, 7, 300) == approx(1, abs=1e-3)
    assert formulas.effective_wave_slope(12, 4, 1, 4.9, 9) is not None
    assert formulas.effective_wave_slope(12, 4, 1, 5, 9) is None


def stepped(breadths, **keys):
    """100 m long, at a draught of 4 m. Her breadth changes at heights of 2.5 m and 4.5 m."""
    layers = zip(breadths, ([0, 2.5], [2.5, 4.5], [4.5, 10]), strict=True)
    hull = {"boxes": [box([0, 100], [-breadth / 2, breadth / 2], heights) for breadth, heights in layers]}
    lightship = {"mass": 100 * (2.5 * breadths[0] + 1.5 * breadths[1]), "lcg": 50, "vcg": 4}
    return intact(**{"length": 100, "hull": hull, "lightship": lightship, "summer_draught": 4} | keys)[0]


@pytest.fixture
def level_waves(monkeypatch):
    monkeypatch.setattr(level1_waves, "poise", lambda *given: given[-1])


@pytest.mark.parametrize("top", [14, 11])
def test_the_hull_in_waves_by_formula(level_waves, top):
    found, volume = level1_waves.in_waves(stepped((10, 12, top)), 100, False), 4300
    planes = (found.pure_loss_trough, found.parametric_trough, found.parametric_crest)
    assert [plane.draught for plane in planes] == exactly([4 - 3.34 / 2, 4 - 1.67 / 2, 4 + 1.67 / 2])
    assert found.least_km == exactly((2500 * 1.25 + 1800 * 3.25 + 100 * 10**3 / 12) / volume)
    assert found.gm_amplitude == exactly(100 * abs(top**3 - 12**3) / 12 / (2 * volume))
    assert found.flare == exactly((0.5 * 12 + 5.5 * top) / (6 * 12))
    assert [wave.crest for wave in found.pure_loss_wave.poises] == exactly(list(range(0, 100, 5)))


def test_a_crest_at_the_deck_takes_the_waterplane_just_under_it(level_waves):
    found = level1_waves.in_waves(intact(length=100, depth=4.5, summer_draught=4)[0], 100, False)
    assert found.parametric_crest.transverse_inertia == exactly(100 * 12**3 / 12)


@pytest.mark.parametrize(("draught", "summer"), [(4, 10), (4, None), (0, 4), (10 - 1e-6, 4)])
def test_both_draughts_must_lie_on_the_hull(draught, summer):
    stability, _ = intact(summer_draught=summer)
    stability.hydrostatics = replace(stability.hydrostatics, draught=draught)
    with pytest.raises(MissingInputError):
        level1_waves.in_waves(stability, 60, False)


@pytest.mark.parametrize(("settings", "count"), [({}, 2), (DRAFT, 1)])
def test_dead_ship_is_the_weather_criterion(settings, count):
    mode = level(settings, windage=outline()).mode("dead_ship")
    assert [(check.required, check.comparison) for check in mode.checks] == [(1, "at_least"), (16, "at_most")][:count]
    assert (mode.status, mode.note) == ("not_vulnerable", "")


def test_the_draft_has_no_mode_for_acceleration():
    assert [len(level(settings).modes()) for settings in ({}, DRAFT)] == [5, 4]


@pytest.mark.parametrize(
    ("settings", "keys", "figures", "status"),
    [
        ({}, {"froude": 0.24}, [], "not_applicable"),
        ({"low_weather_deck": True}, {}, [], "not_applicable"),
        ({}, {"froude": 0.241, "correction": 0.45}, [0.05, 0.05, 1, 1], "not_vulnerable"),
        ({}, {"correction": 0.46}, [0.04, 0.05, 1, 1], "vulnerable"),
        ({}, {"flare": 0.999999}, [0.5, 0.05, 0.999999, 1], "vulnerable"),
        ({}, {"flare": 0.9999996}, [0.5, 0.05, 1, 1], "not_vulnerable"),
        ({"gm_in_waves": "wave"}, {}, [0.3, 0.05, 1, 1], "not_vulnerable"),
        (DRAFT, {"correction": 0.46}, [0.5, 0.05], "not_vulnerable"),
        (DRAFT, {"froude": 0.05, "flare": 0.9}, [0.3, 1.83 * 4 * 0.05**2], "not_vulnerable"),
        (DRAFT, {"froude": 0, "kg": 4.5}, [0, 0], "vulnerable"),
    ],
)
def test_pure_loss(settings, keys, figures, status):
    mode = level(settings, **keys).mode("pure_loss")
    assert (checks(mode), mode.status) == (exactly(figures), status)


@pytest.mark.parametrize(
    ("settings", "gm", "figures", "status"),
    [
        ({}, 0.8, [0.125, 0.17, 1, 1], "not_vulnerable"),
        ({}, 0.5, [0.2, 0.17, 1, 1], "vulnerable"),
        ({"gm_in_waves": "wave"}, 2, [0.15, 0.17, 1, 1], "not_vulnerable"),
        (DRAFT, 0.2, [0.5, 0.5], "not_vulnerable"),
    ],
)
def test_parametric_rolling(settings, gm, figures, status):
    mode = level(settings, gm=gm).mode("parametric_rolling")
    assert (checks(mode), mode.status) == (exactly(figures), status)


def test_a_ship_without_gm_is_vulnerable_to_it():
    mode = level(gm=0.0).mode("parametric_rolling")
    assert (mode.status, mode.note) == ("vulnerable", "GM is not positive.")


@pytest.mark.parametrize(
    ("settings", "length", "froude", "vulnerable"),
    [
        ({}, 200, 0.5, False),
        ({}, 199, 0.3, False),
        ({}, 199, 0.301, True),
        (DRAFT, 200.5, 0.5, False),
        (DRAFT, 200, 0.3, True),
        (DRAFT, 200, 0.299, False),
    ],
)
def test_surf_riding(settings, length, froude, vulnerable):
    status = level(settings, froude, length=length).mode("surf_riding").status
    assert status == ("vulnerable" if vulnerable else "not_vulnerable")


def with_people(*heights, period=9, **keys):
    places = [{"name": f"At {z}", "x": 14, "z": z} for z in heights]
    return level({"places": places}, condition={"intact": {"roll_period": period}}, sharp_bilge=True, **keys)


@pytest.mark.parametrize(
    ("gm", "height", "applies"), [(0.8, 20, False), (0.801, 20, True), (2, 11, False), (2, 11.01, True)]
)
def test_acceleration_concerns_a_stiff_ship_with_people_high_up(gm, height, applies):
    mode = with_people(5, height, gm=gm, breadth=10, kg=3).mode("excessive_acceleration")
    assert (mode.status != "not_applicable") == applies


def test_acceleration():
    found = with_people(13, 20, kg=3, load_line_length=56)
    amplitude = 4.43 * wave_slope(12, 4, 60 / 56, 3, 9) * 0.086 / math.sqrt(0.5 * math.pi * 1.87)
    lateral = amplitude * (1.125 - 0.625 * 10 / 56) * (G + 4 * math.pi**2 * (20 - 3.5) / 9**2)
    mode = found.mode("excessive_acceleration")
    assert checks(mode) == exactly([lateral, 4.64])
    assert mode.status == ("vulnerable" if lateral > 4.64 else "not_vulnerable")
    assert accelerations(found)[1].amplitude == exactly(math.degrees(amplitude))


def test_a_wave_slope_that_is_not_positive_gives_no_verdict(monkeypatch):
    monkeypatch.setattr(formulas, "effective_wave_slope", lambda *_: 0.0)
    assert with_people(20).mode("excessive_acceleration").status == "not_evaluated"


def test_a_full_load_draught_at_the_keel_is_refused():
    hull = {"boxes": [box([0, 60], [-6, 6], [1, 10])]}
    with pytest.raises(MissingInputError):
        level1_waves.full_load(intact(hull=hull, summer_draught=1)[0].ship)


def test_the_least_freeboard_is_enough_for_the_formulas(level_waves):
    assert level1_waves.in_waves(intact(depth=4.00001, summer_draught=4)[0], 60, False).flare == approx(1)
