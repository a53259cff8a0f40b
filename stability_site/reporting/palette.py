"""Colours and line patterns, the same on screen and on paper."""

from dataclasses import replace

from stability_site.reporting.blocks import Chart, Dash, MatrixCell, Series, Symbol
from stability_site.reporting.formatting import status

INK = "#1c2733"
MUTED = "#5b6875"
GRID = "#dde3e9"
BLUE = "#14507d"
WATER = "#1f78b4"
RED = "#b3261e"
GREEN = "#1b7443"
AMBER = "#b26a00"

SERIES_COLOURS = (BLUE, "#c8551b", GREEN, "#7a4ba0", "#0e8a96", "#8a6d1a", "#b0366f")
AREA_COLOURS = ("#3d8fd1", "#e8913a", "#4aa870")
DASHES: tuple[Dash, ...] = ("solid", "dashed", "dashdot", "dotted")
SYMBOLS: tuple[Symbol, ...] = ("circle", "square", "diamond", "triangle", "triangle_down", "cross")
LINE_WIDTHS = {"thin": 0.8, "normal": 1.3, "bold": 2.1}


def paled(colour: str, strength: float) -> str:
    """Mixed with white: a strength of 1 leaves the colour as it is."""
    return "#" + bytes(round(255 - (255 - part) * strength) for part in bytes.fromhex(colour[1:])).hex()


def styled_series(chart: Chart) -> list[Series]:
    """The chart's series with colour, dash and symbol chosen, so that each differs in more than colour."""
    styled, lines, markers = [], 0, 0
    for index, series in enumerate(chart.series):
        styled.append(
            replace(
                series,
                colour=series.colour or SERIES_COLOURS[index % len(SERIES_COLOURS)],
                dash=series.dash or DASHES[lines % len(DASHES)],
                symbol=series.symbol or SYMBOLS[markers % len(SYMBOLS)],
            )
        )
        lines += series.mode != "markers"
        markers += series.mode != "line"
    return styled


def area_colour(chart: Chart, index: int) -> str:
    return chart.areas[index].colour or AREA_COLOURS[index % len(AREA_COLOURS)]


def matrix_level(cell: MatrixCell) -> str:
    return status(cell.status)[0]


def matrix_shade(cell: MatrixCell) -> str:
    """A pass goes from `tight` through `fair` to `ample`; any other level is its own shade."""
    level = matrix_level(cell)
    if level != "pass":
        return level
    if cell.margin is None or cell.margin >= 0.5:
        return "ample"
    return "tight" if cell.margin < 0.15 else "fair"
