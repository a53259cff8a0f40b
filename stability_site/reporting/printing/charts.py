"""Charts on paper. Lines and areas differ in pattern as well as colour."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import cycle

import numpy as np

from calc_engine.geometry.mesh import Floats
from stability_site.reporting.blocks import Axis, Chart, Key, Series, Style
from stability_site.reporting.formatting import number, titled
from stability_site.reporting.lettering import Lettering, Text
from stability_site.reporting.palette import GRID, INK, LINE_WIDTHS, MUTED, SYMBOLS, area_colour, styled_series
from stability_site.reporting.picture import POINTS_PER_MM, Dot, Path, box_corners, symbol_mark
from stability_site.reporting.printing.plates import Plate
from stability_site.reporting.typography import text_width

AREA_OPACITIES = (0.22, 0.5, 0.36)
LEFT, BOTTOM, TOP = 38.0, 25.0, 5.0
SIZE, REFERENCE_SIZE, REFERENCE_COLOUR = 7.5, 6.8, "#44505c"
# In lengths of an axis. Whatever lies further out is drawn as if it were there, as PDF has no room for huge numbers.
FURTHEST = 1000

Figures = Sequence[float | None] | float | Floats


@dataclass(frozen=True)
class Scale:
    """An axis that runs from `start` to `end`, and on paper from `origin` for `length` points."""

    start: float
    end: float
    origin: float
    length: float

    def __call__(self, values: Figures) -> Floats:
        """What is missing or not finite becomes NaN."""
        shares = (np.asarray(values, dtype=float) - self.start) / (self.end - self.start)
        return self.origin + self.length * np.where(np.isfinite(shares), shares.clip(-FURTHEST, FURTHEST), np.nan)

    def at(self, value: float) -> float:
        return float(self(value))

    def holds(self, value: float) -> bool:
        return min(self.start, self.end) <= value <= max(self.start, self.end)

    def stretched(self, per_point: float) -> "Scale":
        middle, half = (self.start + self.end) / 2, math.copysign(per_point * self.length / 2, self.end - self.start)
        return replace(self, start=middle - half, end=middle + half)

    def ticks(self, step: float | None, pitch: float) -> list[tuple[float, str]]:
        """Each tick's place and label. `pitch` is the least room for one, in points, where `step` gives too little."""
        low, high = sorted((self.start, self.end))
        span, length = high - low, abs(self.length)

        def multiples(step: float) -> Floats:
            return step * np.arange(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1, dtype=float)

        if not step or span / step > length / 14:
            least = span / max(int(length / pitch), 3)
            steps = [digit * 10.0 ** math.floor(math.log10(least)) for digit in (0.5, 1, 2, 5, 10)]
            place = next(place for place, step in enumerate(steps) if step >= least * (1 - 1e-9))
            step = steps[place] if len(multiples(steps[place])) > 1 else steps[place - 1]
        values = multiples(step)
        decimals = next((n for n in range(9) if (abs(values.round(n) - values) <= 1e-6 * span).all()), 9)
        return [(at, number(value, decimals)) for at, value in zip(self(values).tolist(), values.tolist(), strict=True)]


def _limits(axis: Axis, figures: Sequence[Figures], margin: float) -> tuple[float, float]:
    values = np.concatenate([np.empty(0), *(np.asarray(own, dtype=float).ravel() for own in figures)])
    values = values[np.isfinite(values)]
    low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 0.0)
    start, end = axis.limits or (low - margin * (high - low), high + margin * (high - low))
    # A constant, such as a box's moment to trim, differs only by rounding, which must not fill the axis.
    if math.isclose(start, end, rel_tol=1e-6, abs_tol=1e-9):
        room = max(0.05 * abs(start), 0.05)
        return start - room, end + room
    return start, end


