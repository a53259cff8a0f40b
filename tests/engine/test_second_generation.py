"""Level 1 of the second generation criteria, against closed forms on prisms and Ariffin's patrol vessel."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq, fsolve

from calc_engine.calculate.second_generation import calculate_second_generation
from calc_engine.results import from_json, to_json
from calc_engine.rules.intact.assessment import load_with_allowances
from calc_engine.rules.second_generation import level1_formulas as formulas
from calc_engine.rules.second_generation.level1 import Level1
from calc_engine.statics.hydrostatics import hydrostatics
from calc_engine.statics.stability import Stability
from calc_engine.statics.waves import Wave, poise
from tests.support.box_section import BoxSection, side
from tests.support.ships import barge, box, calculated

DRAFT = {"edition": "draft_2013"}


def level1(settings=None, condition=None, **keys):
    keys = {"summer_draught": 4, "service_speed": 14, "second_generation": settings or {}} | keys
    ship = barge(conditions=[{"name": "Test", **(condition or {})}], **keys)
    return Level1(Stability(load_with_allowances(ship, ship.vessel.conditions[0])), ship.vessel.conditions[0])


def prism(bottom=8.0, flare=0.5, kg=4.0):
    """Breadth `bottom` + 2 · `flare` · z, floating at 4 m."""
    slopes = [
        {"start": [sign * bottom / 2, 0], "end": [sign * (bottom / 2 + flare), 1], "keep": keep}
        for sign, keep in ((1, "starboard"), (-1, "port"))
    ]
    hull = {"boxes": [box([0, 60], [-20, 20], [0, 10]) | {"slopes": slopes}]}
    return {"hull": hull, "lightship": {"mass": 60 * (4 * bottom + 16 * flare), "lcg": 30, "vcg": kg}}


def poised(crest, height=2.0, kg=4.0, **keys):
    ship = barge(**keys)
    return poise(ship.hull, hydrostatics(ship, 4.0), 60, kg, Wave(60, height, crest))


@pytest.mark.parametrize("crest", [0, 30])
def test_a_box_on_a_wave_gains_a_squared_over_four_draughts(crest):
    found = poised(crest)
    assert (found.draught, found.trim, found.transverse_inertia) == pytest.approx((4, 0, 8640), abs=1e-6)
    assert found.km == pytest.approx(5 + 1 / 16, abs=1e-6)


def test_a_box_trims_to_the_wave():
    """With the crest a quarter from aft, the slope b of the mean level solves a cubic, since B also rises."""

    def kb(b):
        return 2 + (b**2 * 300 + 0.5 - 2 * b * 60 / (2 * math.pi)) / 8

    slope = brentq(lambda b: (b * 300 - 60 / (2 * math.pi)) / 4 + b * (kb(b) - 4), 0, 0.1)
    found = poised(15)
    assert (found.trim, found.kb) == pytest.approx((-60 * slope, kb(slope)), abs=2e-4)


def test_a_flared_prism_rises_on_the_wave():
    """Section area 8h + h²/2 and breadth 8 + h, with the means of cos² and cos³ being 1/2 and 0."""
    mean = -8 + math.sqrt(64 + 80 - 0.5)
    kb = (4 * (mean**2 + 0.5) + (mean**3 + 1.5 * mean) / 3) / 40
    inertia = 5 * ((8 + mean) ** 3 + 1.5 * (8 + mean))
    found = poised(30, **prism())
    assert (found.draught, found.kb, found.km) == pytest.approx((mean, kb, kb + inertia / 2400), abs=1e-5)


@pytest.mark.parametrize("crest", [0, 12, 30, 45])
def test_a_tapered_hull_on_a_wave(crest):
    """Wall sides on a breadth that falls from 12 m to 3 m, against quadrature."""
    slopes = [
        {"view": "plan", "start": [0, sign * 6], "end": [60, sign * 1.5], "keep": keep}
        for sign, keep in ((1, "starboard"), (-1, "port"))
    ]
    x = (np.arange(20_000) + 0.5) * 0.003
    breadth = 12 - 0.15 * x

    def centres(level):
        draught = level[0] + level[1] * x + np.cos(2 * np.pi * (x - crest) / 60)
        area = breadth * draught
        return area.mean() * 60, area @ x / area.sum(), area @ draught / 2 / area.sum()

    def balance(level):
        volume, lcb, kb = centres(level)
        return volume - 1800, lcb - 24 + level[1] * (kb - 4)

    kb = centres(fsolve(balance, [4, 0.001]))[2]
    found = poised(crest, hull={"boxes": [box([0, 60], [-6, 6], [0, 10]) | {"slopes": slopes}]})
    assert found.km == pytest.approx(kb + (breadth**3).mean() * 5 / 1800, abs=1e-4)


def test_a_crest_over_the_deck_takes_away_waterplane():
    """The wave is cut off at the deck over 2θ of its length, and she sinks by s to make up for it."""

    def lost(theta):
        return (math.sin(theta) - theta * math.cos(theta)) / math.pi

    theta = brentq(lambda theta: lost(theta) - (0.5 - math.cos(theta)), 0.1, 2)
    assert poised(30, depth=4.5).transverse_inertia == pytest.approx(8640 * (1 - theta / math.pi), rel=0.01)


def assert_both_sides(id, critical, value, keys_at):
    for kg, status in ((critical - 0.002, "not_vulnerable"), (critical + 0.002, "vulnerable")):
        mode = level1(**keys_at(kg)).mode(id)
        assert (mode.status, mode.checks[0].actual) == (status, pytest.approx(value(kg), abs=2e-4))


def inertia(draught):
    return 5 * (8 + draught) ** 3


KB = (4 * 16 + 64 / 3) / 40
LEAST_KM, KM = KB + inertia(4 - 60 * 0.0334 / 2) / 2400, KB + inertia(4) / 2400
AMPLITUDE = (inertia(4 + 0.501) - inertia(4 - 0.501)) / 4800
SLACK = {"items": [{"name": "Slack", "mass": 0, "lcg": 30, "vcg": 0, "free_surface_moment": 240}]}


def test_pure_loss_counts_free_surfaces():
    def keys(kg):
        return {"condition": SLACK, **prism(kg=kg)}

    assert_both_sides("pure_loss", LEAST_KM - 0.15, lambda kg: LEAST_KM - kg - 0.1, keys)


def test_pure_loss_in_the_draft_has_a_standard_by_speed_and_no_free_surfaces():
    standard = 1.83 * 4 * (2 * 1852 / 3600) ** 2 / (9.81 * 60)

    def keys(kg):
        return {"settings": DRAFT, "condition": SLACK, "service_speed": 2, **prism(kg=kg)}

    assert_both_sides("pure_loss", LEAST_KM - standard, lambda kg: LEAST_KM - kg, keys)


def test_pure_loss_on_the_wave():
    """A box is worst with the crest at a quarter of her length, where trim takes most of the wave away."""
    least = poised(15, 60 * 0.0334, kg=5).km
    assert_both_sides(
        "pure_loss", least - 0.05, lambda kg: least - kg, lambda kg: {"settings": {"gm_in_waves": "wave"}, "kg": kg}
    )


@pytest.mark.parametrize(("froude", "status"), [(0.239, "not_applicable"), (0.241, "not_vulnerable")])
def test_pure_loss_applies_above_a_froude_number_of_024(froude, status):
    assert level1(service_speed=froude * math.sqrt(9.81 * 60) * 3600 / 1852).mode("pure_loss").status == status


@pytest.mark.parametrize(("settings", "standard"), [({}, 0.17 + 0.2125 * 1), (DRAFT, 0.5)])
def test_parametric_rolling(settings, standard):
    def keys(kg):
        return {"settings": settings, "bilge_keel_area": 7.2, **prism(kg=kg)}

    assert_both_sides("parametric_rolling", KM - AMPLITUDE / standard, lambda kg: AMPLITUDE / (KM - kg), keys)


@pytest.mark.parametrize(
    ("sharp", "area", "midship", "standard"),
    [
        (True, 0, 1, 1.87),
        (False, 20, 0.98, 1.02),
        (False, 20, 0.95, 0.8075),
        (False, 90, 0.8, 1.02),
        (False, 0, 1, 0.17),
    ],
)
def test_the_standard_for_parametric_rolling(sharp, area, midship, standard):
    assert formulas.parametric_standard(sharp, area, 100, 10, midship) == pytest.approx(standard)


def test_the_draughts_stop_at_the_deck_and_at_a_quarter_of_the_full_load_draught():
    assert [formulas.trough_draught(draught, 8, 4) for draught in (5, 3, 1.5)] == [3, 2, 1.5]
    assert [formulas.crest_draught(draught, 8, 4) for draught in (5, 7)] == [7, 8]
    assert level1(depth=4.3).waves.parametric_crest.transverse_inertia == pytest.approx(8640)


def test_tumblehome_is_vulnerable_by_the_circular_and_goes_to_the_wave_in_the_draft():
    keys = prism(bottom=14, flare=-0.2, kg=3)
    circular = level1(**keys)
    assert circular.waves.flare == pytest.approx(11.2 / 12.4)
    assert [circular.mode(id).status for id in ("pure_loss", "parametric_rolling")] == ["vulnerable"] * 2
    assert level1(DRAFT, **keys).mode("pure_loss").checks[0].title == "Least GM, on the wave"
    assert level1().mode("parametric_rolling").status == "not_vulnerable"


@pytest.mark.parametrize("settings", [{}, DRAFT])
def test_ariffins_patrol_vessel_surf_rides_above_17_4_knots(settings):
    assert round(formulas.surf_riding_speed(91.1), 1) == 17.4
    statuses = [level1(settings, length=91.1, service_speed=v).mode("surf_riding").status for v in (12, 17.4, 17.5, 22)]
    assert statuses == ["not_vulnerable"] * 2 + ["vulnerable"] * 2


def test_a_ship_of_exactly_200_m_passes_only_by_the_circular():
    statuses = [level1(settings, length=200, service_speed=30).mode("surf_riding").status for settings in ({}, DRAFT)]
    assert statuses == ["not_vulnerable", "vulnerable"]


def test_dead_ship_uses_the_extended_steepness():
    section, steady = BoxSection(), 504 * 360 * 5 / (1000 * 9.81 * 2880)

    def ratio(kg):
        period = 2 * 0.4162 * 12 / math.sqrt(5 - kg)
        assert period > 20
        s = np.interp(period, [20, 22, 24, 26, 28, 30], [0.032, 0.028, 0.025, 0.023, 0.021, 0.02])
        start = section.heel(kg, steady) - 109 * 0.9 * math.sqrt((0.73 + 0.15 * (kg - 4)) * s)
        gust = section.heel(kg, 1.5 * steady)
        a, b = (
            section.area(kg, *span) - 1.5 * steady * math.radians(span[1] - span[0])
            for span in ((start, gust), (gust, 24))
        )
        return -b / a

    def keys(kg):
        return {"kg": kg, "windage": side(10), "openings": section.vents(24)}

    assert_both_sides("dead_ship", brentq(lambda kg: ratio(kg) - 1, 4.76, 4.95), ratio, keys)


def test_only_the_circular_limits_the_dead_ships_steady_heel():
    statuses = [level1(settings, kg=4.85, windage=side()).mode("dead_ship").status for settings in ({}, DRAFT)]
    assert statuses == ["vulnerable", "not_vulnerable"]


def wave_slope_by_quadrature(kg, period):
    """The moment of a beam wave's undisturbed pressure on the section, over that of a sloping level."""
    k = 4 * math.pi**2 / (9.81 * period**2)
    y, z = (np.arange(2000) + 0.5) * 0.006 - 6, (np.arange(2000) + 0.5) * 0.002
    bottom = 12 * np.mean(y * np.sin(k * y)) * math.exp(-4 * k)
    sides = 2 * math.sin(6 * k) * 4 * np.mean((z - kg) * np.exp(k * (z - 4)))
    return (bottom + sides) / (k * 48 * (5 - kg))


