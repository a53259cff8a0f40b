"""A drawing scaled and lettered: the marks that `svg` puts on a page and `printing` on paper. In points, y down."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from calc_engine.geometry.mesh import Floats
from stability_site.reporting.blocks import Drawing, Key, Label, Line, Marker, Points, Polygon, Shape, Style, Symbol
from stability_site.reporting.lettering import LABEL_SIZE, Lettering, Text, beside
from stability_site.reporting.palette import INK
from stability_site.reporting.typography import shorten, text_width

POINTS_PER_MM = 72 / 25.4
PADDING = 4.0
MARKER_RADIUS = 2.3
DASH_ARRAYS = {"dashed": "4 2", "dotted": "0.8 1.6", "dashdot": "6 1.6 1 1.6"}
HATCH_COLOUR, HATCH_PITCH, HATCH_WIDTH = "#44505c", 5, 0.3
SYMBOL_CORNERS = {
    "square": [(-0.85, -0.85), (0.85, -0.85), (0.85, 0.85), (-0.85, 0.85)],
    "diamond": [(0, -1.25), (1.1, 0), (0, 1.25), (-1.1, 0)],
    "triangle": [(0, -1.25), (1.15, 0.85), (-1.15, 0.85)],
    "triangle_down": [(0, 1.25), (1.15, -0.85), (-1.15, -0.85)],
}


@dataclass(frozen=True)
class Path:
    """Only a `closed` one is filled, by the even-odd rule."""

    runs: Sequence[Points | Floats]
    style: Style
    closed: bool = False


@dataclass(frozen=True)
class Dot:
    x: float
    y: float
    radius: float
    style: Style


@dataclass(frozen=True)
class Figure:
    """The marks of one shape."""

    marks: Sequence[Path | Dot]
    tooltip: str = ""
    link: str = ""


@dataclass(frozen=True)
class Picture:
    """The texts lie over the figures."""

    width: float
    height: float
    figures: Sequence[Figure]
    texts: Sequence[Text]


@dataclass(frozen=True)
class _View:
    """Metres to points."""

    scale: float
    left: float
    top: float

    def __call__(self, points: Points | Floats) -> Floats:
        return np.asarray(points, dtype=float).reshape(-1, 2) * (self.scale, -self.scale) + (self.left, self.top)


def _place(shape: Marker | Label, view: _View) -> tuple[float, float]:
    return view.left + view.scale * shape.x, view.top - view.scale * shape.y


def _anchors(shape: Shape) -> Points:
    return shape.points if isinstance(shape, Polygon | Line) else [(shape.x, shape.y)]


def _fit(shapes: list[Shape], width: float, height: float) -> tuple[_View, float]:
    """The largest scale at which the shapes and their labels fit, and the height they then take."""
    points = np.concatenate([np.asarray(_anchors(shape), dtype=float).reshape(-1, 2) for shape in shapes])
    low, high = points.min(axis=0), points.max(axis=0)
    extent = np.maximum(high - low, 1e-9)
    room = np.array([width, height]) - 2 * PADDING
    overhang = np.zeros(2)
    for _ in range(4):
        view = _View(float((np.maximum(room - overhang, room / 4) / extent).min()), 0.0, 0.0)
        corners = list(view([low, high]))
        for shape in shapes:
            if isinstance(shape, Label):
                box = beside(*_place(shape, view), shape.text, shape.side, shape.strong).box
                corners += [np.array(box[:2]), np.array(box[2:])]
            elif isinstance(shape, Marker) and shape.label:
                corners += list(view([(shape.x, shape.y)]) + np.array([(0, -1.5 * LABEL_SIZE), (0, LABEL_SIZE)]))
        first, last = np.min(corners, axis=0), np.max(corners, axis=0)
        overhang = last - first - extent * view.scale
    left = (width - first[0] - last[0]) / 2
    return _View(view.scale, left, PADDING - first[1]), float(last[1] - first[1] + 2 * PADDING)


def symbol_mark(x: float, y: float, symbol: Symbol, style: Style, radius: float = MARKER_RADIUS) -> Path | Dot:
    if symbol == "circle":
        return Dot(x, y, radius, style)
    if symbol == "cross":
        return Path([[(x - radius, y - way), (x + radius, y + way)] for way in (radius, -radius)], style)
    return Path([[(x + radius * right, y + radius * down) for right, down in SYMBOL_CORNERS[symbol]]], style, True)


def box_corners(left: float, top: float, right: float, bottom: float) -> Points:
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def _arrow_head(points: Floats, style: Style) -> Path:
    along = points[-1] - points[-2]
    along = along / (math.hypot(*along) or 1.0)
    across = np.array([-along[1], along[0]])
    corners = np.array([points[-1], points[-1] - 5 * along + 1.6 * across, points[-1] - 5 * along - 1.6 * across])
    return Path([corners], Style(style.stroke or INK, ""), True)


def _figure(shape: Polygon | Line | Marker, view: _View) -> Figure:
    marks: list[Path | Dot]
    if isinstance(shape, Polygon):
        marks = [Path([view(ring) for ring in (shape.points, *shape.holes)], shape.style, True)]
    elif isinstance(shape, Line):
        marks = [Path([points := view(shape.points)], shape.style)]
        if shape.arrow and len(points) > 1:
            marks.append(_arrow_head(points, shape.style))
    else:
        marks = [symbol_mark(*_place(shape, view), shape.symbol, shape.style)]
    return Figure(marks, shape.tooltip, shape.link)


def _key(key: Key, x: float, y: float) -> Figure:
    line = Path([[(x, y), (x + 14, y)]], key.style)
    if key.symbol:
        marker = symbol_mark(x + 7, y, key.symbol, replace(key.style, dash="solid", width=min(key.style.width, 0.8)))
        return Figure([line, marker] if key.line else [marker])
    patch = Path([box_corners(x, y - 4, x + 14, y + 4)], key.style, True)
    return Figure([patch if key.style.fill or key.style.hatch else line])


def _legend_rows(legend: list[Key], width: float) -> Iterator[list[tuple[Key, str, float]]]:
    row: list[tuple[Key, str, float]] = []
    for key in legend:
        text = shorten(key.text, (width - 30) / LABEL_SIZE)
        room = 24 + text_width(text) * LABEL_SIZE
        if row and sum(entry[2] for entry in row) + room > width:
            yield row
            row = []
        row.append((key, text, room))
    if row:
        yield row


def _labels(shapes: list[Shape], view: _View, width: float, height: float) -> list[Text]:
    lettering = Lettering(width, height)
    for shape in shapes:
        if isinstance(shape, Label):
            lettering.fixed(*_place(shape, view), shape.text, shape.side, shape.strong)
        elif isinstance(shape, Marker):
            lettering.keep_clear(*_place(shape, view), MARKER_RADIUS)
    for shape in shapes:
        if isinstance(shape, Marker) and shape.label:
            lettering.near(*_place(shape, view), shape.label)
    for shape in reversed(shapes):
        if isinstance(shape, Polygon) and shape.label:
            outline, holes = view(shape.points), [view(hole) for hole in shape.holes]
            # An unfilled outline may lie over anything, so its label gets a ground too.
            backed = bool(shape.style.hatch or not shape.style.fill)
            lettering.inside(outline, holes, (shape.label, shape.short_label), backed)
    return lettering.placed


def compose(drawing: Drawing, width: float) -> Picture:
    shapes = [shape for shape in drawing.shapes if len(_anchors(shape))]
    figures: list[Figure] = []
    texts: list[Text] = []
    height = 1.0
    if shapes:
        view, height = _fit(shapes, width, drawing.height * POINTS_PER_MM)
        figures = [_figure(shape, view) for shape in shapes if not isinstance(shape, Label)]
        texts = _labels(shapes, view, width, height)
    for row in _legend_rows(list(drawing.legend), width):
        x = (width - sum(entry[2] for entry in row) + 10) / 2
        for key, text, room in row:
            figures.append(_key(key, x, height + 5.5))
            texts.append(beside(x + 14.5, height + 5.5, text, "right"))
            x += room
        height += 11
    return Picture(width, height, figures, texts)