def scales(chart: Chart, width: float, height: float) -> tuple[Scale, Scale, Scale]:
    """Across, up, and up on the right. Without a second axis the last two are the same."""
    across: list[Figures] = [reference.value for reference in chart.references if reference.axis == "x"]
    up: list[Figures] = [reference.value for reference in chart.references if reference.axis == "y"]
    second: list[Figures] = []
    for series in chart.series:
        points = np.array([series.x, series.y], dtype=float)
        x, y = points[:, np.isfinite(points).all(axis=0)]
        across.append(x)
        (second if series.second_axis and chart.second_y else up).append(y)
    for area in chart.areas:
        across.append(area.x)
        up += [area.upper, area.lower] if len(area.x) else []
    beside, above = (0.05, 0.08) if any(series.labels for series in chart.series) else (0.02, 0.05)
    x = Scale(*_limits(chart.x, across, beside), LEFT, width - LEFT - (LEFT if chart.second_y else 10.0))
    y = Scale(*_limits(chart.y, up, above), height - BOTTOM, -(height - BOTTOM - TOP))
    if chart.equal_aspect:
        per_point = max(abs((scale.end - scale.start) / scale.length) for scale in (x, y))
        x, y = x.stretched(per_point), y.stretched(per_point)
    return x, y, Scale(*_limits(chart.second_y, second, 0.05), y.origin, y.length) if chart.second_y else y


def _lines(chart: Chart) -> list[Series]:
    """Once the dashes run out, lines get a few markers too, to stay apart in black and white."""
    styled, seen = [], set()
    symbols = cycle(SYMBOLS)
    for series in styled_series(chart):
        if series.mode == "line" and series.name and (series.dash, series.weight) in seen:
            series = replace(series, mode="line_markers", symbol=next(symbols))
        seen.add((series.dash, series.weight) if series.name and series.mode == "line" else None)
        styled.append(series)
    return styled


def legend(chart: Chart) -> list[Key]:
    keys = []
    for series in _lines(chart):
        colour, symbol = series.colour or INK, None if series.mode == "line" else series.symbol
        style = Style(colour if symbol else "", colour, LINE_WIDTHS[series.weight], series.dash or "solid")
        keys.append(Key(series.name, style, symbol, line=series.mode != "markers"))
    for index, area in enumerate(chart.areas):
        opacity = AREA_OPACITIES[index % len(AREA_OPACITIES)]
        keys.append(Key(area.name, Style(area_colour(chart, index), "", opacity=opacity)))
    named = [key for key in keys if key.text]
    return named if len(named) > 1 else []


def _unbroken(points: Floats) -> list[Floats]:
    """The runs of rows between those that lack a figure."""
    known = np.isfinite(points).all(axis=1)
    ends = np.flatnonzero(np.diff(known, prepend=False, append=False))
    return [points[start:end] for start, end in ends.reshape(-1, 2) if end - start > 1]


