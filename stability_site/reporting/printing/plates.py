"""Tables, charts and drawings as ready PDF, which WeasyPrint places like a picture. In points, y down."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np

from stability_site.reporting.blocks import Style
from stability_site.reporting.lettering import Box, Text
from stability_site.reporting.palette import INK
from stability_site.reporting.picture import (
    DASH_ARRAYS,
    HATCH_COLOUR,
    HATCH_PITCH,
    HATCH_WIDTH,
    Dot,
    Path,
    Picture,
    box_corners,
)
from stability_site.reporting.typography import face, face_of, is_measurable, text_width

# Of the text font, in ems.
ASCENT, DESCENT = 0.984, 0.273
# Each family of lines in a hatch, as (a, b): along a line, a·x + b·y is a multiple of the pitch.
HATCH_LINES = {"/": [(1, 1)], "\\": [(-1, 1)], "x": [(1, 1), (-1, 1)], "-": [(0, 1)], "|": [(1, 0)]}
HATCH_LINES |= {"+": [(0, 1), (1, 0)], ".": [(-1, 1)]}
BACKING = Style("#ffffff", "", opacity=0.85)
_ONE_LINE = str.maketrans("\n\r\t", "   ")


class Run(NamedTuple):
    """Text in one style. `scale` is its size as a share of its line's."""

    text: str
    scale: float = 1.0
    strong: bool = False
    colour: str = INK


@dataclass(frozen=True)
class Shaped:
    """Text that needs Pango, such as Arabic or Chinese, and is left to WeasyPrint. `x` and `y` begin its baseline."""

    x: float
    y: float
    run: Run
    size: float
    upright: bool


def baseline(size: float, pitch: float) -> float:
    """Below the top of a line, as CSS has it."""
    return (pitch + (ASCENT - DESCENT) * size) / 2


def opacity_name(opacity: float) -> str:
    return f"Opacity{opacity:g}"


@cache
def _colour(colour: str) -> str:
    return " ".join(f"{part / 255:.3g}" for part in bytes.fromhex(colour[1:]))


@lru_cache(maxsize=20_000)
def _glyphs(text: str, strong: bool) -> list[tuple[str, str, str]] | None:
    """For each stretch in one font: that font, the letters, and their glyphs in hexadecimal."""
    if not is_measurable(text):
        return None
    stretches = []
    for name, run in groupby(text.translate(_ONE_LINE), lambda letter: face_of(letter, strong) or ""):
        letters, glyphs = "".join(run), face(name).glyphs
        stretches.append((name, letters, "".join([f"{glyphs[letter]:04x}" for letter in letters])))
    return stretches


def _outline(mark: Path | Dot) -> str:
    if isinstance(mark, Dot):
        x, y, radius = mark.x, mark.y, mark.radius
        path = f"{x + radius:.2f} {y:.2f} m"
        for right, down in ((1, 0), (0, 1), (-1, 0), (0, -1)):
            # A quarter of a circle, as nearly as a cubic can.
            for along, across in ((radius, 0.5523 * radius), (0.5523 * radius, radius), (0, radius)):
                path += f" {x + along * right - across * down:.2f} {y + along * down + across * right:.2f}"
            path += " c"
        return f"{path} h"
    runs = []
    for run in mark.runs:
        first, *others = [f"{x:.2f} {y:.2f}" for x, y in (run.tolist() if isinstance(run, np.ndarray) else run)]
        runs.append(f"{first} m {''.join([f'{point} l ' for point in others])}{'h' if mark.closed else ''}")
    return " ".join(runs)


def _hatching(path: Path) -> str:
    """Lines that cover it, and fall in with those of its neighbours."""
    corners, pitch = np.concatenate(path.runs) / HATCH_PITCH, HATCH_PITCH
    (left, top), (right, bottom) = np.floor(corners.min(axis=0)) * pitch, np.ceil(corners.max(axis=0)) * pitch
    lines = []
    for a, b in HATCH_LINES[path.style.hatch]:
        sums = corners @ (a, b)
        for at in range(math.ceil(sums.min()) * pitch, math.floor(sums.max()) * pitch + 1, pitch):
            start, end = (at - a * left, at - a * right) if b else (top, bottom)
            lines.append(f"{left if b else at:g} {start:g} m {right if b else at:g} {end:g} l")
    dotted = f"0.8 w [0.8 {pitch / math.sqrt(2) - 0.8:.4f}] 0 d"
    return f"{_colour(HATCH_COLOUR)} RG {dotted if path.style.hatch == '.' else f'{HATCH_WIDTH} w'} {' '.join(lines)} S"


