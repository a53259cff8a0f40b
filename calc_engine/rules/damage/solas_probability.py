"""SOLAS II-1 regulations 7-1 and 7-2.6: how likely a damage is to have a given length, penetration and height."""

import math
from dataclasses import dataclass

GREATEST_LENGTH, KNUCKLE, BELOW_KNUCKLE = 10 / 33, 5 / 33, 11 / 12
LONGEST_DAMAGE, LONGEST_SCALED = 60.0, 260.0
# No damage reaches higher than this above the waterline.
HIGHEST_DAMAGE = 12.5


def _density_at_zero(knuckle: float, greatest: float) -> float:
    return 2 * (BELOW_KNUCKLE / knuckle - (1 - BELOW_KNUCKLE) / (greatest - knuckle))


_B0 = _density_at_zero(KNUCKLE, GREATEST_LENGTH)


def _knuckle(greatest: float) -> float:
    root = math.sqrt(1 + (1 - 2 * BELOW_KNUCKLE) * _B0 * greatest + (_B0 * greatest) ** 2 / 4)
    return greatest / 2 + (1 - root) / _B0


@dataclass(frozen=True)
class DamageDistribution:
    """For one ship, in the regulation's symbols. Places are metres from the aft terminal."""

    length: float
    breadth: float
    jm: float
    jk: float
    b11: float
    b12: float
    b21: float
    b22: float

    @classmethod
    def of(cls, length: float, breadth: float) -> "DamageDistribution":
        scaled = min(length, LONGEST_SCALED)
        greatest = min(GREATEST_LENGTH, LONGEST_DAMAGE / scaled)
        jm, jk = greatest * scaled / length, _knuckle(greatest) * scaled / length
        b11 = 4 * (1 - BELOW_KNUCKLE) / ((jm - jk) * jk) - 2 * BELOW_KNUCKLE / jk**2
        b12 = _B0 if length <= LONGEST_SCALED else _density_at_zero(jk, jm)
        b21 = -2 * (1 - BELOW_KNUCKLE) / (jm - jk) ** 2
        return cls(length, breadth, jm, jk, b11, b12, b21, -b21 * jm)

    def p(self, aft: float, forward: float) -> float:
        """That the damage lies wholly between two places."""
        j = (forward - aft) / self.length
        return (self._inside(j), (self._inside(j) + j) / 2, 1.0)[self._terminals(aft, forward)]

    def r(self, aft: float, forward: float, b: float) -> float:
        """That such a damage goes no deeper than `b`."""
        return self.p_r(aft, forward, b) / self.p(aft, forward)

    def p_r(self, aft: float, forward: float, b: float) -> float:
        """The product, which needs no division and is 0 for no length."""
        if forward <= aft:
            return 0.0
        j, jb = (forward - aft) / self.length, min(b, self.breadth / 2) / (15 * self.breadth)
        c = 12 * jb * (4 - 45 * jb)
        g1, g2 = self.b11 * jb**2 / 2 + self.b12 * jb, self._shorter_than(min(j, jb), j)
        g = (g2, (g2 + g1 * j) / 2, g1)[self._terminals(aft, forward)]
        return c * self.p(aft, forward) + (1 - c) * g

    def of_zones(self, limits: list[float], first: int, last: int, b: float) -> float:
        """That it opens zones `first` to `last` and no others, and goes no deeper than `b`.

        All four terms take the same `b`. With each zone's own barrier in its place, the result could be negative.
        """
        aft, after_first, before_last, forward = limits[first], limits[first + 1], limits[last], limits[last + 1]
        whole = self.p_r(aft, forward, b) + self.p_r(after_first, before_last, b)
        return whole - self.p_r(aft, before_last, b) - self.p_r(after_first, forward, b)

    def _terminals(self, aft: float, forward: float) -> int:
        return int(aft <= 0) + int(forward >= self.length)

    def _shorter_than(self, longest: float, j: float) -> float:
        return -self.b11 * longest**3 / 3 + (self.b11 * j - self.b12) * longest**2 / 2 + self.b12 * j * longest

    def _inside(self, j: float) -> float:
        if j <= self.jk:
            return self._shorter_than(j, j)
        jn, jk, b21, b22 = min(j, self.jm), self.jk, self.b21, self.b22
        longer = -b21 * (jn**3 - jk**3) / 3 + (b21 * j - b22) * (jn**2 - jk**2) / 2 + b22 * j * (jn - jk)
        return self._shorter_than(jk, j) + longer


def v(height: float, draught: float) -> float:
    """That a damage reaches no higher than `height` above the baseline."""
    above = height - draught
    return min(max(0.8 * above / 7.8 if above <= 7.8 else 0.8 + 0.2 * (above - 7.8) / 4.7, 0.0), 1.0)