@pytest.mark.parametrize(("kg", "period"), [(2, 5), (3.5, 8), (4.5, 14)])
def test_the_effective_wave_slope_is_the_froude_krylov_moment_on_a_box(kg, period):
    assert formulas.effective_wave_slope(12, 4, 1, kg, period) == pytest.approx(
        wave_slope_by_quadrature(kg, period), 1e-5
    )


@pytest.mark.parametrize(("x", "factor"), [(6, 1.0625), (30, 1), (54, 1.1813)])
def test_excessive_acceleration(x, factor):
    roll = 4.43 * wave_slope_by_quadrature(3, 8) * 0.093 / math.sqrt(0.5 * math.pi * 1.87)
    highest = 3.5 + (4.64 / (roll * factor) - 9.81) * 64 / (4 * math.pi**2)
    for z, status in ((highest - 0.01, "not_vulnerable"), (highest + 0.01, "vulnerable")):
        places = [{"name": "Mess", "x": 30, "z": 11}, {"name": "Bridge", "x": x, "z": z}]
        level = level1({"places": places}, {"intact": {"roll_period": 8}}, kg=3, sharp_bilge=True)
        mode = level.mode("excessive_acceleration")
        assert (mode.status, mode.checks[0].actual) == (status, pytest.approx(4.64, abs=0.003))


