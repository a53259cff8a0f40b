"""Places a drawing's labels so that none covers another. Coordinates are points, y down."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

import shapely

from calc_engine.geometry.mesh import Floats
from stability_site.reporting.typography import text_width, wrap

LABEL_SIZE = 7.0
INSIDE_SIZES = (6.5, 5.5, 4.6)
Box = tuple[float, float, float, float]


@dataclass(frozen=True)
class Text:
    """Lines centred on a point. `upright` text reads upwards; `backed` text has a white ground."""

    x: float
    y: float
    lines: tuple[str, ...]
    size: float = LABEL_SIZE
    strong: bool = False
    upright: bool = False
    backed: bool = False

    @cached_property
    def box(self) -> Box:
        along = max(text_width(line, self.strong) for line in self.lines) * self.size / 2
        across = len(self.lines) * self.size / 2
        wide, high = (across, along) if self.upright else (along, across)
        return self.x - wide, self.y - high, self.x + wide, self.y + high

    @property
    def drops(self) -> list[float]:
        """How far each line's baseline is below the centre."""
        return [(row - (len(self.lines) - 1) / 2 + 0.32) * self.size for row in range(len(self.lines))]


def beside(x: float, y: float, text: str, side: str, strong: bool = False, gap: float = 2.5) -> Text:
    wide, high = text_width(text, strong) * LABEL_SIZE / 2 + gap, LABEL_SIZE / 2 + gap
    right, down = {"above": (0, -high), "below": (0, high), "left": (-wide, 0), "right": (wide, 0)}.get(side, (0, 0))
    return Text(x + right, y + down, (text,), strong=strong)


class Lettering:
    """Labels placed first win. One that finds no room is left out, as its tooltip and the tables still name it."""

    def __init__(self, width: float, height: float) -> None:
        self.width, self.height = width, height
        self.placed: list[Text] = []
        self._taken: list[Box] = []

    def keep_clear(self, x: float, y: float, radius: float) -> None:
        self._taken.append((x - radius, y - radius, x + radius, y + radius))

    def fixed(self, x: float, y: float, text: str, side: str, strong: bool) -> None:
        self._place(beside(x, y, text, side, strong))

    def near(self, x: float, y: float, text: str) -> None:
        for side in ("above", "right", "left", "below"):
            if self._is_free(candidate := beside(x, y, text, side, gap=3.2)):
                self._place(replace(candidate, backed=True))
                return

    def inside(self, outline: Floats, holes: list[Floats], texts: Sequence[str], backed: bool) -> None:
        """Writes the first of `texts` for which there is room."""
        if len(outline) < 3:
            return
        polygon = shapely.Polygon(outline, holes)
        if not polygon.is_valid or polygon.area < 14:
            return
        left, top, right, bottom = polygon.bounds
        centre, inner = polygon.centroid, polygon.representative_point()
        spots = [(centre.x, centre.y), (inner.x, inner.y)]
        spots += [(centre.x, top + share * (bottom - top)) for share in (0.25, 0.75)]
        spots += [(left + share * (right - left), centre.y) for share in (0.25, 0.75)]
        shapely.prepare(polygon)
        for text, size in product(filter(None, texts), INSIDE_SIZES):
            for upright, length, depth in ((False, right - left, bottom - top), (True, bottom - top, right - left)):
                if upright and text.isdecimal():  # A 6 on its side could be a 9.
                    continue
                lines = tuple(wrap(text, (length - 1.5) / size))
                if len(lines) > 3 or len(lines) * size > depth or " ".join(lines) != " ".join(text.split()):
                    continue
                for x, y in spots:
                    candidate = Text(x, y, lines, size, upright=upright, backed=backed)
                    if self._is_free(candidate) and polygon.covers(shapely.box(*candidate.box)):
                        self._place(candidate)
                        return

    def _is_free(self, text: Text) -> bool:
        left, top, right, bottom = text.box
        if left < 0 or top < 0 or right > self.width or bottom > self.height:
            return False
        return not any(left < r and right > l_ and top < b and bottom > t for l_, t, r, b in self._taken)

    def _place(self, text: Text) -> None:
        self.placed.append(text)
        self._taken.append(text.box)
