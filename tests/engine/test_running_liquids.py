"""Liquid that runs fore and aft, through dry spaces or out of an opening, against closed forms for boxes."""

import math

import pytest
from scipy.optimize import brentq

from calc_engine.calculate.second_generation import condition_modes
from calc_engine.damage.flooding import Flooding
from calc_engine.limits.assumptions import departures
from calc_engine.statics.holes import holes
from calc_engine.statics.loading import load
from calc_engine.statics.plumbing import tank_ducts
from calc_engine.statics.stability import Stability
from tests.support.liquids import (
    APART,
    HOPPER,
    JOINED,
    RHO,
    RIM,
    WINGS,
    calculated,
    condition,
    duct,
    hopper,
    joined,
    tank,
    wings,
)

ENDS = ["Aft", "Fore"]
HALF = dict.fromkeys(ENDS, 50)
# Of two tanks of 10 × 6 m, 25 m from midships in the 60 × 12 m hull: fore and aft, and each by itself.
OWN = 2 * 6 * 10**3 / 12
SHARED = OWN + 2 * 60 * 25**2
KINDS = [("ballast", "actual"), ("ballast", "inertia"), ("ballast", "imo_k"), ("fresh_water", "actual")]


def ends(content="ballast", lcg=30.0, vcg=3.0, more=(), **link):
    spaces = [tank("Aft", (0, 10), (-3, 3), content=content), tank("Fore", (50, 60), (-3, 3), content=content), *more]
    return joined(duct(ENDS, **link), spaces=spaces, lightship={"mass": 2583, "lcg": lcg, "vcg": vcg})


def solid_gml(vcg, depth=3.0):
    liquid = RHO * 120 * depth
    volume = (2583 + liquid) / RHO
    return volume / 1440 + 12 * 60**3 / 12 / volume - (2583 * vcg + liquid * depth / 2) / (RHO * volume)


def trim_of(lcg, length=60.0):
    """Hull and liquid are wall-sided. Moments are about midships, over the density."""
    net, draught = 12 * length**3 / 12 - SHARED, 2880 / 12 / length
    rest = 2880 * draught / 2 - 2520 * 3 - 360 * 1.5
    return 60 * brentq(lambda tan: tan * (net * (1 + tan**2 / 2) + rest) - 2520 * (30 - lcg), -1, 1)


@pytest.mark.parametrize(("content", "method"), KINDS)
def test_the_shared_surface_takes_from_the_longitudinal_gm(content, method):
    stability = Stability(load(ends(content, lcg=29), condition(HALF, free_surface=method)))
    assert stability.gm_longitudinal == pytest.approx(solid_gml(3) - SHARED / 2880, abs=1e-4)


@pytest.mark.parametrize(("link", "lost"), [({}, SHARED), ({"at": [30, 0, 5]}, OWN), ({"open_at_sea": False}, OWN)])
def test_only_a_wet_duct_makes_her_unstable_in_pitch(link, lost):
    result = calculated(ends(vcg=57.65, **link), HALF, free_surface="inertia")
    failed = [each.actual for each in result.criteria if each.id == "pitch.gm"]
    assert failed == pytest.approx([gml for gml in [solid_gml(57.65) - lost / 2880] if gml < 0], abs=1e-4)
    assert bool(failed) == (lost == SHARED)


def test_full_consumables_lose_their_worst_surface_in_pitch():
    stability = Stability(load(ends("fresh_water"), condition(dict.fromkeys(ENDS, 100))))
    assert stability.gm_longitudinal == pytest.approx(solid_gml(3, 6) - SHARED / 3240, abs=1e-4)


@pytest.mark.parametrize(("content", "method"), KINDS)
def test_joined_liquid_runs_to_her_lower_end(content, method):
    assert calculated(ends(content, lcg=28), HALF, free_surface=method).trim == pytest.approx(trim_of(28), abs=1e-4)


def test_held_liquid_runs_to_her_damaged_trim():
    middle = {"name": "Middle", "boxes": [{"x": (27, 33), "y": (-6, 6), "z": (0, 7)}]}
    loading = load(ends(lcg=29, more=[middle]), condition(HALF, free_surface="inertia"))
    curve = Flooding(loading, {"Middle": 1.0}).final.curve
    net, rest = 60**3 - 6**3 - SHARED, 2880**2 / (2 * 12 * 54) - 2520 * 3 - 360 * 1.5
    tan = brentq(lambda tan: tan * (net * (1 + tan**2 / 2) + rest) - 2520, 0, 1)
    assert math.tan(math.radians(curve.upright.waterplane.trim_angle)) == pytest.approx(tan, abs=1e-6)
    assert curve.floating.longitudinal_gm() == pytest.approx((net + rest) / 2880, abs=1e-4)


def void(name="Duct", y=(-4, 4), **more):
    return {"name": name, "boxes": [{"x": (29, 31), "y": y, "z": (0, 0.5)}], **more}


