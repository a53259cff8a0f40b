"""Compiled values, areas and crossings of a curve that is a cubic between solved positions.

A table of knots has a row for each position: its angle in degrees, then GZ, trim (radians) and the waterplane's
offset, each followed by its slope a degree. A search returns NaN when it finds nothing.
"""

import math

from calc_engine.geometry.compiling import njit
from calc_engine.geometry.kernel import HEEL, MOMENT, MOMENT_SLOPE, SOLVED, STATUS
from calc_engine.geometry.mesh import Floats, Integers

ANGLE, LEVER, TRIM, OFFSET = 0, 1, 3, 5
# A search looks this closely before it closes in. A dip that fits between two looks is about 0.1 mm deep.
GRAIN, IMMERSION_GRAIN = 0.1, 0.5
HALVINGS = 32

compiled = njit(cache=True, nogil=True, error_model="numpy", _nrt=False)


@compiled
def _panel(knots: Floats, angle: float, panel: int) -> int:
    """The panel that holds `angle`, walking from `panel`."""
    while panel > 0 and angle < knots[panel, ANGLE]:
        panel -= 1
    while panel < len(knots) - 2 and angle >= knots[panel + 1, ANGLE]:
        panel += 1
    return panel


@compiled
def _cubic(knots: Floats, column: int, panel: int) -> tuple[float, float, float, float]:
    """Coefficients from the constant up, in degrees past the panel's start."""
    width = knots[panel + 1, ANGLE] - knots[panel, ANGLE]
    value, slope = knots[panel, column], knots[panel, column + 1]
    chord = (knots[panel + 1, column] - value) / width
    bend = (slope + knots[panel + 1, column + 1] - 2 * chord) / width
    return value, slope, (chord - slope) / width - bend, bend / width


@compiled
def _value(knots: Floats, column: int, panel: int, angle: float) -> float:
    a, b, c, d = _cubic(knots, column, panel)
    t = angle - knots[panel, ANGLE]
    return a + t * (b + t * (c + t * d))


@compiled
def interpolate(knots: Floats, angles: Floats, out: Floats) -> None:
    """Fill two rows with the lever and its slope."""
    panel = 0
    for i in range(len(angles)):
        panel = _panel(knots, angles[i], panel)
        a, b, c, d = _cubic(knots, LEVER, panel)
        t = angles[i] - knots[panel, ANGLE]
        out[0, i], out[1, i] = a + t * (b + t * (c + t * d)), b + t * (2 * c + 3 * t * d)


@compiled
def levers(rows: Floats, inertia: float, table: Floats, displacement: float, out: Floats) -> None:
    """Fill two rows with GZ and its slope a radian, for the solver's rows less a loss of moment.

    Of that, `inertia` acts with the sine of the heel, and the rest is read from a `table` of knots, if it has any.
    """
    panel = len(table) // 2
    for i in range(len(rows)):
        heel = rows[i, HEEL]
        moment, slope = inertia * math.sin(heel), inertia * math.cos(heel)
        if len(table):
            panel = _panel(table, math.degrees(heel), panel)
            a, b, c, d = _cubic(table, LEVER, panel)
            t = math.degrees(heel) - table[panel, ANGLE]
            moment, slope = moment + a + t * (b + t * (c + t * d)), slope + math.degrees(b + t * (2 * c + 3 * t * d))
        out[0, i] = (rows[i, MOMENT] - moment) / displacement
        out[1, i] = (rows[i, MOMENT_SLOPE] - slope) / displacement


