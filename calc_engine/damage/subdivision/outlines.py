"""A stage of flooding whose few solved heels serve the quick look, the test for a lost ship and the estimate alike."""

import math
from collections.abc import Iterator

import numpy as np

from calc_engine.geometry.kernel import HEEL, OFFSET, PIVOTS, SOLVED, STATUS, TRIM, lowest
from calc_engine.geometry.mesh import Floats
from calc_engine.geometry.plane import Plane
from calc_engine.statics.cubics import compiled
from calc_engine.statics.curve import PORT, STARBOARD
from calc_engine.statics.floating import NO_ROWS, Floating
from calc_engine.statics.quick_look import ANGLES, GRAZING, LEAST_SLOPE, TOLERANCE, WHOLE, Outline, Sketch
from calc_engine.statics.residual import NEARLY_UPRIGHT

# With less upright lever than this she may be heeled either way, and an outline this near zero tells nothing.
NO_LEVER = 0.005
FIRST_HEEL = 5.0
CLEAR_HEIGHT = 0.2
_DOUBTFUL = np.where(ANGLES[1:] < FIRST_HEEL, 0.0, -2 * NO_LEVER)
_PAST_UPRIGHT = int(np.searchsorted(ANGLES, NEARLY_UPRIGHT, "right"))


def _rises_steadily(chord: float, slope: float, next_slope: float) -> bool:
    """Whether GZ ends up rising, and has changed between two heels as their slopes say, so that it hides no dip."""
    least, most = (slope, next_slope) if slope < next_slope else (next_slope, slope)
    return next_slope > 0 and (least <= chord <= most if least <= 0 else chord >= max(0.98 * least, most / 3))


@compiled
def _rests_by(levers: Floats) -> float:
    """An angle by which she has surely come to rest, with GZ rising briskly wherever it is near zero; or else inf."""
    for at in range(len(levers) - 1):
        if levers[at] > NO_LEVER:
            return float(ANGLES[at])
        if levers[at] > -2 * NO_LEVER and levers[at + 1] - levers[at] < 2 * LEAST_SLOPE * math.radians(ANGLES[1]):
            break
    return math.inf


@compiled
def _peak_if_dry(levers: Floats, unprotected: Floats, kept_dry: Floats, rest: float, stop: float) -> float:
    """The greatest GZ from `rest` to `stop`. It is 0 if GZ vanishes or a point nears the water while it counts."""
    peak = 0.0
    for at in range(math.ceil(stop / ANGLES[1]) + 1):
        if unprotected[at] < GRAZING or (kept_dry[at] < CLEAR_HEIGHT if ANGLES[at] <= rest else levers[at] < NO_LEVER):
            return 0.0
        peak = max(peak, levers[at])
    return peak


