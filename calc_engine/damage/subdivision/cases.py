"""Every damage that the index counts, with its probability and the sets of spaces that it may flood."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import accumulate, groupby
from operator import or_

from calc_engine.damage.flooding import Connections
from calc_engine.damage.subdivision.zones import SAME_PLACE, Dimensions, ZoneContents
from calc_engine.errors import InputError
from calc_engine.rules.damage import solas
from calc_engine.rules.damage.solas_probability import DamageDistribution, v
from calc_engine.ship import Ship

MOST_SETS = 50_000
TOO_MANY = f"The zones give more than {MOST_SETS:,} sets of flooded spaces. Enter fewer zones, barriers or decks."
# Depths are measured to the millimetre.
SAME_DEPTH = 0.0015


@dataclass(frozen=True)
class FloodedSet:
    """Spaces that are open to the sea together. One that is not `final` is the stage before cross-flooding.

    A `symmetrical` one is its own mirror image in a symmetrical ship, so she need be heeled only one way.
    """

    spaces: tuple[str, ...]
    final: bool = True
    symmetrical: bool = False


@dataclass(frozen=True)
class Height:
    """Damage up to `deck`, or with None to the top. Its s is the least of `sets`, which are places in the list of
    flooded sets: first the full extent, then the lesser ones."""

    deck: float | None
    sets: list[int]


@dataclass(frozen=True)
class Case:
    """Damage to zones `first_zone` to `last_zone`, counted from 1, that ends between two penetrations b.

    `p` includes r. Once calculated, `s` is given for each draught and includes v.
    """

    first_zone: int
    last_zone: int
    b_from: float
    b_to: float
    p: float
    heights: list[Height]
    s: tuple[float, ...] = ()

    def shares(self, draught: float) -> list[float]:
        """For each of the heights, the probability that the damage ends there."""
        reached = [1.0 if height.deck is None else v(height.deck, draught) for height in self.heights]
        return [upper - lower for lower, upper in zip([0.0, *reached], reached, strict=False)]


class SetList:
    """Numbers each distinct set once. While cases are generated, a set of spaces is an integer with a bit for each."""

    def __init__(self, ship: Ship, equalising_time: float | None) -> None:
        self._names, self._connections = list(ship.spaces), Connections(ship.vessel)
        self._bits = {name: 1 << at for at, name in enumerate(self._names)}
        self._liquids = self.bits(name for name, space in ship.spaces.items() if solas.may_be_full(space.space))
        self._time = solas.LONGEST_EQUALISING if equalising_time is None else equalising_time
        self._places: dict[tuple[int, bool], int] = {}
        self._outcomes: dict[int, list[int]] = {}
        self.sets: list[FloodedSet] = []

    def bits(self, names: Iterable[str]) -> int:
        return reduce(or_, (self._bits[name] for name in names), 0)

    def outcomes(self, breached: int) -> list[int]:
        """What must be survived when these spaces are breached: with the tanks among them empty, and full."""
        if breached not in self._outcomes:
            found = [*self._flooding(breached), *self._flooding(breached & ~self._liquids)]
            self._outcomes[breached] = list(dict.fromkeys(found))
        return self._outcomes[breached]

    def keep(self, count: int) -> None:
        """Forget all but the first sets."""
        del self.sets[count:]
        self._places = {key: place for key, place in self._places.items() if place < count}
        self._outcomes.clear()

    def _flooding(self, breached: int) -> Iterator[int]:
        flooded, *others = map(self.bits, self._connections.outcomes(self._spaces(breached)))
        yield from (self._place(spaces, True) for spaces in (flooded, *others))
        if flooded != breached and self._time > solas.AT_ONCE:
            # Cross-flooding that takes too long cannot be relied on, so she must also survive without it.
            yield self._place(breached, self._time > solas.LONGEST_EQUALISING)

    def _spaces(self, bits: int) -> tuple[str, ...]:
        return tuple(self._names[at] for at, digit in enumerate(reversed(f"{bits:b}")) if digit == "1")

    def _place(self, bits: int, final: bool) -> int:
        if (bits, final) not in self._places:
            if len(self.sets) == MOST_SETS:
                raise InputError(TOO_MANY, "subdivision.zones")
            self._places[bits, final] = len(self.sets)
            self.sets.append(FloodedSet(self._spaces(bits), final))
        return self._places[bits, final]


def side_cases(
    zones: Sequence[ZoneContents], size: Dimensions, side: str, lightest: float, sets: SetList
) -> list[Case]:
    """Their p sums to 1. A damage over several zones meets the barriers and decks of all of them."""
    distribution = DamageDistribution.of(size.length, size.breadth)
    limits = [*(zone.layout.aft - size.aft_terminal for zone in zones), size.length]
    tiers = [_Tiers(zone, side, sets, size.breadth / 2) for zone in zones]
    cases = []
    for first in range(len(zones)):
        for last in range(first, len(zones)):
            if limits[last] - limits[first + 1] >= distribution.jm * size.length:
                break
            outer, before = 0.0, 0.0
            for b, heights in _penetrations(tiers[first : last + 1], lightest, sets):
                within = distribution.of_zones(limits, first, last, b)
                if within > before:
                    cases.append(Case(first + 1, last + 1, outer, b, within - before, heights))
                outer, before = b, max(within, before)
    return cases


class _Tiers:
    """What a damage opens in each tier of one zone, as far as each of its barriers."""

    def __init__(self, zone: ZoneContents, side: str, sets: SetList, deepest: float) -> None:
        self.barriers, self.decks = [*zone.layout.barriers_to(side), deepest], zone.layout.decks
        reaches = [*(b - SAME_DEPTH for b in self.barriers[:-1]), deepest - SAME_PLACE]
        self._opened = [
            [sets.bits(name for name, b in tier.items() if b < reach or not b) for tier in zone.depths[side]]
            for reach in reaches
        ]

    def opened(self, b: float, floors: Sequence[float]) -> list[int]:
        """By a damage that goes no deeper than `b`, just above each of `floors`."""
        tiers = self._opened[bisect_left(self.barriers, b)]
        return [tiers[bisect_right(self.decks, floor)] for floor in floors]


def _penetrations(zones: Sequence[_Tiers], lightest: float, sets: SetList) -> Iterator[tuple[float, list[Height]]]:
    """Each b up to which the damage opens the same spaces, and what it opens."""
    decks = sorted({deck for zone in zones for deck in zone.decks})
    floors = [float("-inf"), *decks]

    def opened(b: float) -> list[int]:
        return [reduce(or_, tier) for tier in zip(*(zone.opened(b, floors) for zone in zones), strict=True)]

    for tiers, same in groupby(sorted({b for zone in zones for b in zone.barriers}), opened):
        yield max(same), _heights(tiers, decks, lightest, sets)


def _heights(tiers: Sequence[int], decks: Sequence[float], lightest: float, sets: SetList) -> list[Height]:
    """A damage reaches down from each deck above the water, as far as any deck below it or to the bottom."""
    heights: list[Height] = []
    for top, deck in enumerate([*decks, None]):
        if deck is not None and (deck <= lightest or tiers[top] == tiers[top + 1]):
            continue
        extents = list(dict.fromkeys(accumulate(tiers[top::-1], or_)))[::-1]
        breached = [bits for bits in extents if bits] or [0]
        found = list(dict.fromkeys(place for bits in breached for place in sets.outcomes(bits)))
        if heights and heights[-1].sets == found:
            heights.pop()
        heights.append(Height(deck, found))
    return heights
