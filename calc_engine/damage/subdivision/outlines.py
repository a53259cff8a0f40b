"""A stage of flooding whose few solved heels serve the quick look, the test for a lost ship and the estimate alike."""

import math
from functools import cached_property

import numpy as np

from calc_engine.geometry.kernel import SOLVED, STATUS
from calc_engine.geometry.mesh import Floats
from calc_engine.statics.curve import PORT, STARBOARD
from calc_engine.statics.floating import NO_ROWS, Floating, Position
from calc_engine.statics.quick_look import ANGLES, TOLERANCE, Outline, Sketch
from calc_engine.statics.residual import NEARLY_UPRIGHT

# With less upright lever than this she may be heeled either way, and an outline this near zero tells nothing.
NO_LEVER = 0.005
FIRST_HEEL = 5.0
CLEAR_HEIGHT = 0.2
_DOUBTFUL = np.where(ANGLES[1:] < FIRST_HEEL, 0.0, -2 * NO_LEVER)


def _rises_steadily(start: Position, stop: Position) -> bool:
    """Whether GZ ends up rising, and has changed between the two as their slopes say, so that it hides no dip."""
    chord = (stop.gz - start.gz) / math.radians(stop.heel - start.heel)
    least, most = sorted((start.slope, stop.slope))
    return bool(stop.slope > 0 and (least <= chord <= most if least <= 0 else chord >= max(0.98 * least, most / 3)))


class Outlined(Sketch):
    def __init__(self, floating: Floating, symmetrical: bool = False, like: "Outlined | None" = None) -> None:
        super().__init__(floating, symmetrical, like)
        self._steps: dict[float, Floats] = {}
        self._like_steps = like._steps if like else {}

    @cached_property
    def outlines(self) -> list[Outline]:
        """Towards her list, or to both sides if she has next to none."""
        return [self.towards(side) for side in self._sides(abs(self.upright.gz) < NO_LEVER)]

    def clearly_rights(self, span: float, lever: float, points: Floats) -> bool:
        """Whether she rests short of twice `span`, then has that range and `lever`, and keeps the points well dry.

        It takes two or three heels a side, and settles most intermediate stages.
        """
        either_way = abs(self.upright.gz) < 2 * math.radians(NEARLY_UPRIGHT) * self.upright.slope
        sides = self._sides(either_way or self.upright.slope <= 0)
        return all(self._rights_from(side, span, lever, points) for side in sides)

    def _rights_from(self, side: int, span: float, lever: float, points: Floats) -> bool:
        row, last = self.row, self.upright
        if last.waterplane.lowest(points)[0] < CLEAR_HEIGHT:
            return False
        for step in (1, 2, 3):
            heel, before = math.radians(side * step * span), row
            row = self.floating.solve(np.array([heel]), before, TOLERANCE, self._like_steps.get(heel, NO_ROWS))[0]
            self._steps[heel] = np.array([before, row])
            if row[STATUS] != SOLVED:
                return False
            position = self.floating.position(row)
            if position.waterplane.lowest(points)[0] < CLEAR_HEIGHT or not _rises_steadily(last, position):
                return False
            if step > 1 and side * last.gz > 2 * NO_LEVER and side * position.gz > lever:
                return True
            last = position
        return False

    def _sides(self, both: bool) -> tuple[int, ...]:
        if self.one_way:
            return (STARBOARD,)
        towards = STARBOARD if self.upright.gz < 0 else PORT
        return (towards, -towards) if both else (towards,)

    def no_rest_before(self) -> float:
        """An angle up to which she clearly has no righting lever; 0 if there is any doubt."""
        if self.upright.slope > 0 and abs(self.upright.gz) < NO_LEVER:
            return 0.0
        outline = self.towards(self._sides(both=False)[0])
        if not outline.solved:
            return 0.0
        doubtful = outline.levers[1:] > _DOUBTFUL
        first = doubtful.argmax()
        return float(ANGLES[first if doubtful[first] else -1])