class Outlined(Sketch):
    """It gives no figure, and tells only what is clear by centimetres, so it is solved roughly and as far as needed.

    Her flooding has gone `further` times as far from the `intact` waterplane as in the stage that she is `like`.
    """

    upright_tolerance, first_reach = TOLERANCE, 25.0

    def __init__(
        self,
        floating: Floating,
        symmetrical: bool = False,
        like: "Outlined | None" = None,
        intact: Plane | None = None,
        further: float = 1.0,
    ) -> None:
        self._intact, self._further = intact, further
        super().__init__(floating, symmetrical, like)
        self._steps: dict[int, Floats] = {}
        self._like_steps = like._steps if like else {}

    def _start_from(self, row: Floats) -> Floats:
        """She sinks and trims nearly in step with the water that has come in."""
        start = self.floating.start_from(row).copy()
        if self._intact:
            offset, trim = self._intact.offset, math.radians(self._intact.trim_angle)
            start[TRIM] = trim = trim + self._further * (row.item(TRIM) - trim)
            offset += self._further * (row.item(OFFSET) - offset)
            start[PIVOTS + 2] = (offset - math.sin(trim) * row.item(PIVOTS)) / math.cos(trim)
        return start

    def outlines(self, reach: float = 0.0) -> list[Outline]:
        """Towards her list, or to both sides if she has next to none."""
        return [self.towards(side, reach) for side in self._sides(abs(self.upright.gz) < NO_LEVER)]

    def clearly_rights(self, span: float, lever: float, points: Floats) -> bool:
        """Whether she rests short of twice `span`, then has that range and `lever`, and keeps the points well dry.

        It takes two or three heels a side, and settles most intermediate stages.
        """
        either_way = abs(self.upright.gz) < 2 * math.radians(NEARLY_UPRIGHT) * self.upright.slope
        sides = self._sides(either_way or self.upright.slope <= 0)
        dry = self.upright.waterplane.lowest(points)[0] >= CLEAR_HEIGHT
        return dry and all(self._rights_from(side, math.radians(span), lever, points) for side in sides)

    def clearly_survives(self, heel: float, extent: float, lever: float, points: tuple[Floats, Floats]) -> bool:
        """Whether she rests a degree short of `heel`, and then has that range and `lever`, wherever her rest may be.

        `points` are the unprotected ones, and those that must be dry at rest.
        """

        def clear(outline: Outline) -> bool:
            if (rest := _rests_by(outline.levers)) > heel - 1:
                return False
            outline.extend(stop := rest + extent)
            sure = outline.solved and outline.sure_to >= stop
            return sure and _peak_if_dry(outline.levers, *map(outline.lowest, points), rest, stop) >= lever

        if self.upright.slope < LEAST_SLOPE or not clear(listed := self.towards(self._sides(both=False)[0])):
            return False
        return self.one_way or listed.levers[_PAST_UPRIGHT] < -NO_LEVER or clear(self.towards(-listed.side))

    def _rights_from(self, side: int, span: float, lever: float, points: Floats) -> bool:
        last, last_slope = side * self.upright.gz, self.upright.slope
        for step, (row, gz, slope) in enumerate(self._heeled(side, span), 1):
            if row[STATUS] != SOLVED or lowest(points, row[HEEL], row[TRIM])[0] - row[OFFSET] < CLEAR_HEIGHT:
                return False
            if not _rises_steadily((side * gz - last) / span, last_slope, slope):
                return False
            if step > 1 and last > 2 * NO_LEVER and side * gz > lever:
                return True
            last, last_slope = side * gz, slope
        return False

    def _heeled(self, side: int, span: float) -> Iterator[tuple[list[float], float, float]]:
        """The row, GZ and slope at one, two and three times `span`. The last is solved only if it is asked for."""
        heels, like = np.array([side * span, 2 * side * span]), self._like_steps.get(side, NO_ROWS)
        rows = self.floating.solve(heels, self.row, TOLERANCE, like)
        self._steps[side] = np.concatenate([self.row[None], rows])
        yield from self._with_levers(rows)
        yield from self._with_levers(self.floating.solve(np.array([3 * side * span]), rows[-1], TOLERANCE))

    def _with_levers(self, rows: Floats) -> Iterator[tuple[list[float], float, float]]:
        gz, slopes = self.floating.levers(rows)
        return zip(rows.tolist(), gz.tolist(), slopes.tolist(), strict=True)

    def _sides(self, both: bool) -> tuple[int, ...]:
        if self.one_way:
            return (STARBOARD,)
        towards = STARBOARD if self.upright.gz < 0 else PORT
        return (towards, -towards) if both else (towards,)

    def no_rest_before(self) -> float:
        """An angle up to which she clearly has no righting lever; 0 if there is any doubt."""
        if self.upright.slope > 0 and abs(self.upright.gz) < NO_LEVER:
            return 0.0
        for reach in (0.0, WHOLE):
            outline = self.towards(self._sides(both=False)[0], reach)
            if not outline.solved:
                return 0.0
            doubtful = outline.levers[1:] > _DOUBTFUL[: len(outline.levers) - 1]
            if doubtful[first := doubtful.argmax()]:
                return float(ANGLES[first])
        return WHOLE


def exercise_outlines() -> None:
    """Call each compiled function once."""
    _peak_if_dry(ANGLES, ANGLES, ANGLES, _rests_by(ANGLES), 1.0)
