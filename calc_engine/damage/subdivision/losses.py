"""Where the index is lost. Each damage's loss is put down to the flooded set that has its least s."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from calc_engine.damage.subdivision.plan import Plan
from calc_engine.damage.subdivision.survival import Survival
from calc_engine.rules.damage.solas import WEIGHTS

NOTHING = 1e-9


@dataclass(frozen=True)
class Loss:
    """`lost` is what one flooded set takes off A. Its zones, side and draught are those at which it takes most."""

    set: int
    lost: float
    draught: int
    side: str
    first_zone: int
    last_zone: int


def losses(
    plan: Plan, draughts: Sequence[float], survivals: Sequence[Sequence[Survival]], side_weights: Sequence[float]
) -> tuple[list[Loss], dict[str, float]]:
    """By set and by cause, the greatest first. Either adds up to 1 − A."""
    shares: dict[int, dict[tuple[int, str, int, int], float]] = defaultdict(lambda: defaultdict(float))
    causes: dict[str, float] = defaultdict(float)
    for at, (draught, found) in enumerate(zip(draughts, survivals, strict=True)):
        s = [survival.s for survival in found]
        for weight, (side, cases) in zip(side_weights, plan.sides.items(), strict=True):
            for case in cases:
                for share, height in zip(case.shares(draught), case.heights, strict=True):
                    worst = min(height.sets, key=s.__getitem__)
                    if (lost := weight * WEIGHTS[at] * case.p * share * (1 - s[worst])) > NOTHING:
                        shares[worst][at, side, case.first_zone, case.last_zone] += lost
                        causes[found[worst].cause] += lost
    by_set = [Loss(place, sum(own.values()), *max(own, key=own.__getitem__)) for place, own in shares.items()]
    return sorted(by_set, key=lambda loss: -loss.lost), dict(sorted(causes.items(), key=lambda cause: -cause[1]))
