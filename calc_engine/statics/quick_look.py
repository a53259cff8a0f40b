"""A damaged ship's curve from a few heels, for telling quickly that she is nowhere near a limit.

Her position of rest is solved in full. The curve past it is cubic between the heels, and is not refined.
"""

import math
from bisect import bisect
from dataclasses import dataclass

import numpy as np

from calc_engine.geometry.kernel import HEEL, OFFSET, OFFSET_SLOPE, SOLVED, STATUS, TRIM, TRIM_SLOPE
from calc_engine.geometry.mesh import Floats
from calc_engine.statics.cubics import compiled
from calc_engine.statics.curve import BALANCED, PORT, STARBOARD
from calc_engine.statics.floating import NO_ROWS, Floating, Position
from calc_engine.statics.residual import NEARLY_UPRIGHT, Openings, RangeEnd, Rest
from calc_engine.statics.stability import GREATEST_HEEL, NO_LIST

_DEGREES = np.array([0.0, 5, 10, 17.5, 25, 32.5, 40, 48])
_HEELS = {side: side * np.radians(_DEGREES[1:]) for side in (STARBOARD, PORT)}
_MIDDLES = ((_DEGREES[1:] + _DEGREES[:-1]) / 2).tolist()
_STEP, _LAST = 0.25, float(_DEGREES[-1])
ANGLES = np.arange(0, _LAST + _STEP, _STEP)
_SIN, _COS = np.sin(np.radians(ANGLES)), np.cos(np.radians(ANGLES))
_UPRIGHT = np.zeros(1)
# The solver's tolerance. It leaves the levers within about 0.2 mm, which is far less than the cubics do.
TOLERANCE = 1e-4

# With less slope in metres a radian, or more list in degrees, she gets the converged curve.
LEAST_SLOPE, MOST_LIST = 0.1, 24.0
# An opening that an outline shows nearer the water than this may be under it.
GRAZING = 0.05
# From a steeper trim than this she might come to another equilibrium than from an even keel.
NEARLY_LEVEL = math.radians(3)
_GOES_ON = RangeEnd(_LAST, "search")


@compiled
def _trace(rows: Floats, gz: Floats, slopes: Floats, side: int, out: Floats) -> bool:
    """At each of `ANGLES`, fill five lines with GZ and the waterplane: the three parts of `up`, and the offset.

    Returns whether every row is solved. If not, they mean nothing.
    """
    i, solved = 0, True
    for at in range(len(ANGLES)):
        i += i < len(rows) - 2 and ANGLES[at] >= _DEGREES[i + 1]
        width, t = rows[i + 1, HEEL] - rows[i, HEEL], (ANGLES[at] - _DEGREES[i]) / (_DEGREES[i + 1] - _DEGREES[i])
        b, c, d = t * t * (3 - 2 * t), width * t * (1 - t) * (1 - t), width * t * t * (t - 1)
        here, there, a = rows[i], rows[i + 1], 1 - b
        trim = a * here[TRIM] + b * there[TRIM] + c * here[TRIM_SLOPE] + d * there[TRIM_SLOPE]
        out[0, at] = side * (a * gz[i] + b * gz[i + 1] + c * slopes[i] + d * slopes[i + 1])
        out[1, at], out[2, at], out[3, at] = math.sin(trim), side * _SIN[at] * math.cos(trim), _COS[at] * math.cos(trim)
        out[4, at] = a * here[OFFSET] + b * there[OFFSET] + c * here[OFFSET_SLOPE] + d * there[OFFSET_SLOPE]
        solved = solved and here[STATUS] == SOLVED and there[STATUS] == SOLVED
    return solved


@compiled
def _lowest(traced: Floats, points: Floats, out: Floats) -> None:
    for at in range(len(out)):
        out[at] = math.inf
    for i in range(len(points)):
        x, y, z = points[i, 0], points[i, 1], points[i, 2]
        for at in range(len(out)):
            height = x * traced[1, at] + y * traced[2, at] + z * traced[3, at] - traced[4, at]
            out[at] = height if height < out[at] else out[at]