def _series_marks(series: Series, points: Floats) -> list[Path | Dot]:
    colour, marks = series.colour or INK, list[Path | Dot]()
    if series.mode != "markers":
        marks.append(Path(_unbroken(points), Style("", colour, LINE_WIDTHS[series.weight], series.dash or "solid")))
    if series.mode != "line":
        radius, every = (1.9, 1) if series.mode == "markers" else (1.5, 1 + len(points) // 12)
        shown = points[::every][np.isfinite(points[::every]).all(axis=1)].tolist()
        marks += [symbol_mark(x, y, series.symbol or "circle", Style(colour, colour, 1.0), radius) for x, y in shown]
    return marks


def _area_marks(chart: Chart, x: Scale, y: Scale) -> list[Path]:
    marks = []
    for index, area in enumerate(chart.areas):
        style = Style(area_colour(chart, index), "", opacity=AREA_OPACITIES[index % len(AREA_OPACITIES)])
        runs = _unbroken(np.column_stack(np.broadcast_arrays(x(area.x), y(area.upper), y(area.lower))))
        marks.append(Path([np.vstack([run[:, :2], run[::-1, ::2]]) for run in runs], style, True))
    return marks


class _Plot:
    def __init__(self, chart: Chart, width: float, height: float) -> None:
        self.chart, self.plate = chart, Plate(width, height)
        self.x, self.y, self.second = scales(chart, width, height)
        self.left, self.top, self.right, self.bottom = LEFT, TOP, LEFT + self.x.length, height - BOTTOM
        self.across, self.up = self.x.ticks(chart.x.step, 32), self.y.ticks(chart.y.step, 18)
        self.points = [
            (series, np.column_stack([self.x(series.x), (self.second if series.second_axis else self.y)(series.y)]))
            for series in _lines(chart)
        ]

    def _rules(self, upright: Sequence[float], level: Sequence[float], style: Style) -> Path:
        runs = [[(at, self.bottom), (at, self.top)] for at in upright]
        return Path(runs + [[(self.left, at), (self.right, at)] for at in level], style)

    def lines(self) -> None:
        plate, x, y = self.plate, self.x, self.y
        plate.mark(self._rules([at for at, _ in self.across], [at for at, _ in self.up], Style("", GRID, 0.4)))
        frame = Path([box_corners(self.left, self.top, self.right, self.bottom)], Style("", MUTED, 0.5), True)
        marks: list[Path | Dot] = [*_area_marks(self.chart, x, y)]
        marks += [self._rules([], [y.at(0)], frame.style)] if y.holds(0) else []
        marks += [mark for series, points in self.points for mark in _series_marks(series, points)]
        for reference in self.chart.references:
            scale, style = x if reference.axis == "x" else y, Style("", MUTED, 0.7, reference.dash)
            at = [scale.at(reference.value)] if scale.holds(reference.value) else []
            marks.append(self._rules(at, [], style) if reference.axis == "x" else self._rules([], at, style))
        with plate.clipped(frame):
            for mark in marks:
                plate.mark(mark)
        plate.mark(frame)

    def axes(self) -> None:
        plate, chart, middle = self.plate, self.chart, (self.top + self.bottom) / 2
        for at, label in self.across:
            plate.label(Text(at, self.bottom + 7.1, (label,), SIZE))
        for at, label in self.up:
            plate.label(Text(self.left - 3 - text_width(label) * SIZE / 2, at, (label,), SIZE))
        plate.label(
            Text((self.left + self.right) / 2, self.bottom + 17.6, (titled(chart.x.title, chart.x.unit),), SIZE)
        )
        clear = min(max((text_width(label) for _, label in self.up), default=0) * SIZE + 10, LEFT - 4.5)
        plate.label(Text(self.left - clear, middle, (titled(chart.y.title, chart.y.unit),), SIZE, upright=True))
        if axis := chart.second_y:
            for at, label in self.second.ticks(axis.step, 18):
                plate.label(Text(self.right + 3 + text_width(label) * SIZE / 2, at, (label,), SIZE))
            plate.label(Text(self.right + LEFT - 4.5, middle, (titled(axis.title, axis.unit),), SIZE, upright=True))

    def references(self) -> None:
        edge = self.left
        for reference in sorted(self.chart.references, key=lambda reference: reference.value):
            scale, half = self.x if reference.axis == "x" else self.y, text_width(reference.label) * REFERENCE_SIZE / 2
            if not (reference.label and scale.holds(reference.value)):
                continue
            line = scale.at(reference.value)
            if reference.axis == "y":
                x, y = self.right - 2 - half, line - 4.6
            else:
                # Upright labels stand to the left of their line, or as far right as it takes to clear the one before.
                left = line - 8.5 if line - 8.5 >= edge else max(line + 1.5, edge)
                x, y, edge = left + 3.6, self.bottom - 3 - half, left + 7.5
            text = Text(x, y, (reference.label,), REFERENCE_SIZE, upright=reference.axis == "x", backed=True)
            self.plate.label(text, REFERENCE_COLOUR)

    def labels(self) -> None:
        labelled = [
            (x - self.left, y - self.top, label)
            for series, points in self.points
            for (x, y), label in zip(points.tolist(), series.labels, strict=False)
            if label and math.isfinite(x + y)
        ]
        lettering = Lettering(self.right - self.left, self.bottom - self.top)
        for x, y, _ in labelled:
            lettering.keep_clear(x, y, 2)
        for x, y, label in labelled:
            lettering.near(x, y, label)
        for text in lettering.placed:
            self.plate.label(replace(text, x=text.x + self.left, y=text.y + self.top, backed=False))


def draw(chart: Chart, width: float) -> Plate:
    """Without its legend. `width` is in points."""
    plot = _Plot(chart, width, chart.height * POINTS_PER_MM - (12 if legend(chart) else 0))
    plot.lines()
    plot.axes()
    plot.references()
    plot.labels()
    return plot.plate