@compiled
def halve(
    rows: Floats, gz: Floats, slopes: Floats, panels: Integers, tolerance: float, narrowest: float, halves: Integers
) -> int:
    """List both halves of each panel whose cubic misses its middle, and return their number.

    A panel is a pair of the solver's rows. The middles are the last of `rows`, in the same order.
    """
    count = 0
    for i in range(len(panels)):
        inner, middle, outer = panels[i, 0], len(rows) - len(panels) + i, panels[i, 1]
        width = rows[outer, HEEL] - rows[inner, HEEL]
        lever = (gz[inner] + gz[outer]) / 2 + width * (slopes[inner] - slopes[outer]) / 8
        rise = 1.5 * (gz[outer] - gz[inner]) - width * (slopes[inner] + slopes[outer]) / 4
        error = abs(gz[middle] - lever) + abs(slopes[middle] * width - rise) / 8
        if error > tolerance and abs(width) > narrowest and rows[middle, STATUS] == SOLVED:
            halves[count, 0], halves[count, 1], halves[count + 1, 0], halves[count + 1, 1] = (
                inner,
                middle,
                middle,
                outer,
            )
            count += 2
    return count


@compiled
def area(knots: Floats, start: float, stop: float) -> float:
    """In metre-degrees; two Gauss points integrate a cubic exactly."""
    total = 0.0
    for panel in range(len(knots) - 1):
        low, high = max(start, knots[panel, ANGLE]), min(stop, knots[panel + 1, ANGLE])
        if high > low:
            middle, half = (low + high) / 2, (high - low) / 2
            for side in (-1.0, 1.0):
                total += half * _value(knots, LEVER, panel, middle + side * half / math.sqrt(3.0))
    return total


@compiled
def maximum(knots: Floats, start: float, stop: float) -> tuple[float, float]:
    best, greatest = start, -math.inf
    for panel in range(_panel(knots, start, 0), _panel(knots, stop, 0) + 1):
        low, high = max(start, knots[panel, ANGLE]), min(stop, knots[panel + 1, ANGLE])
        _, b, c, d = _cubic(knots, LEVER, panel)
        root = math.sqrt(max(c * c - 3 * b * d, 0.0))
        # Two forms of the same root of the slope; each loses its digits where the other keeps them.
        peak = knots[panel, ANGLE] + (b / (root - c) if c < 0 else -(root + c) / (3 * d))
        for angle in (low, peak, high):
            lever = _value(knots, LEVER, panel, angle)
            if low <= angle <= high and lever > greatest:
                best, greatest = angle, lever
    return best, greatest


@compiled
def _lowest(knots: Floats, panel: int, angle: float, side: float, points: Floats) -> tuple[float, int]:
    heel, trim = math.radians(side * angle), _value(knots, TRIM, panel, angle)
    x, y, z = math.sin(trim), math.sin(heel) * math.cos(trim), math.cos(heel) * math.cos(trim)
    least, which = math.inf, 0
    for i in range(len(points)):
        height = x * points[i, 0] + y * points[i, 1] + z * points[i, 2]
        if height < least:
            least, which = height, i
    return least - _value(knots, OFFSET, panel, angle), which


@compiled
def first(knots: Floats, start: float, stop: float, sign: float, lever: float, points: Floats) -> tuple[float, int]:
    """The first angle at which sign · (GZ − lever) is not positive.

    With `points` it is instead the first at which one of them is under water, heeling to the side `sign`, and which.
    """
    grain = IMMERSION_GRAIN if len(points) else GRAIN
    dry, wet, angle, which, panel, halvings = math.nan, math.nan, start, 0, 0, 0
    while halvings < HALVINGS:
        panel = _panel(knots, angle, panel)
        if len(points):
            excess, point = _lowest(knots, panel, angle, sign, points)
        else:
            excess, point = sign * (_value(knots, LEVER, panel, angle) - lever), 0
        if excess > 0:
            dry = angle
        else:
            wet, which = angle, point
        if math.isnan(dry) or (math.isnan(wet) and angle >= stop):
            break
        if math.isnan(wet):
            angle = min((math.floor(angle / grain + 1e-6) + 1) * grain, stop)
        else:
            angle, halvings = (dry + wet) / 2, halvings + 1
    return wet, which