@compiled
def _sure_to(gz: Floats, slopes: Floats, side: int) -> float:
    """The angle up to which the solved heels leave no room for GZ to change sign unseen between them.

    It must either rise as steadily as its slopes say, or stand further from zero than its bend could take it.
    """
    for i in range(len(gz) - 1):
        width, lever, next_lever = math.radians(_DEGREES[i + 1] - _DEGREES[i]), side * gz[i], side * gz[i + 1]
        chord = (next_lever - lever) / width
        least, most = min(slopes[i], slopes[i + 1]), max(slopes[i], slopes[i + 1])
        bend = width * (abs(least - chord) + abs(most - chord)) / 2
        rises = least > 0 and chord >= max(0.98 * least, most / 3)
        if not (rises or min(lever, next_lever) > bend or max(lever, next_lever) < -bend):
            return float(_DEGREES[i])
    return _LAST


@compiled
def _reaches(values: Floats, sign: float, level: float, first: int, start: float) -> float:
    """The first angle from the index `first` at which sign · (value − level) is not positive; inf if there is none.

    If that is so at once, it is `start`.
    """
    for at in range(first, len(values)):
        if not sign * (values[at] - level) > 0:
            return start if at == first else ANGLES[at] - _STEP * (values[at] - level) / (values[at] - values[at - 1])
    return math.inf


@compiled
def _peak_and_area(levers: Floats, first: int, stop: float) -> tuple[float, float]:
    """From the index `first` to the last angle by `stop`."""
    peak, area, last = 0.0, 0.0, math.floor(stop / _STEP)
    for at in range(first, last + 1):
        peak, area = max(peak, levers[at]), area + (levers[at] if at < last else 0.0)
    return peak, area * math.radians(_STEP)


class Outline:
    """GZ and the waterplane at each of `ANGLES` towards one side. See `_sure_to` for `sure_to`."""

    def __init__(self, floating: Floating, upright: Floats, side: int, like: Floats = NO_ROWS) -> None:
        self.side = side
        self.rows = rows = np.concatenate([upright[None], floating.solve(_HEELS[side], upright, TOLERANCE, like)])
        gz, slopes = floating.levers(rows)
        self._traced = np.empty((5, len(ANGLES)))
        self.solved: bool = _trace(rows, gz, slopes, side, self._traced)
        self.levers: Floats = self._traced[0]
        self.sure_to: float = _sure_to(gz, slopes, side)

    def lowest(self, points: Floats) -> Floats:
        """The height above the water of whichever point is lowest, at each angle."""
        heights = np.empty(len(ANGLES))
        _lowest(self._traced, points, heights)
        return heights

    def lowest_at(self, angle: float, points: Floats) -> int:
        """Which point that is, at the first of `ANGLES` from this one."""
        return int(points.dot(self._traced[1:4, min(math.ceil(angle / _STEP), len(ANGLES) - 1)]).argmin())


class Sketch:
    """A system upright, and her outline to each side, which is solved when it is first wanted.

    If she is `symmetrical` and balanced, she need be heeled only one way. What has been solved of a sketch that she
    is `like`, such as the stage before, saves cuts.
    """

    def __init__(self, floating: Floating, symmetrical: bool = False, like: "Sketch | None" = None) -> None:
        self.floating, self._symmetrical = floating, symmetrical
        self._guides: dict[int, Floats] = dict(like._guides) if like else {}
        start = None
        if like and like.row[STATUS] == SOLVED and abs(like.row[TRIM]) < NEARLY_LEVEL:
            start = floating.start_from(like.row)
        self.row: Floats = floating.solve(_UPRIGHT, start)[0]
        self._upright: Position | None = None
        self._outlines: dict[int, Outline] = {}

    @property
    def upright(self) -> Position:
        """Raises NoEquilibriumError if she goes down by one end."""
        if self._upright is None:
            self._upright = self.floating.position(self.row)
        return self._upright

    @property
    def balanced(self) -> bool:
        return abs(self.upright.gz) <= BALANCED * self.floating.breadth

    @property
    def one_way(self) -> bool:
        return self._symmetrical and self.balanced

    def towards(self, side: int) -> Outline:
        if side not in self._outlines:
            self._outlines[side] = outline = Outline(self.floating, self.row, side, self._guides.get(side, NO_ROWS))
            self._guides[side] = outline.rows
        return self._outlines[side]


