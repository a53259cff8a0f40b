"""The damage limit over a table of draughts and trims."""

from collections import Counter
from collections.abc import Sequence
from statistics import median_low

from calc_engine.limits.damage import NO_LESSONS, Lessons, Place, survey
from calc_engine.limits.search import Limit
from calc_engine.work import Work, each, piece

PLACES_A_PART = 4


def damage_limits(places: Sequence[Place]) -> Work[list[Limit]]:
    """The corners and the middle of the range are searched in full, and guide the search between them."""
    first = _corners_and_middle(places)
    surveys = yield from each([piece(survey, place) for place in first], "Limiting KG", until=0.5)
    lessons = _in_common([own for _, own in surveys] or [NO_LESSONS])
    rest = [place for place in places if place not in first]
    pieces = [piece(survey, place, lessons if _is_among(place, first) else NO_LESSONS) for place in rest]
    surveys += yield from each(pieces, "Limiting KG", per_part=PLACES_A_PART)
    found = dict(zip((*first, *rest), surveys, strict=True))
    return [found[place][0] for place in places]


def _in_common(lessons: Sequence[Lessons]) -> Lessons:
    clear = set.intersection(*(set(own.clear) for own in lessons))
    governed = {case for own in lessons for case in own.governed}
    return Lessons(tuple(sorted(clear)), tuple(sorted(governed)), min(own.gm for own in lessons))


def _corners_and_middle(places: Sequence[Place]) -> list[Place]:
    """Of the greatest table that they fill. The places of single conditions lie in none."""
    counts = Counter(place.trim for place in places if place.water_density is None)
    trims = sorted(trim for trim, count in counts.items() if count > 1)
    draughts = sorted(p.draught for p in places if trims and all(Place(p.draught, trim) in places for trim in trims))
    if not draughts:
        return []
    corners = [Place(draught, trim) for draught in (draughts[0], draughts[-1]) for trim in (trims[0], trims[-1])]
    return list(dict.fromkeys([*corners, Place(median_low(draughts), median_low(trims))]))


def _is_among(place: Place, others: Sequence[Place]) -> bool:
    if place.water_density is not None or not others:
        return False
    draughts, trims = [own.draught for own in others], [own.trim for own in others]
    return min(draughts) <= place.draught <= max(draughts) and min(trims) <= place.trim <= max(trims)