@pytest.mark.parametrize(("kg", "z", "applies"), [(4.03, 12.5, True), (4.05, 12.5, False), (4.03, 12.3, False)])
def test_acceleration_applies_to_a_stiff_ship_with_people_high_up(kg, z, applies):
    mode = level1({"places": [{"name": "Bridge", "x": 30, "z": z}]}, kg=kg).mode("excessive_acceleration")
    assert (mode.status != "not_applicable") == applies


def test_missing_data_is_named():
    notes = {
        m.id: m.note
        for m in level1(kg=3, service_speed=None, summer_draught=None).modes()
        if m.status == "not_evaluated"
    }
    wanted = ("windage", "service speed", "summer draught", "service speed", "highest places")
    assert [words in note for words, note in zip(wanted, notes.values(), strict=True)] == [True] * 5


def test_a_low_weather_deck_and_the_drafts_four_modes():
    modes = level1({"low_weather_deck": True}, windage=side()).modes()
    assert [mode.status for mode in modes[:2]] == ["not_applicable"] * 2
    assert len(level1(DRAFT).modes()) == 4


def test_limits_of_kg_and_a_verdict_left_alone():
    keys = {"summer_draught": 4, "service_speed": 22, "windage": side(10), **prism(kg=4.5)}
    result = calculate_second_generation(barge(**keys))
    (condition,) = result.conditions
    limits = {limit.id: limit.max_kg for limit in condition.limits}
    assert limits["pure_loss"] == pytest.approx(LEAST_KM - 0.05, abs=2e-4)
    assert limits["parametric_rolling"] == pytest.approx(KM - AMPLITUDE / 0.17, abs=2e-4)
    assert [point.least_gm_by_formula + point.kg for point in condition.against_kg] == pytest.approx([LEAST_KM] * 31)
    assert "vulnerable" in [mode.status for mode in condition.modes]
    assert calculated(**keys).verdict == "pass"
    assert from_json(type(result), to_json(result)) == result
