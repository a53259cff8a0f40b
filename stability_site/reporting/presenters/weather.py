"""The weather criterion: its working, and the curve with areas a and b."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from calc_engine.calculate.condition_result import CurvePoint
from calc_engine.rules.intact.is2008_weather import Weather
from stability_site.reporting.blocks import Area, Axis, Block, Chart, Columns, Fact, Facts, Heading, Reference, Series
from stability_site.reporting.formatting import number
from stability_site.reporting.palette import AMBER, AREA_COLOURS, BLUE, RED
from stability_site.reporting.presenters.deck_edge import point_name
from stability_site.reporting.presenters.stability import angle_reference, area_under, towards


def weather_blocks(weather: Weather, curve: Sequence[CurvePoint]) -> list[Block]:
    working = Columns([[_wind(weather)], [_roll(weather)], [_areas(weather)]])
    return [Heading("Severe wind and rolling", index=["Weather criterion"]), weather_chart(weather, curve), working]


def weather_chart(weather: Weather, curve: Sequence[CurvePoint]) -> Chart:
    wind, rolling = weather.wind, weather.rolling
    first = min(10 * np.floor(((rolling.windward or 0.0) - 2) / 10), -10.0)
    heels, levers = towards(curve, rolling.side, first, 60.0)

    def between(name: str, start: float, stop: float, colour: str) -> Area:
        return replace(area_under(name, heels, levers, start, stop), lower=wind.gust, colour=colour)

    areas: list[Area] = []
    if heels and rolling.windward is not None and rolling.gust_heel is not None and rolling.end is not None:
        name = f"a = {number(rolling.area_a, 4)} m·rad"
        areas.append(between(name, rolling.windward, rolling.gust_heel, AREA_COLOURS[1]))
        if rolling.area_b:
            name = f"b = {number(rolling.area_b, 4)} m·rad"
            areas.append(between(name, rolling.gust_heel, rolling.end, AREA_COLOURS[0]))
    span = [float(first), 60.0]
    references: list[Reference] = [
        *angle_reference("φ0 − φ1 =", rolling.windward),
        *angle_reference("φ0 =", rolling.steady_heel),
        *angle_reference("φ2 =", rolling.end),
    ]
    series = [
        Series("GZ", heels, levers, colour=BLUE, dash="solid", weight="bold"),
        Series("Steady wind, lw1", span, [wind.steady] * 2, colour=AMBER, dash="dotted"),
        Series("Gust, lw2", span, [wind.gust] * 2, colour=RED, dash="dashed"),
    ]
    heel = Axis(f"Heel to {rolling.side}, the lee side", "°", (span[0], span[1]), 10)
    return Chart("weather", heel, Axis("Lever", "m"), series, areas=areas, references=references)


def _wind(weather: Weather) -> Facts:
    wind, side = weather.wind, weather.wind.windage
    items = [
        Fact("Windage area, A", side.area, "m²", 1, note="With the hull's profile" if side.hull_added else ""),
        Fact("Its centre above water", side.height, "m", 3),
        Fact("Lever arm, Z", wind.lever_arm, "m", 3),
        Fact("Wind pressure, P", wind.pressure, "Pa", 0),
        Fact("Steady lever, lw1", wind.steady, "m", 4),
        Fact("Gust lever, lw2", wind.gust, "m", 4),
        Fact("Waterline length", weather.roll.waterline_length, "m", 2),
        Fact("Mean draught, d", weather.roll.draught, "m", 3),
        Fact("G above water, OG", weather.roll.og, "m", 3),
        Fact("GM, corrected", weather.roll.gm, "m", 3),
    ]
    return Facts(items, "Wind and ship")


def _roll_angle(weather: Weather) -> Fact:
    roll = weather.roll
    return Fact("Roll angle, φ1", roll.angle, "°", 2, note="From model tests" if roll.from_model_tests else "")


def _roll(weather: Weather) -> Facts:
    roll = weather.roll
    items = [
        Fact("B/d", roll.breadth_to_draught, decimals=3),
        Fact("Factor X1", roll.x1, decimals=3),
        Fact("Block coefficient", roll.block_coefficient, decimals=3),
        Fact("Factor X2", roll.x2, decimals=3),
        Fact("Keels, 100 Ak/(L B)", roll.keel_ratio, decimals=2),
        Fact("Factor k", roll.k, decimals=3),
        Fact("Factor r", roll.r, decimals=3),
        Fact("Factor C", roll.c, decimals=4),
        Fact("Roll period, T", roll.period, "s", 2),
        Fact("Steepness, s", roll.s, decimals=4),
    ]
    return Facts(items, "Factors of the roll")


def _areas(weather: Weather) -> Facts:
    rolling = weather.rolling
    ended = f"Set by {rolling.ended_by}" if rolling.ended_by else ""
    items = [
        Fact("Steady heel, φ0", rolling.steady_heel, "°", 2),
        Fact("Deck edge under at", weather.deck_edge_angle, "°", 2, note=point_name(weather.deck_edge_point)),
        Fact("Limit of φ0", weather.heel_limit, "°", 2),
        _roll_angle(weather),
        Fact("Rolls back to, φ0 − φ1", rolling.windward, "°", 2),
        Fact("Heel in the gust", rolling.gust_heel, "°", 2),
        Fact("End of area b, φ2", rolling.end, "°", 2, note=ended),
        Fact("Area a", rolling.area_a, "m·rad", 4, note=rolling.reason),
        Fact("Area b", rolling.area_b, "m·rad", 4),
    ]
    return Facts(items, "Angles and areas")


def weather_in_short(weather: Weather) -> Facts:
    """Every value that a checker needs to redo it, several to a line."""
    wind, roll, rolling = weather.wind, weather.roll, weather.rolling

    def listed(label: str, *values: tuple[float | None, int, str]) -> Fact:
        return Fact(label, ", ".join(number(value, decimals) + unit for value, decimals, unit in values), kind="text")

    items = [
        listed("A, Z", (wind.windage.area, 1, " m²"), (wind.lever_arm, 3, " m")),
        listed("P, lw1", (wind.pressure, 0, " Pa"), (wind.steady, 4, " m")),
        listed("B/d, CB", (roll.breadth_to_draught, 2, ""), (roll.block_coefficient, 3, "")),
        listed("k, X1, X2", (roll.k, 3, ""), (roll.x1, 3, ""), (roll.x2, 3, "")),
        listed("OG, r", (roll.og, 3, " m"), (roll.r, 3, "")),
        listed("Lwl, C", (roll.waterline_length, 2, " m"), (roll.c, 3, "")),
        listed("T, s", (roll.period, 1, " s"), (roll.s, 4, "")),
        _roll_angle(weather),
        Fact("Heel in the gust", rolling.gust_heel, "°", 2),
    ]
    return Facts(items, "Weather criterion", columns=3)
