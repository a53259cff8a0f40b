"""Drawings as SVG for the pages, with their links and tooltips. One SVG unit is a point on paper."""

import hashlib
from html import escape

import numpy as np

from stability_site.reporting.blocks import Drawing, Style
from stability_site.reporting.formatting import safe_link
from stability_site.reporting.lettering import Text
from stability_site.reporting.palette import INK
from stability_site.reporting.picture import (
    DASH_ARRAYS,
    HATCH_COLOUR,
    HATCH_PITCH,
    HATCH_WIDTH,
    Dot,
    Figure,
    Path,
    compose,
)
from stability_site.reporting.typography import FAMILY, text_width

HATCHES = {
    "/": "M-1 1L1 -1M0 5L5 0M4 6L6 4",
    "\\": "M-1 4L1 6M0 0L5 5M4 -1L6 1",
    "x": "M0 5L5 0M0 0L5 5",
    "-": "M0 2.5H5",
    "|": "M2.5 0V5",
    "+": "M0 2.5H5M2.5 0V5",
    ".": "M1 1h.5v.5h-.5zM3.5 3.5h.5v.5h-.5z",
}


def _path(path: Path) -> str:
    runs = (" ".join(f"{x:.2f} {y:.2f}" for x, y in np.asarray(run).tolist()) for run in path.runs)
    return "".join(f"M{run}{'Z' if path.closed else ''}" for run in runs)


def _paint(style: Style, filled: bool = True) -> str:
    paint = f'fill="{escape(style.fill) if filled and style.fill else "none"}"'
    if style.opacity < 1:
        paint += f' fill-opacity="{style.opacity:g}"'
    if style.stroke:
        paint += f' stroke="{escape(style.stroke)}" stroke-width="{style.width:g}"'
        if style.dash != "solid":
            paint += f' stroke-dasharray="{DASH_ARRAYS[style.dash]}"'
    return paint


def _text(text: Text) -> str:
    left, top, right, bottom = text.box
    markup = ""
    if text.backed:
        size = f'width="{right - left + 1.6:.1f}" height="{bottom - top:.1f}"'
        markup = f'<rect x="{left - 0.8:.1f}" y="{top:.1f}" {size} fill="#fff" fill-opacity="0.85" class="lettering"/>'
    weight = ' font-weight="600"' if text.strong else ""
    turn = f' transform="rotate(-90 {text.x:.1f} {text.y:.1f})"' if text.upright else ""
    for line, drop in zip(text.lines, text.drops, strict=True):
        length = text_width(line, text.strong) * text.size
        # A browser may have fallen back on a wider font than the one that was measured.
        fit = f' textLength="{length:.1f}" lengthAdjust="spacingAndGlyphs"'
        place = f'x="{text.x - length / 2:.1f}" y="{text.y + drop:.1f}"'
        markup += f'<text {place} font-size="{text.size:g}"{weight}{turn}{fit}>{escape(line)}</text>'
    return markup


class _Painter:
    def __init__(self, drawing: Drawing) -> None:
        # Several drawings share one page, and a pattern in a folded one would not paint the others.
        self.prefix = "hatch" + hashlib.sha256(f"{drawing.id}/{drawing.title}".encode()).hexdigest()[:8]
        self.hatches: dict[str, str] = {}

    def mark(self, mark: Path | Dot) -> str:
        style = mark.style
        if isinstance(mark, Dot):
            return f'<circle cx="{mark.x:.2f}" cy="{mark.y:.2f}" r="{mark.radius}" {_paint(style)}/>'
        path = _path(mark)
        if not mark.closed:
            return f'<path d="{path}" {_paint(style, filled=False)}/>'
        markup = f'<path d="{path}" fill-rule="evenodd" {_paint(style)}/>'
        if style.hatch:
            name = self.hatches.setdefault(style.hatch, f"{self.prefix}-{list(HATCHES).index(style.hatch)}")
            markup += f'<path d="{path}" fill-rule="evenodd" fill="url(#{name})"/>'
        return markup

    def figure(self, figure: Figure) -> str:
        markup = "".join(map(self.mark, figure.marks))
        if figure.tooltip:
            markup = f'<g class="explained"><title>{escape(figure.tooltip)}</title>{markup}</g>'
        return f'<a href="{escape(figure.link)}">{markup}</a>' if safe_link(figure.link) else markup

    def patterns(self) -> str:
        return "".join(
            f'<pattern id="{name}" width="{HATCH_PITCH}" height="{HATCH_PITCH}" patternUnits="userSpaceOnUse">'
            f'<path d="{HATCHES[hatch]}" fill="none" stroke="{HATCH_COLOUR}" stroke-width="{HATCH_WIDTH}"/></pattern>'
            for hatch, name in self.hatches.items()
        )


def draw(drawing: Drawing, width: float) -> str:
    """`width` is in points."""
    picture, painter = compose(drawing, width), _Painter(drawing)
    marks = "".join([*map(painter.figure, picture.figures), *map(_text, picture.texts)])
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width:.2f} {picture.height:.2f}" '
        f'width="{width * 2:.0f}" role="img" fill="{INK}" aria-label="{escape(drawing.title or "Drawing")}" '
        f'stroke-linejoin="round" font-family="{FAMILY},Arial,Liberation Sans,sans-serif">'
        f"<defs>{painter.patterns()}</defs>{marks}</svg>"
    )