class Glimpse(Rest):
    """Read from an outline. If she rests just short of upright, that part is left out of her area.

    Past the angle `sure_to`, the range may have ended where the outline does not show it.
    """

    def __init__(self, openings: Openings, outline: Outline, position: Position) -> None:
        super().__init__(openings, outline.side, position)
        self._first = first = max(math.ceil(self.start / _STEP + 0.5), 0)
        self._levers, self.sure_to = outline.levers, outline.sure_to
        vanishes = _reaches(outline.levers, 1.0, 0.0, first, self.start)
        self._end = RangeEnd(vanishes, "vanishes") if vanishes < _LAST else _GOES_ON
        unprotected, points = openings.of("unprotected")
        if unprotected:
            heights = outline.lowest(points)
            self.sure_to = min(self.sure_to, _reaches(heights, 1.0, GRAZING, first, self.start))
            if (under := _reaches(heights, 1.0, 0.0, first, self.start)) < self._end.angle:
                self._end = RangeEnd(under, "opening", unprotected[outline.lowest_at(under, points)].name)

    def end(self, within: float = GREATEST_HEEL) -> RangeEnd:
        return self._end if self._end.angle <= self.start + within else RangeEnd(self.start + within, "search")

    def greatest_lever(self, within: float = GREATEST_HEEL) -> float:
        return self._within(within)[0]

    def area(self, within: float = GREATEST_HEEL) -> float:
        return self._within(within)[1]

    def _within(self, within: float) -> tuple[float, float]:
        found: tuple[float, float] = _peak_and_area(
            self._levers, self._first, min(self._end.angle, self.start + within)
        )
        return found


@dataclass(frozen=True)
class QuickLook:
    upright: Position
    sides: list[Glimpse]


def quick_look(sketch: Sketch, openings: Openings) -> QuickLook | None:
    """None for anything out of the ordinary: a loll, a heavy list, a flat curve, or a heel that was not solved."""
    if sketch.row[STATUS] != SOLVED or (upright := sketch.upright).slope < LEAST_SLOPE:
        return None
    balanced = sketch.balanced
    outline = sketch.towards(STARBOARD if balanced or upright.gz < 0 else PORT)
    if not outline.solved or (position := upright if balanced else _rest(sketch.floating, outline)) is None:
        return None
    sides = [Glimpse(openings, outline, position)]
    if abs(position.heel) < NEARLY_UPRIGHT + NO_LIST and not sketch.one_way:
        if not (other := sketch.towards(-outline.side)).solved:
            return None
        sides.append(Glimpse(openings, other, position))
    return QuickLook(upright, sides)


def _rest(floating: Floating, outline: Outline) -> Position | None:
    """Newton's method, from where the outline first crosses zero."""
    angle = _reaches(outline.levers, -1.0, 0.0, 0, 0.0)
    if not 0 < angle <= MOST_LIST - _STEP:
        return None
    guess = math.radians(angle)
    heel, row = outline.side * guess, outline.rows[bisect(_MIDDLES, angle)]
    for _ in range(4):
        row = floating.solve(np.array([heel]), row)[0]
        if row[STATUS] != SOLVED or (position := floating.position(row)).slope < LEAST_SLOPE:
            return None
        if abs(step := position.gz / position.slope) < 1e-5:
            return position if abs(abs(heel) - guess) < math.radians(1) else None
        heel -= step
    return None


def exercise_outline(floating: Floating) -> None:
    """Call each compiled function once."""
    sketch, points = Sketch(floating), np.zeros((1, 3))
    sketch.upright.waterplane.lowest(points)
    _reaches(sketch.towards(STARBOARD).lowest(points), 1.0, 0.0, 0, 0.0)
    _peak_and_area(ANGLES, 0, 1.0)
