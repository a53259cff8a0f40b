"""A damaged ship's curve from a few heels, for telling quickly that she is nowhere near a limit.

Her position of rest is solved in full. The curve past it is cubic between the heels, and is not refined.
"""

import math
from bisect import bisect, bisect_left
from dataclasses import dataclass

import numpy as np

from calc_engine.geometry.kernel import HEEL, OFFSET, OFFSET_SLOPE, SOLVED, STATUS, TRIM, TRIM_SLOPE
from calc_engine.geometry.mesh import Floats
from calc_engine.statics.cubics import compiled
from calc_engine.statics.curve import BALANCED, PORT, STARBOARD
from calc_engine.statics.floating import NO_ROWS, Floating, Position
from calc_engine.statics.floating import TOLERANCE as EXACT
from calc_engine.statics.residual import LEVER_STEP, NEARLY_UPRIGHT, Openings, RangeEnd, Rest
from calc_engine.statics.stability import GREATEST_HEEL, NO_LIST

_DEGREES = np.array([0.0, 5, 10, 17.5, 25, 32.5, 40, 48])
_HEELS = {side: side * np.radians(_DEGREES[1:]) for side in (STARBOARD, PORT)}
_MIDDLES = ((_DEGREES[1:] + _DEGREES[:-1]) / 2).tolist()
_REACHES = _DEGREES.tolist()
_STEP, WHOLE = LEVER_STEP, float(_DEGREES[-1])
ANGLES = np.arange(0, WHOLE + _STEP, _STEP)
_SIN, _COS = np.sin(np.radians(ANGLES)), np.cos(np.radians(ANGLES))
_UPRIGHT = np.zeros(1)
# The solver's tolerance. It leaves the levers within about 0.1 mm, which is far less than the cubics do.
TOLERANCE = 3e-4

# With less slope in metres a radian, or more list in degrees, she gets the converged curve.
LEAST_SLOPE, MOST_LIST = 0.1, 24.0
# An opening that an outline shows nearer the water than this may be under it.
GRAZING = 0.05
# From a steeper trim than this she might come to another equilibrium than from an even keel.
NEARLY_LEVEL = math.radians(3)


@compiled
def _trace(rows: Floats, gz: Floats, slopes: Floats, side: int, out: Floats) -> bool:
    """Fill five lines, by `ANGLES`, with GZ and the waterplane: the three parts of `up`, and the offset.

    Returns whether every row is solved. If not, they mean nothing.
    """
    i, solved = 0, True
    for at in range(out.shape[1]):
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
    return float(_DEGREES[len(gz) - 1])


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
    """GZ and the waterplane towards one side, at each of `ANGLES` up to `reach`. See `_sure_to` for `sure_to`."""

    def __init__(self, floating: Floating, upright: Floats, side: int, like: Floats) -> None:
        self._floating, self._like = floating, like
        self.side, self.rows, self.reach = side, upright[None], 0.0

    def extend(self, angle: float) -> None:
        """Solve as far as `angle`, or else the whole outline."""
        if self.reach >= min(angle, WHOLE):
            return
        first, last = len(self.rows) - 1, bisect_left(_REACHES, min(angle, WHOLE))
        more = self._floating.solve(_HEELS[self.side][first:last], self.rows[-1], TOLERANCE, self._like[first:])
        self.rows, self.reach = np.concatenate([self.rows, more]), _REACHES[last]
        gz, slopes = self._floating.levers(self.rows)
        self._traced = np.empty((5, int(self.reach / _STEP) + 1))
        self.solved: bool = _trace(self.rows, gz, slopes, self.side, self._traced)
        self.levers: Floats = self._traced[0]
        self.sure_to: float = _sure_to(gz, slopes, self.side)

    def lowest(self, points: Floats) -> Floats:
        """The height above the water of whichever point is lowest, at each angle."""
        heights = np.empty(len(self.levers))
        _lowest(self._traced, points, heights)
        return heights

    def lowest_at(self, angle: float, points: Floats) -> int:
        """Which point that is, at the first of `ANGLES` from this one."""
        return int(points.dot(self._traced[1:4, min(math.ceil(angle / _STEP), len(self.levers) - 1)]).argmin())


