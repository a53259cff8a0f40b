"""A condition's righting levers, as a chart and in figures."""

from dataclasses import replace

import numpy as np

from calc_engine.calculate.condition_result import ConditionResult, CurvePoint, SideResult
from stability_site.reporting.blocks import Chart, Column, Row, Series, Table
from stability_site.reporting.formatting import words
from stability_site.reporting.presenters import stability
from stability_site.reporting.presenters.deck_edge import point_name
from stability_site.reporting.presenters.weather import weather_chart

FREE_SURFACE_METHODS = {
    "actual": "the actual moment of fluid transfer (LL61 7.2.1)",
    "inertia": "upright inertia times the sine of the heel (LL61 7.2.2)",
    "imo_k": "the coefficient k (LL61 7.2.3)",
}
OTHER_SIDE = {"port": "starboard", "starboard": "port"}


def _is_symmetrical(result: ConditionResult) -> bool:
    port, starboard = (stability.towards(result.curve, side)[1] for side in OTHER_SIDE)
    return len(port) == len(starboard) and np.allclose(port, starboard, atol=0.005)


def condition_gz_chart(result: ConditionResult, height: float = 72.0, with_weather: bool = False) -> Chart:
    """Towards the side she lists, with the other side too if it differs.

    `with_weather` adds the wind's levers and areas a and b, and then shows the side that is the lee.
    """
    weather = result.details.weather if with_weather and result.details else None
    windy = weather_chart(weather, result.curve) if weather else None
    symmetrical = _is_symmetrical(result)
    side = weather.rolling.side if weather and not symmetrical else result.side
    heels, levers = stability.towards(result.curve, side, windy.x.limits[0] if windy and windy.x.limits else 0.0)
    series = []
    if not symmetrical:
        other = stability.towards(result.curve, OTHER_SIDE[side])
        series.append(Series(f"GZ to {OTHER_SIDE[side]}", *other, dash="dashdot"))
    if result.gm_fluid is not None and 0.0 in heels:
        tangent = stability.gm_tangent(result.gm_fluid, levers[heels.index(0.0)], max(levers))
        series.append(replace(tangent, dash="solid") if windy else tangent)
    angles = next((found for found in result.sides if found.side == side), SideResult(side))
    references = stability.angle_reference("Deck edge", angles.deck_edge_angle)
    references += stability.angle_reference("Downflooding", angles.downflooding_angle)
    if windy:
        series += [replace(line, x=[heels[0], heels[-1]]) for line in windy.series[1:]]
        references += [r for r in windy.references if all(abs(r.value - known.value) > 0.05 for known in references)]
    areas = windy.areas if windy else ()
    return stability.gz_chart(heels, levers, side, series=series, areas=areas, references=references, height=height)


def _righting(point: CurvePoint, side: str) -> float | None:
    to_port = point.heel < 0 or (not point.heel and side == "port")
    return -point.gz if point.gz is not None and to_port else point.gz


def gz_table(result: ConditionResult) -> Table:
    """Levers are signed so that a positive one rights her, whichever way she heels."""
    rows: list[Row] = [[point.heel, _righting(point, result.side), point.area] for point in result.gz]
    decimals = 0 if all(float(point.heel).is_integer() for point in result.gz) else 1
    columns = [Column("Heel", "°", decimals, "heel"), Column("GZ", "m", 3), Column("Area", "m·rad", 4)]
    return Table("gz", columns, rows, "GZ at free trim")


def angles_table(result: ConditionResult) -> Table:
    columns = [
        Column("Heeling to", kind="text"),
        Column("Deck edge", "°", 1),
        Column("First under", "m", kind="text"),
        Column("Greatest GZ", "m", 3),
        Column("At heel", "°", 1),
        Column("GZ vanishes", "°", 1),
        Column("Downflooding", "°", 1),
        Column("Through", kind="text"),
    ]
    rows: list[Row] = [
        [
            words(side.side),
            side.deck_edge_angle,
            point_name(side.deck_edge_point),
            side.max_gz,
            side.angle_of_max_gz,
            side.vanishing_angle,
            side.downflooding_angle,
            side.downflooding_opening or "",
        ]
        for side in result.sides
    ]
    method = FREE_SURFACE_METHODS[result.free_surface]
    note = f"A dash is an angle that is not reached. GZ counts only up to downflooding, and is corrected by {method}."
    return Table("angles", columns, rows, note=note)