class Plate:
    """PDF operators, with the `letters` of each font and the `opacities` that the binding must provide for them.

    Each of `links` is the name of a place, the box that leads there, and whether that place is a chapter.
    """

    def __init__(self, width: float, height: float = 0.0) -> None:
        self.width, self.height = width, height
        self.operators = ["1 j"]
        self.letters: dict[str, set[str]] = defaultdict(set)
        self.opacities: set[float] = set()
        self.shaped: list[Shaped] = []
        self.links: list[tuple[str, Box, bool]] = []

    @classmethod
    def of(cls, picture: Picture) -> "Plate":
        plate = cls(picture.width, picture.height)
        for figure in picture.figures:
            for mark in figure.marks:
                plate.mark(mark)
        for text in picture.texts:
            plate.label(text)
        return plate

    def bar(self, top: float, depth: float, colour: str) -> None:
        """Right across. Nothing without a colour."""
        if colour:
            self.operators.append(f"{_colour(colour)} rg 0 {top:.2f} {self.width:.2f} {depth:.2f} re f")

    def mark(self, mark: Path | Dot) -> None:
        style, outline = mark.style, _outline(mark)
        if not outline:
            return
        filled, state = bool(style.fill) and (isinstance(mark, Dot) or mark.closed), ["q"]
        if filled:
            state.append(f"{_colour(style.fill)} rg")
        if filled and style.opacity < 1:
            self.opacities.add(style.opacity)
            state.append(f"/{opacity_name(style.opacity)} gs")
        if style.stroke:
            state.append(f"{_colour(style.stroke)} RG {style.width:g} w")
        if style.stroke and style.dash != "solid":
            state.append(f"[{DASH_ARRAYS[style.dash]}] 0 d")
        painting = ("B*" if style.stroke else "f*") if filled else "S" if style.stroke else "n"
        self.operators.append(f"{' '.join(state)} {outline} {painting} Q")
        if style.hatch and isinstance(mark, Path) and mark.closed:
            self.operators.append(f"q {outline} W* n {_hatching(mark)} Q")

    @contextmanager
    def clipped(self, path: Path) -> Iterator[None]:
        self.operators.append(f"q {_outline(path)} W* n")
        yield
        self.operators.append("Q")

    def label(self, text: Text, colour: str = INK) -> None:
        if text.backed:
            left, top, right, bottom = text.box
            self.mark(Path([box_corners(left - 0.8, top, right + 0.8, bottom)], BACKING, True))
        for line, drop in zip(text.lines, text.drops, strict=True):
            half = text_width(line, text.strong) * text.size / 2
            x, y = (text.x + drop, text.y + half) if text.upright else (text.x - half, text.y + drop)
            self.line(y, [(0.0, Run(line, 1.0, text.strong, colour))], text.size, x, text.upright)

    def line(
        self, y: float, runs: Sequence[tuple[float, Run]], size: float, x: float = 0.0, upright: bool = False
    ) -> None:
        """Text on one baseline. Each run comes after its distance from `x`, in ems."""
        parts, font, colour, reached = [], ("", 0.0), "", 0.0
        for distance, run in runs:
            along = round(distance * size, 2)
            # The space parts one run from the next for whoever searches or copies the text.
            stretches = _glyphs(f"{run.text} ", run.strong) if run.text else []
            if stretches is None:
                place = (x, y - along) if upright else (x + along, y)
                self.shaped.append(Shaped(*place, run, size * run.scale, upright))
            elif stretches:
                if run.colour != colour:
                    parts.append(f"{_colour(colour := run.colour)} rg")
                parts.append(f"{along - reached:.2f} 0 Td")
                reached = along
                for name, letters, glyphs in stretches:
                    if (name, run.scale) != font:
                        font = name, run.scale
                        parts.append(f"/{name} {size * run.scale:g} Tf")
                    parts.append(f"<{glyphs}>Tj")
                    self.letters[name].update(letters)
        if parts:
            turn = "0 -1 -1 0" if upright else "1 0 0 -1"
            self.operators.append(f"BT {turn} {x:.2f} {y:.2f} Tm {' '.join(parts)} ET")