class Sketch:
    """A system upright, and her outline to each side, which is solved when it is first wanted.

    If she is `symmetrical` and balanced, she need be heeled only one way. What has been solved of a sketch that she
    is `like`, such as the stage before, saves cuts.
    """

    upright_tolerance, first_reach = EXACT, WHOLE

    def __init__(self, floating: Floating, symmetrical: bool = False, like: "Sketch | None" = None) -> None:
        self.floating, self._symmetrical = floating, symmetrical
        self._guides: dict[int, Outline] = dict(like._guides) if like else {}
        start = self._start_from(like.row) if like and like.row[STATUS] == SOLVED else None
        if start is not None and abs(start[TRIM]) >= NEARLY_LEVEL:
            start = None
        self.row: Floats = floating.solve(_UPRIGHT, start, self.upright_tolerance)[0]
        self._upright: Position | None = None
        self._outlines: dict[int, Outline] = {}

    def _start_from(self, row: Floats) -> Floats:
        return self.floating.start_from(row)

    def resting_upright(self) -> Position:
        """As `upright`, but solved as finely as any position of rest."""
        if self.upright_tolerance <= EXACT:
            return self.upright
        return self.floating.position(self.floating.solve(_UPRIGHT, self.row)[0])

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

    def towards(self, side: int, reach: float = 0.0) -> Outline:
        """Solved to `reach` at least."""
        if (outline := self._outlines.get(side)) is None:
            like = self._guides[side].rows if side in self._guides else NO_ROWS
            outline = Outline(self.floating, self.row, side, like)
            self._outlines[side] = self._guides[side] = outline
        outline.extend(max(reach, self.first_reach))
        return outline


class Glimpse(Rest):
    """Read from an outline. If she rests just short of upright, that part is left out of her area.

    Past the angle `sure_to`, the range may have ended where the outline does not show it.
    """

    def __init__(self, openings: Openings, outline: Outline, position: Position) -> None:
        super().__init__(openings, outline.side, position)
        self._first = first = max(math.ceil(self.start / _STEP + 0.5), 0)
        self._levers, self.sure_to = outline.levers, outline.sure_to
        vanishes = _reaches(outline.levers, 1.0, 0.0, first, self.start)
        self._end = RangeEnd(vanishes, "vanishes") if vanishes < outline.reach else RangeEnd(outline.reach, "search")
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

    def levers(self, within: float) -> Floats:
        return self._levers[: math.ceil((self.start + within) / _STEP)]

    def _within(self, within: float) -> tuple[float, float]:
        found: tuple[float, float] = _peak_and_area(
            self._levers, self._first, min(self._end.angle, self.start + within)
        )
        return found


@dataclass(frozen=True)
class QuickLook:
    upright: Position
    sides: list[Glimpse]


def quick_look(sketch: Sketch, openings: Openings, within: float = WHOLE) -> QuickLook | None:
    """None for anything out of the ordinary: a loll, a heavy list, a flat curve, or a heel that was not solved.

    It looks at least `within` degrees past her rest, if the whole outline goes so far.
    """
    if sketch.row[STATUS] != SOLVED or (upright := sketch.upright).slope < LEAST_SLOPE:
        return None
    balanced = sketch.balanced
    outline = sketch.towards(STARBOARD if balanced or upright.gz < 0 else PORT)
    if not outline.solved:
        return None
    if (position := sketch.resting_upright() if balanced else _rest(sketch.floating, outline)) is None:
        return None
    heel = abs(position.heel)
    outline.extend(heel + within)
    outlines = [outline]
    if heel < NEARLY_UPRIGHT + NO_LIST and not sketch.one_way:
        outlines.append(sketch.towards(-outline.side, within))
    if not (outline.solved and outlines[-1].solved):
        return None
    return QuickLook(upright, [Glimpse(openings, own, position) for own in outlines])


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
