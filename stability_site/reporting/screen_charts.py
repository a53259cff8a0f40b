"""Charts as plotly figures."""

import math
from collections.abc import Sequence
from html import escape
from typing import Any

import numpy as np

from stability_site.reporting.blocks import Area, Axis, Chart, Reference, Series
from stability_site.reporting.formatting import titled
from stability_site.reporting.palette import GRID, INK, LINE_WIDTHS, MUTED, area_colour, styled_series

PIXELS_PER_MM = 4.8
DASHES = {"solid": "solid", "dashed": "dash", "dotted": "dot", "dashdot": "dashdot", None: "solid"}
MODES = {"line": "lines", "markers": "markers", "line_markers": "lines+markers"}
SYMBOLS = {"triangle": "triangle-up", "triangle_down": "triangle-down", "cross": "x"}
Figure = dict[str, Any]


def _text(text: str) -> str:
    """plotly reads tags and entities in every string."""
    return escape(text, quote=False)


def _numbers(values: Sequence[float | None]) -> list[float | None]:
    numbers = np.array(values, dtype=float).round(6)
    rounded: list[float | None] = numbers.tolist()
    for place in np.flatnonzero(~np.isfinite(numbers)):
        rounded[place] = None
    return rounded


def _axis(axis: Axis) -> Figure:
    layout: Figure = {
        "title": {"text": _text(titled(axis.title, axis.unit)), "standoff": 8},
        "type": "linear",
        "gridcolor": GRID,
        "zerolinecolor": MUTED,
        "linecolor": MUTED,
        "automargin": True,
        "exponentformat": "none",
        "hoverformat": ".3~f",
    }
    if axis.limits:
        layout["range"] = _numbers(axis.limits)
    if axis.step:
        layout["dtick"] = axis.step
    return layout


def _series(series: Series) -> Figure:
    trace: Figure = {
        "type": "scatter",
        "name": _text(series.name),
        "showlegend": bool(series.name),
        "x": _numbers(series.x),
        "y": _numbers(series.y),
        "mode": MODES[series.mode] + ("+text" if series.labels else ""),
        "line": {"color": series.colour, "dash": DASHES[series.dash], "width": 1.6 * LINE_WIDTHS[series.weight]},
        "marker": {"color": series.colour, "symbol": SYMBOLS.get(str(series.symbol), series.symbol), "size": 8},
        "hoverinfo": "x+y+text+name" if series.name else "x+y+text",
        "yaxis": "y2" if series.second_axis else "y",
    }
    if series.labels:
        trace |= {"text": [_text(label) for label in series.labels], "textposition": "top center"}
    return trace


def _area(area: Area, colour: str) -> Figure:
    lower = [area.lower] * len(area.x) if isinstance(area.lower, int | float) else area.lower
    return {
        "type": "scatter",
        "name": _text(area.name),
        "showlegend": bool(area.name),
        "x": _numbers([*area.x, *reversed(area.x)]),
        "y": _numbers([*area.upper, *reversed(lower)]),
        "mode": "none",
        "fill": "toself",
        "fillcolor": colour,
        "opacity": 0.3,
        "hoverinfo": "skip",
    }


def _reference(reference: Reference) -> Figure:
    along, across = ("x", "y") if reference.axis == "x" else ("y", "x")
    return {
        "type": "line",
        f"{along}0": float(reference.value),
        f"{along}1": float(reference.value),
        f"{across}ref": "paper",
        f"{across}0": 0,
        f"{across}1": 1,
        "line": {"color": MUTED, "width": 1, "dash": DASHES[reference.dash]},
    }


def _reference_label(reference: Reference, side: str) -> Figure:
    label = {"text": _text(reference.label), "showarrow": False, "font": {"size": 11, "color": MUTED}}
    value = float(reference.value)
    if reference.axis == "x":
        return label | {"x": value, "y": 0, "yref": "paper", "textangle": -90, "xanchor": side, "yanchor": "bottom"}
    return label | {"x": 1, "xref": "paper", "y": value, "xanchor": "right", "yanchor": "bottom"}


def figure(chart: Chart) -> Figure:
    references = sorted((r for r in chart.references if math.isfinite(r.value)), key=lambda r: (r.axis, r.value))
    labels = [_reference_label(r, "left" if index % 2 else "right") for index, r in enumerate(references) if r.label]
    data = [_area(area, area_colour(chart, index)) for index, area in enumerate(chart.areas)]
    data += map(_series, styled_series(chart))
    layout: Figure = {
        "height": round(chart.height * PIXELS_PER_MM),
        "margin": {"l": 50, "r": 16, "t": 12, "b": 44},
        "font": {"family": "system-ui, sans-serif", "size": 12, "color": INK},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "#ffffff",
        "xaxis": _axis(chart.x),
        "yaxis": _axis(chart.y),
        "showlegend": sum(trace["showlegend"] for trace in data) > 1,
        "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom"},
        "hovermode": "closest",
        "hoverlabel": {"namelength": -1},
        "shapes": [_reference(reference) for reference in references],
        "annotations": labels,
    }
    if chart.second_y:
        layout["yaxis2"] = _axis(chart.second_y) | {"overlaying": "y", "side": "right", "showgrid": False}
    if chart.equal_aspect:
        layout["yaxis"]["scaleanchor"] = "x"
    return {"data": data, "layout": layout}
