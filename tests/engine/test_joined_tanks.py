"""Joined tanks and overflows, against closed forms for boxes and against columns of liquid for tapered tanks."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

from calc_engine.calculate.damage import calculate_damage
from calc_engine.calculate.spaces import space_results
from calc_engine.damage.flooding import Connections, Flooding
from calc_engine.damage.symmetry import mirror_cases
from calc_engine.errors import InputError
from calc_engine.geometry.kernel import MOMENT, MOMENT_SLOPE, OFFSET, OFFSET_SLOPE, TRIM, TRIM_SLOPE
from calc_engine.model import dump, mentions
from calc_engine.statics.curve import Curve
from calc_engine.statics.loading import load
from tests.support.faults import fault_ship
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


def box_moment(displacement, weight_moment, heel):
    """The righting moment of the wall-sided 60 × 12 m hull. `weight_moment` is of every mass, to port and up."""
    draught, tan = displacement / RHO / 720, math.tan(heel)
    y, z = -12 / draught * tan, draught / 2 + 6 / draught * tan**2
    return (weight_moment[0] - displacement * y) * math.cos(heel) - (weight_moment[1] - displacement * z) * math.sin(
        heel
    )


def box_liquid(length, breadth, y, depth, heel, floor=0.0):
    """Mass, and its moments to port and up, of a wall-sided liquid that is `depth` deep in the middle."""
    area, inertia, tan = length * breadth, length * breadth**3 / 12, math.tan(heel)
    return RHO * np.array(
        [area * depth, area * depth * y - inertia * tan, area * depth * (floor + depth / 2) + inertia * tan**2 / 2]
    )


def lever(lightship, vcg, liquids, heel, displacement):
    mass, across, up = sum(liquids)
    return box_moment(lightship + mass, (across, up + lightship * vcg), heel) / displacement


def wing_lever(port, starboard, heel):
    liquids = [box_liquid(16, 2, 5, port, heel), box_liquid(16, 2, -5, starboard, heel)]
    return lever(2755.2, 4.65, liquids, heel, 2952)


@pytest.mark.parametrize(("open_at_sea", "gm", "verdict"), [(True, -0.003, "fail"), (False, 0.553, "pass")])
def test_cross_connected_once_the_model_says(open_at_sea, gm, verdict):
    result = calculated(joined(duct(open_at_sea=open_at_sea)))
    assert (result.gm_fluid, result.verdict) == (pytest.approx(gm, abs=5e-4), verdict)
    assert ("Joined" in result.tanks[0].rule_text) == open_at_sea


@pytest.mark.parametrize("connections", [[], [duct(open_at_sea=None)]])
@pytest.mark.parametrize(("vcg", "verdict"), [(4.65, "not_evaluated"), (3.5, "pass"), (5.2, "fail")])
def test_a_duct_that_may_be_open_passes_only_if_both_readings_do(connections, vcg, verdict):
    ship = fault_ship("cross_connected", connections=connections, lightship={"mass": 2755.2, "lcg": 30, "vcg": vcg})
    result = calculated(ship)
    assert result.verdict == verdict
    assert ("`open_at_sea`" in result.reason and "-0.003" in result.reason) == (verdict == "not_evaluated")
    assert any(each.status == "not_evaluated" for each in result.criteria) or verdict != "not_evaluated"


@pytest.mark.parametrize("at", [None, [30, 0, 0.5]])
def test_a_full_tank_levels_out_into_an_empty_one(at):
    result = calculated(joined(duct(at=at)), {"Wing P": 100}, (-15, 5, 15))
    assert [line.percent for line in result.tanks] == pytest.approx([50, 50])
    assert result.free_surface_moment == pytest.approx(JOINED)
    assert any("levels out" in text for text in result.warnings)
    for point in result.gz:
        run = 5 * math.tan(heel := math.radians(point.heel))
        assert point.gz == pytest.approx(wing_lever(3 - run, 3 + run, heel), abs=1e-6)


def test_liquid_crosses_only_above_the_connection():
    ship = joined(duct(at=[30, 0, 4]))
    result = calculated(ship, heels=(10, 20))
    assert result.free_surface_moment == pytest.approx(APART)
    low, high = np.radians([10, 20])
    left = 4 - 5 * math.tan(high)
    expected = [wing_lever(3, 3, low), wing_lever(left, 6 - left, high)]
    assert [point.gz for point in result.gz] == pytest.approx(expected, abs=1e-6)
    assert [line.percent for line in calculated(ship, {"Wing P": 100}).tanks] == pytest.approx(
        [400 / 6, 200 / 6], abs=1e-4
    )


@pytest.mark.parametrize(
    ("sills", "depths"), [((0, 0), (2, 2, 2)), ((1, 5), (3, 3, 0)), ((3, 1), (3, 1.5, 1.5)), ((2.5, 2), (2.5, 2, 1.5))]
)
def test_a_chain_of_three(sills, depths):
    spaces = [*wings(), tank("Centre", (22, 38), (-1, 1))]
    chain = [duct(["Wing P", "Centre"], at=[30, 2, sills[0]]), duct(["Centre", "Wing S"], at=[30, -2, sills[1]])]
    levels = {line.name: line.volume / 32 for line in calculated(joined(*chain, spaces=spaces), {"Wing P": 100}).tanks}
    assert [levels[name] for name in ("Wing P", "Centre", "Wing S")] == pytest.approx(depths, abs=1e-5)


def test_the_capacity_table_has_the_shared_moment():
    port, starboard = space_results(joined())
    assert (port.joined_to, port.free_surface_moment + starboard.free_surface_moment) == (
        ["Wing S"],
        pytest.approx(JOINED),
    )


def test_the_methods_share_the_surface():
    heel, solid = math.radians(15), 0.56 + 3 * math.tan(math.radians(15)) ** 2 / 2
    gz = {m: calculated(joined(), heels=[15], free_surface=m).gz[0].gz for m in ("inertia", "imo_k")}
    assert gz["inertia"] == pytest.approx((solid - JOINED / 2952) * math.sin(heel), abs=1e-6)
    # The k formula is exact for a half-full box.
    assert gz["imo_k"] == pytest.approx(wing_lever(3 - 5 * math.tan(heel), 3 + 5 * math.tan(heel), heel), abs=1e-5)
    left, heel = 4 - 5 * math.tan(math.radians(20)), math.radians(20)
    over_a_sill = calculated(joined(duct(at=[30, 0, 4])), heels=[20], free_surface="inertia").gz[0].gz
    assert over_a_sill == pytest.approx(wing_lever(left, 6 - left, heel), abs=3e-4)


@pytest.mark.parametrize(
    ("content", "tanks", "more", "rule", "moment"),
    [
        ("ballast", dict.fromkeys(WINGS, 100), {}, "full", 0),
        ("ballast", dict.fromkeys(WINGS, 99), {}, "nominally_full", 0),
        ("ballast", {"Wing P": 100, "Wing S": 90}, {}, "fixed", JOINED),
        ("ballast", {"Wing P": {"percent": 0, "changes_to": 100}}, {}, "changing", JOINED),
        ("ballast", {"Wing P": 100}, {"stages": [{"name": "S", "tanks": {"Wing P": 60}}]}, "transfer", JOINED),
        (
            "ballast",
            {"Wing P": {"percent": 50, "free_surface_moment": 0}, "Wing S": 50},
            {},
            "entered",
            JOINED - APART / 2,
        ),
        ("fuel_oil", dict.fromkeys(WINGS, 100), {}, "worst_consumable", JOINED),
    ],
)
def test_each_rule_takes_them_as_one_tank(content, tanks, more, rule, moment):
    # Alone, the centre tank has more inertia than the wings.
    spaces = [*wings(content=content), tank("Centre", (22, 38), (-3, 3), content=content)]
    result = calculated(joined(spaces=spaces), tanks, **more)
    assert ([line.rule for line in result.tanks], result.free_surface_moment) == (
        [rule, rule, "empty"],
        pytest.approx(moment),
    )


def test_a_variable_filling_loses_what_the_worst_level_would():
    heel, ship = math.radians(15), joined(spaces=wings(filling="variable"))
    result = calculated(ship, dict.fromkeys(WINGS, 5), [15])
    frozen = lever(2755.2, 4.65, [box_liquid(16, 2, y, 0.3, 0) for y in (5, -5)], heel, result.displacement)
    lost = JOINED * math.sin(heel) * (1 + math.tan(heel) ** 2 / 2)
    assert result.gz[0].gz == pytest.approx(frozen - lost / result.displacement, abs=1e-5)


@pytest.mark.parametrize("open_at_sea", [True, None])
def test_marpol_takes_empty_joined_ballast_tanks_as_slack_together(open_at_sea):
    ship = joined(duct(open_at_sea=open_at_sea), type="oil_tanker", deadweight=6000)
    result = calculated(ship, {"Wing P": 0})
    assert result.details.slack_ballast.added_moment == pytest.approx(JOINED if open_at_sea else APART)
    assert result.verdict == ("fail" if open_at_sea else "not_evaluated")


def test_liquids_of_two_densities_are_refused_unless_the_duct_may_be_closed():
    tanks = {"Wing P": {"percent": 50, "density": 0.85}, "Wing S": 50}
    with pytest.raises(InputError, match="give them one density"):
        calculated(joined(), tanks)
    doubtful = calculated(joined(duct(open_at_sea=None)), tanks)
    assert (doubtful.verdict, "one density" in doubtful.reason) == ("not_evaluated", True)
    assert [line.mass for line in calculated(joined(), {"Wing P": tanks["Wing P"]}).tanks] == pytest.approx([40.8] * 2)


@pytest.mark.parametrize("method", ["actual", "inertia", "imo_k"])
def test_open_hopper(method):
    for ship in (fault_ship("open_hopper"), hopper()):
        result = calculated(ship, {"Hopper": 100}, (-20, 10, 20), free_surface=method)
        assert (result.gm_fluid, result.verdict) == (pytest.approx(0.38333 - HOPPER / 3321, abs=1e-5), "fail")
        assert (result.displacement, result.tanks[0].rule) == (pytest.approx(3321), "brimming")
        for point in result.gz:
            heel = math.radians(point.heel)
            depth = 8 - 5 * abs(math.tan(heel))
            expected = lever(
                1353, 2.4, [box_liquid(24, 10, 0, depth, 0 if method == "inertia" else heel, 2)], heel, 3321
            )
            assert point.gz == pytest.approx(
                expected - (method == "inertia") * HOPPER / 3321 * math.sin(heel), abs=1e-5
            )


def test_an_overflow_on_one_side_spills_only_to_that_side():
    def expected(heel):
        depth = min(6, 7 - 5 * math.tan(heel))
        return lever(1353, 2.4, [box_liquid(24, 10, 0, depth, heel, 2)], heel, 1353 + RHO * 1440)

    curve = Curve(load(hopper([[30, -5, 9]]), condition({"Hopper": 75})).floating())
    heels = np.linspace(-20, 20, 801)
    levers = np.array([expected(heel) for heel in np.radians(heels)])
    assert curve.levers(heels) == pytest.approx(levers, abs=5e-5)
    assert curve.area(0, 20) == pytest.approx(np.trapezoid(levers[400:], np.radians(heels[400:])), abs=2e-6)


def test_what_has_spilt_does_not_come_back():
    # The volume under this point is least part of the way over.
    ship = hopper([[30, -1, 4]], openings=[])
    solid, point = ship.tanks["Hopper"].solid, np.array([30, -1, 4])

    def held(heel):
        y = np.linspace(-5, 5, 4001)
        return 24 * np.trapezoid(np.clip(2 - (y - point[1]) * math.tan(math.radians(heel)), 0, 8), y)

    least = min(map(held, np.arange(0, 60, 0.25)))
    [liquid] = load(ship, condition({"Hopper": 100 * 480 / solid.volume})).floating().piped_at(60)
    assert liquid.volumes[0] == pytest.approx(least, rel=1e-3)
    assert held(60) > 1.2 * least


def test_nothing_runs_out_under_the_sea():
    ship = hopper([[30, -5, 7]], lightship={"mass": 3000, "lcg": 30, "vcg": 2.4})
    floating = load(ship, condition({"Hopper": 62.5})).floating()
    # The point goes under at 20.8°, which is noticed at the next step.
    held = [floating.piped_at(heel)[0].volumes[0] for heel in (10, 30, 45)]
    assert held == pytest.approx(240 * (5 - 5 * np.tan(np.radians([10, 22.5, 22.5]))))


def test_a_filling_above_the_overflow_runs_out_and_says_so():
    result = calculated(hopper([[30, 5, 8]], openings=[]), {"Hopper": 100})
    assert result.displacement == pytest.approx(1353 + RHO * 1440)
    assert any("492.0 t runs out" in text for text in result.warnings)
    assert any("overflow of 'Hopper' goes under" in text for text in result.warnings)


def test_an_overflow_that_is_not_reached_changes_nothing():
    for method in ("actual", "inertia", "imo_k"):
        with_it, without = (
            calculated(hopper(rim, openings=[]), {"Hopper": 30}, (7, 20, 33), free_surface=method) for rim in (RIM, [])
        )
        assert with_it.gm_fluid == pytest.approx(without.gm_fluid)
        assert [point.gz for point in with_it.gz] == pytest.approx([point.gz for point in without.gz], abs=5e-5)


def columns(x, y, z, heel, trim, offset):
    """Volume and moments below a plane, by vertical columns."""
    xs, ys = (low + (high - low) * (np.arange(160) + 0.5) / 160 for low, high in (x, y))
    xs, ys = np.meshgrid(xs, ys)
    area = (x[1] - x[0]) * (y[1] - y[0]) / 160**2
    floor = z[0](xs, ys) if callable(z[0]) else z[0]
    top = np.clip(
        (offset - math.sin(trim) * xs - math.sin(heel) * math.cos(trim) * ys) / (math.cos(heel) * math.cos(trim)),
        floor,
        z[1],
    )
    volume = area * (top - floor)
    return np.array([volume.sum(), (volume * xs).sum(), (volume * ys).sum(), (volume * (top + floor) / 2).sum()])


@pytest.mark.parametrize("degrees", [-24, 8, 18])
def test_tapered_tanks_that_are_joined_and_spill_at_free_trim(degrees):
    rising = {"view": "profile", "start": [8, 4], "end": [24, 0], "keep": "above"}
    flared = {"view": "section", "start": [-6, 3], "end": [-1, 0], "keep": "above"}
    point = np.array([50, -6, 5.6])
    spaces = [
        tank("Aft", (8, 24), (1, 6), slopes=[rising], structure_factor=0.9),
        tank("Fore", (36, 50), (-6, -1), slopes=[flared], overflow=[point.tolist()]),
    ]
    shapes = [((8, 24), (1, 6), (lambda x, y: (24 - x) / 4, 6)), ((36, 50), (-6, -1), (lambda x, y: -0.6 * (y + 1), 6))]
    ship = joined(duct(["Aft", "Fore"]), spaces=spaces, lightship={"mass": 2000, "lcg": 29, "vcg": 3.5})
    start, heel = 0.6 * (0.9 * 320 + 315), math.radians(degrees)

    def moment(trim):
        up = np.array([math.sin(trim), math.sin(heel) * math.cos(trim), math.cos(heel) * math.cos(trim)])

        def liquid(offset):
            return 0.9 * columns(*shapes[0], heel, trim, offset) + columns(*shapes[1], heel, trim, offset)

        held = liquid(min(brentq(lambda offset: liquid(offset)[0] - start, -20, 20, xtol=1e-7), up @ point))
        weight = RHO * held + 2000 * np.array([1, 29, 0, 3.5])

        def excess(offset):
            return RHO * columns((0, 60), (-6, 6), (0, 7), heel, trim, offset) - weight

        return excess(brentq(lambda offset: excess(offset)[0], -20, 20, xtol=1e-7))[1:]

    def trimming(trim):
        return moment(trim) @ [math.cos(trim), -math.sin(heel) * math.sin(trim), -math.cos(heel) * math.sin(trim)]

    trim = brentq(trimming, -0.1, 0.1, xtol=1e-7)
    curve = Curve(load(ship, condition({"Aft": 60, "Fore": 60})).floating())
    expected = -moment(trim) @ [0, math.cos(heel), -math.sin(heel)] / (2000 + RHO * start)
    assert curve.gz(degrees) == pytest.approx(expected, abs=2e-4)
    assert curve.position(degrees).waterplane.trim_angle == pytest.approx(math.degrees(trim), abs=2e-3)


@pytest.mark.parametrize("degrees", [-33.3, -16, 6, 21, 38])
def test_the_slopes_are_those_of_the_curve_while_liquid_runs(degrees):
    spaces = [
        tank("Aft", (8, 24), (1, 6), overflow=[[9, 6, 5.5]]),
        tank("Fore", (36, 50), (-6, -1), overflow=[[49, -6, 4]]),
    ]
    ship = joined(
        duct(["Aft", "Fore"], at=[25, 0, 4.6]), spaces=spaces, lightship={"mass": 2000, "lcg": 31, "vcg": 3.5}
    )
    floating = load(ship, condition({"Aft": 72, "Fore": 55})).floating()
    step = 1e-5
    before, at, after = floating.solve(math.radians(degrees) + np.array([-step, 0, step]), tolerance=1e-11)
    assert at[[TRIM_SLOPE, OFFSET_SLOPE, MOMENT_SLOPE]] == pytest.approx(
        (after - before)[[TRIM, OFFSET, MOMENT]] / (2 * step), rel=1e-4
    )


def test_intact_tanks_share_a_surface_and_spill_when_she_is_damaged():
    ends = [
        {"name": name, "boxes": [{"x": x, "y": (-6, 6), "z": (0, 7)}]} for name, x in (("A", (0, 3)), ("F", (57, 60)))
    ]
    spaces = [*wings(overflow=[[30, -6, 4], [30, 6, 4]]), *ends]
    ship = joined(spaces=spaces, lightship={"mass": 1200, "lcg": 30, "vcg": 4.65})
    flooding = Flooding(load(ship, condition(dict.fromkeys(WINGS, 50))), {"A": 1.0, "F": 1.0})
    for heel in np.radians([5, 15]):
        middle = min(3, 4 - 6 * math.tan(heel))
        mass, across, up = sum(box_liquid(16, 2, y, middle - y * math.tan(heel), heel) for y in (5, -5))
        # Nine tenths of her length are left.
        expected = 0.9 * box_moment((1200 + mass) / 0.9, (across / 0.9, (up + 1200 * 4.65) / 0.9), heel) / 1396.8
        assert flooding.final.curve.gz(math.degrees(heel)) == pytest.approx(expected, abs=3e-5)


def test_a_tank_whose_partner_is_breached_keeps_its_own_surface():
    loading = load(joined(), condition(dict.fromkeys(WINGS, 50), free_surface="inertia"))
    assert loading.without_tanks(["Wing S"]).free_surface_moment(0.0) == pytest.approx(APART / 2)


@pytest.mark.parametrize(
    ("connection", "alone"),
    [(duct(), False), (duct(open_at_sea=None), False), (duct(open_at_sea=False), True), (duct(at=[30, 0, 5]), True)],
)
def test_a_closed_or_high_connection_is_judged_both_ways_in_damage(connection, alone):
    outcomes = Connections(joined(connection, spaces=wings()).vessel).outcomes(["Wing S"])
    assert outcomes == [set(WINGS), *[{"Wing S"}] * alone]


def test_damage_is_judged_with_a_doubtful_duct_open_too():
    store = {"name": "Store", "boxes": [{"x": (0, 2), "y": (-6, 6), "z": (0, 7)}]}
    keys = {"spaces": [*wings(), store], "damage_cases": [{"name": "Aft", "spaces": ["Store"]}], "damage_rules": []}

    def heels(open_at_sea):
        found = calculate_damage(fault_ship("cross_connected", connections=[duct(open_at_sea=open_at_sea)], **keys))
        return [state.outcomes[0].heel for state in found.rules[0].conditions]

    assert heels(False) == [0] and abs(heels(True)[0]) > 1
    assert heels(None) == heels(False) + heels(True)


def test_an_overflow_to_one_side_ends_her_symmetry():
    def mirrors(overflow):
        spaces = [*wings(), tank("Centre", (22, 38), (-3, 3), overflow=overflow)]
        ship = joined(duct(open_at_sea=False), spaces=spaces)
        return mirror_cases(load(ship, condition({"Centre": 80})), [["Wing P"], ["Wing S"]])

    assert (mirrors([[30, 3, 6], [30, -3, 6]]), mirrors([[30, 3, 6]])) == ({0: 1}, {})


@pytest.mark.parametrize(
    ("connections", "message"),
    [
        ([duct(["Wing P", "Wing X"])], "no space named 'Wing X'"),
        ([duct(["Wing P", "Wing P"])], "to itself"),
        ([duct(["Wing P", "Block"])], "auxiliary"),
        ([duct(), duct()], "used 2 times"),
    ],
)
def test_connections_are_checked(connections, message):
    block = {"name": "Block", "auxiliary": True, "boxes": wings()[0]["boxes"]}
    with pytest.raises(InputError, match=message):
        joined(*connections, spaces=[*wings(), block])


def test_a_connection_follows_its_spaces():
    data = dump(joined(spaces=wings()).vessel)
    assert mentions.renamed(data, "spaces", "Wing S", "New")["connections"][0]["spaces"] == ["Wing P", "New"]
    assert list(mentions.uses(data, "spaces", "Wing S")) == ["connections[Wing P to Wing S].spaces"]