def by_a_void(first, second, **keys):
    ways = duct(["Wing P", "Duct"], first), duct(["Duct", "Wing S"], second)
    return joined(*ways, spaces=[*wings(), void()], **keys)


@pytest.mark.parametrize(
    ("first", "second", "moment", "verdict"),
    [
        (True, True, JOINED, "fail"),
        (True, None, APART, "not_evaluated"),
        (True, False, APART, "not_evaluated"),
        (False, False, APART, "pass"),
    ],
)
def test_tanks_are_joined_through_a_void(first, second, moment, verdict):
    result = calculated(by_a_void(first, second))
    assert (result.free_surface_moment, result.verdict) == (pytest.approx(moment), verdict)
    assert ("-0.003" in result.reason) == (second is None)
    assert ("into 'Duct'" in result.reason) == (verdict == "not_evaluated")


def test_a_void_that_only_connected_to_names():
    ship = joined(spaces=[*wings(), void(connected_to=WINGS)], connections=[])
    assert "-0.003" in calculated(ship).reason
    assert calculated(ship, {"Wing P": 0}).verdict == "pass"


def test_the_sill_is_the_highest_point_of_the_lowest_route():
    heights = {("Wing P", "A"): 1, ("A", "B"): 2, ("B", "Wing S"): 0.5, ("A", "Wing S"): 4}
    ways = [duct(list(pair), at=[30, 0, z]) for pair, z in heights.items()]
    ship = joined(*ways, spaces=[*wings(), void("A", (0, 4)), void("B", (-4, 0))])
    assert [(set(way.spaces), way.at[2]) for way in tank_ducts(ship, True)] == [(set(WINGS), 2)]
    assert tank_ducts(ship, None) == []


def test_liquid_open_to_a_dry_space_is_outside_the_limits():
    held = condition(dict.fromkeys(WINGS, 100))
    assert any("overflow" in text for text in departures(Stability(load(by_a_void(True, False), held)), held, False))


def rim(z=10.0, y=5.0, space="Hopper"):
    return [{"name": f"Rim {s}", "at": [30, s * y, z], "kind": "unprotected", "space": space} for s in (1, -1)]


@pytest.mark.parametrize(
    ("overflow", "openings", "verdict"),
    [
        ([[x, y, 11] for x, y, _ in RIM], rim(), "fail"),
        ([], rim(10.06), "fail"),
        ([], rim(10.5, 5.2), "fail"),
        ([], rim(space=None), "not_evaluated"),
    ],
)
def test_a_hopper_spills_by_its_openings(overflow, openings, verdict):
    result = calculated(hopper(overflow, openings=openings), {"Hopper": 100})
    assert (result.gm_fluid, result.verdict) == (pytest.approx(0.38333 - HOPPER / 3321, abs=1e-4), verdict)


def test_openings_that_are_no_holes():
    assert not list(holes(hopper(RIM, openings=rim())))
    # Within the bounds of an L-shaped tank, but clear of it.
    shaped = tank("Hopper", (18, 42), (-5, 5), (2, 10)) | {
        "subtract_boxes": [{"x": (18, 36), "y": (-5, 5), "z": (4, 10)}]
    }
    found = {z: list(holes(joined(spaces=[shaped], connections=[], openings=rim(z, 2, None)))) for z in (4.05, 8)}
    assert (len(found[4.05]), found[8]) == (2, [])


@pytest.mark.parametrize(("percent", "named"), [(100, True), (10, False)])
def test_an_air_pipe_does_not_spill_but_is_named_once_it_is_reached(percent, named):
    result = calculated(hopper([], openings=rim(10.76)), {"Hopper": percent})
    assert result.tanks[0].rule_text in ("Pressed full", "Actual level (LL61 3.1)")
    assert any("air pipe" in text and "'Rim 1'" in text for text in result.warnings) == named


def test_a_point_far_above_its_tanks_is_named():
    assert any(
        "'Wing P to Wing S' is 14.00 m above" in text for text in calculated(joined(duct(at=[30, 0, 20]))).warnings
    )
    warnings = calculated(hopper([[30, 5, 20]], openings=[]), {"Hopper": 100}).warnings
    assert any("'Hopper' is clear of the tank, 10.00 m" in text for text in warnings)


def test_she_is_not_called_safe_while_that_depends_on_a_duct():
    def pure_loss(ship):
        return next(m for m in condition_modes(ship, condition(dict.fromkeys(WINGS, 50))).modes if "loss" in m.id)

    keys = {"service_speed": 16, "summer_draught": 4}
    # At any draught her KM is 4.9 m or more. Her corrected KG is 4.45 m with the duct closed, and 5.003 m with it open.
    closed, opened, unsaid = (pure_loss(joined(duct(open_at_sea=way), **keys)) for way in (False, True, None))
    assert [mode.status for mode in (closed, opened, unsaid)] == ["not_vulnerable", "vulnerable", "not_evaluated"]
    assert "With ducts open" in unsaid.note
    assert "into 'Duct'" in pure_loss(by_a_void(True, False, **keys)).note
