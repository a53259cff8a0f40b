"""Find the edge of the freeboard deck on a hull. Where it is in doubt, the lower edge is taken."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby, pairwise

import numpy as np

from calc_engine.geometry.kernel import Vector
from calc_engine.geometry.mesh import Floats
from calc_engine.geometry.solid import Solid
from calc_engine.ship.kept import always_kept
from calc_engine.wording import first_few

STATIONS, MOST_STEPS = 61, 40
# A hull that stands this much higher than the depth amidships includes a superstructure there: in metres or, for a
# very small hull, as a share of the depth.
SUPERSTRUCTURE, SUPERSTRUCTURE_SHARE = 0.3, 0.15
# Shares of the depth. What faces upwards above the first is a deck. The second stands in for the summer draught.
ANY_DECK, LOW_DECK = 0.7, 0.4
# Shares of the widest section's width at that draught, of all her hulls together. A lower top is a deck where the hull
# under it is as wide as the first or, at the bow, the second. Under the third it is plainly a skeg or a fitting.
DECK_WIDTH, DECK_WIDTH_AT_BOW, SKEG_WIDTH = 0.4, 0.75, 0.15
# The share of the length in which a bulb is looked for.
BOW = 0.15
# A share of the depth, within which faces belong to one top.
CAMBER = 0.1
# Columns or struts have less than this share of the plan of the pontoons under them, and of the deck over them.
WAIST = 0.6
# A share of the breadth. A deck this near the side has only a bulwark outboard of it.
NEAR_SIDE = 0.05
# The tangent of the heel at which points are compared, to tell which goes under first.
MODERATE_HEEL = 0.5
# A deck that narrows towards one end is followed while it slopes no more than this.
STEEPEST_SHEER = 0.25
# A share of the depth. An edge further under the moulded depth than this is put to the designer.
WELL_BELOW = 0.05
# A share of the breadth. An entered point further than this from the side is in doubt.
OFF_SIDE = 0.1
# A share of the breadth, to which the proposal follows the edge.
PROPOSAL_TOLERANCE = 5e-4

Lines = tuple[Floats, Floats]
_MIRROR = (1, -1, 1)


@dataclass(frozen=True)
class LowStretch:
    """A part of the edge, or a top, that lies well below the moulded depth. `z` is its lowest height."""

    aft: float
    forward: float
    z: float


@dataclass(frozen=True)
class _Form:
    """What a low top is measured against. `width` is her greatest at the `waterline`, and `bow` an x."""

    depth: float
    breadth: float
    waterline: float
    width: float
    bow: float
    on_pontoons: bool


def found_lines(hull: Solid, depth: float, summer_draught: float | None = None) -> Lines:
    """Where the side meets the deck, to port and to starboard, from aft to forward."""
    return _survey(hull, depth, summer_draught)[0]


@lru_cache(maxsize=6)
def _survey(hull: Solid, depth: float, summer_draught: float | None) -> tuple[Lines, list[LowStretch]]:
    """The edge, and the tops that are left out of it though they may be decks."""
    sides, left_out = _surveyed(hull, depth, summer_draught)
    port, starboard = (np.array(side, dtype=float).reshape(-1, 3) for side in sides)
    return (port, starboard), left_out


@always_kept
def _surveyed(hull: Solid, depth: float, summer_draught: float | None) -> tuple[list[list[Vector]], list[LowStretch]]:
    waterline = min(summer_draught or LOW_DECK * depth, ANY_DECK * depth) - 1e-6 * depth
    stations = _stations(hull, waterline)
    sections = [hull.segments((1, 0, 0), x) for x in stations]
    form, breadth = _form(hull, sections, depth, waterline), hull.size[1]
    dry, tops = ([_tops(section, lowest) for section in sections] for lowest in (waterline, -np.inf))
    decks, unsure = zip(*(_decks(*each, form) for each in zip(sections, tops, strict=True)), strict=True)
    amidships = np.abs(stations - hull.bounds[:, 0].mean()) <= 0.1001 * hull.size[0]

    def line(side: int) -> Floats:
        edges = [_at_side(found, side, breadth, section) for found, section in zip(decks, sections, strict=True)]
        # Twice, as a sponson under water would hide the deck above it.
        for kind in (dry, tops):
            edges = _followed(edges, [_at_side(found, side, breadth) for found in kind])
        if _has_superstructure([edge for edge, middle in zip(edges, amidships, strict=True) if middle], depth):
            edges = [_at_depth(edge, section, side, depth) for edge, section in zip(edges, sections, strict=True)]
        if not any(map(len, edges)):
            # The hull is not where its depth says, which has a warning. Without an edge, its limits would all be met.
            edges = [_at_side(_tops(section, hull.bounds[:, 2].mean()), side, breadth) for section in sections]
        return np.vstack(edges)

    lines = line(1), line(-1)
    return [list(map(tuple, line.tolist())) for line in lines], _left_out(unsure, np.vstack(lines), form)


def entered_lines(points: Sequence[Sequence[float]]) -> Lines:
    return np.array(points, dtype=float), np.multiply(points, _MIRROR, dtype=float)


def _stations(hull: Solid, lowest: float) -> Floats:
    """Evenly spaced, on both sides of each step, and through any short well that would fall between them."""
    (aft, forward), length = hull.bounds[:, 0], hull.size[0]
    margin, triangles = 1e-6 * length, hull.mesh.triangles
    even, steps = np.linspace(aft, forward, STATIONS), _steps(triangles, margin)
    stations = np.concatenate([even, _wells(triangles[triangles[:, :, 2].min(axis=1) > lowest], even)])
    # A cut through a step itself could show either side of it.
    clear = np.abs(stations[:, None] - steps).min(axis=1, initial=length) > margin
    stations = np.concatenate([stations[clear], steps - margin, steps + margin])
    return np.unique(stations.clip(aft + margin, forward - margin))


def _steps(triangles: Floats, margin: float) -> Floats:
    """The x of faces across the ship. Those nearest the side come first, so that fittings cannot crowd them out."""
    across = triangles[np.ptp(triangles[:, :, 0], axis=1) < margin / 4]
    places = across[np.argsort(-np.abs(across[:, :, 1]).max(axis=1), kind="stable"), 0, 0]
    _, first = np.unique((places / (100 * margin)).round(), return_index=True)
    steps: Floats = places[np.sort(first)[:MOST_STEPS]]
    return steps


def _wells(triangles: Floats, stations: Floats) -> Floats:
    """Between each two stations, the x of the first face to go under of those that face upwards and touch neither."""
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    gaps = np.searchsorted(stations, triangles[:, :, 0])
    missed = (normals[:, 2] > np.hypot(normals[:, 0], normals[:, 1])) & (np.ptp(gaps, axis=1) == 0)
    triangles, gaps = triangles[missed], gaps[missed, 0]
    order = np.argsort((triangles[:, :, 2] - MODERATE_HEEL * np.abs(triangles[:, :, 1])).min(axis=1))
    _, first = np.unique(gaps[order], return_index=True)
    wells: Floats = triangles[order[first], :, 0].mean(axis=1)
    return wells


def _tops(section: Floats, lowest: float) -> Floats:
    """The segments that face upwards, above a height."""
    run = section[:, 1] - section[:, 0]
    tops: Floats = section[(-run[:, 1] > np.abs(run[:, 2])) & (section[:, :, 2].min(axis=1) > lowest)]
    return tops


def _form(hull: Solid, sections: list[Floats], depth: float, waterline: float) -> _Form:
    def plan(height: float) -> float:
        start, end = hull.segments((0, 0, 1), height).transpose(1, 0, 2)
        return abs(float(np.cross(start, end)[:, 2].sum())) / 2

    below = max(plan(share * waterline) for share in (0.1, 0.3, 0.5, 0.7))
    on_pontoons = plan(waterline) < WAIST * min(below, plan((1 - WELL_BELOW) * depth))
    width = max(_width(section, waterline) for section in sections) or hull.size[1]
    return _Form(depth, hull.size[1], waterline, width, hull.bounds[1, 0] - BOW * hull.size[0], on_pontoons)


def _decks(section: Floats, tops: Floats, form: _Form) -> tuple[Floats, Floats]:
    """Those that are decks, and those that may be. The rest are the tops of bulbs, skegs and sponsons, or floors."""
    heights, reach = tops[:, :, 2].min(axis=1), np.abs(tops[:, :, 1]).max(axis=1)
    kept = heights > ANY_DECK * form.depth
    unsure, side = np.zeros_like(kept), reach[heights > (1 - WELL_BELOW) * form.depth].max(initial=0)
    for height in np.unique(heights[~kept]):
        level, whole = heights == height, np.abs(heights - height) <= CAMBER * form.depth
        # The width is that under the deck, which nothing on it can change.
        under, bare = _width(section, height - 1e-6 * form.depth), np.ptp(tops[whole, :, 1], axis=1).sum()
        at_bow = tops[0, 0, 0] > form.bow
        wide = under >= (DECK_WIDTH_AT_BOW if at_bow else DECK_WIDTH) * form.width
        if height > form.waterline:
            kept[level] = wide or under >= DECK_WIDTH * form.breadth
        elif reach[whole].max() <= side + 1e-6 * form.breadth or under - bare >= (1 - SKEG_WIDTH) * form.width:
            # The floor of a hold or dock, whose wall is more than a bulwark, or a sponson on a full-width hull.
            continue
        else:
            kept[level] = wide and bare >= under / 2 and not form.on_pontoons
        unsure[level] = min(under, bare) >= (DECK_WIDTH if at_bow else SKEG_WIDTH) * form.width
    return tops[kept], tops[unsure & ~kept]


def _left_out(unsure: Sequence[Floats], edge: Floats, form: _Form) -> list[LowStretch]:
    """Of the tops that may be decks at each station, those to which the edge does not come down."""

    def missed(tops: Floats) -> bool:
        if not len(tops):
            return False
        here = edge[np.abs(edge[:, 0] - tops[0, 0, 0]) < 1e-9 * form.depth]
        return not (here[:, 2] <= tops[:, :, 2].min() + CAMBER * form.depth).any()

    runs = (np.vstack(list(run)).reshape(-1, 3) for left, run in groupby(unsure, missed) if left)
    return [_stretch(points) for points in runs]


def _width(section: Floats, height: float) -> float:
    """Of what is solid at a height, without the gap between two hulls."""
    points, rising = _crossings(section, height)
    return float(points[:, 1] @ rising)


def _crossings(section: Floats, height: float) -> tuple[Floats, Floats]:
    """Where the outline passes a height, and whether upwards (1) or downwards (-1)."""
    start, end = section[(section[:, 0, 2] < height) != (section[:, 1, 2] < height)].transpose(1, 0, 2)
    rise = end[:, 2] - start[:, 2]
    return start + (end - start) * ((height - start[:, 2]) / rise)[:, None], np.sign(rise)


def _at_side(points: Floats, side: int, breadth: float, section: Floats | None = None) -> Floats:
    """Of the points near that side, the first to go under; or no point.

    Given the `section`, a deck that is open to the side counts too, however far something above it overhangs.
    """
    points = points.reshape(-1, 3)
    if not len(points):
        return points
    out = side * points[:, 1]
    near = out >= out.max() - NEAR_SIDE * breadth
    if section is not None:
        for place in np.flatnonzero(~near & (points[:, 2] < points[near, 2].min())):
            walls = side * _crossings(section, points[place, 2] + 1e-6 * breadth)[0][:, 1]
            near[place] = out[place] >= walls.max(initial=-np.inf) - NEAR_SIDE * breadth
    first: Floats = points[near][[np.argmin(points[near, 2] - MODERATE_HEEL * out[near])]]
    return first


def open_stern(hull: Solid, depth: float) -> Floats:
    """The points of a low deck that runs out to the stern between higher sides, which the edge does not show."""
    tops = _tops(hull.segments((1, 0, 0), hull.bounds[0, 0] + 1e-4 * hull.size[0]), -np.inf)
    low = tops[tops[:, :, 2].max(axis=1) < (1 - WELL_BELOW) * depth]
    return low.reshape(-1, 3) if np.ptp(low[:, :, 1], axis=1).sum() >= DECK_WIDTH * hull.size[1] else np.empty((0, 3))


def _followed(edges: list[Floats], doubtful: list[Floats]) -> list[Floats]:
    """A top that is too narrow to count by itself does so where it carries on a deck."""
    places = list(pairwise(range(len(edges))))
    for last, index in [*places, *(pair[::-1] for pair in places[::-1])]:
        if len(edges[last]) and len(doubtful[index]):
            along, _, up = np.abs(doubtful[index][0] - edges[last][0])
            if up <= STEEPEST_SHEER * along and not (edges[index][:, 2] < doubtful[index][0, 2]).any():
                edges[index] = doubtful[index]
    return edges


def _has_superstructure(middle: list[Floats], depth: float) -> bool:
    """The mesh then does not show the freeboard deck. A well amidships does not show it either."""
    above = np.vstack(middle)[:, 2] - depth
    allowed = min(SUPERSTRUCTURE, SUPERSTRUCTURE_SHARE * depth)
    return not len(above) or bool(above.max() > allowed and np.abs(above).min() > allowed)


def _at_depth(edge: Floats, section: Floats, side: int, depth: float) -> Floats:
    """The side at the moulded depth. An edge that is lower stays, as beside a casing on a low deck."""
    points, _ = _crossings(section, depth)
    if not len(points):
        return edge
    level, lower = points[[np.argmax(side * points[:, 1])]], edge[edge[:, 2] < depth]
    return lower if (side * lower[:, 1] >= side * level[0, 1]).any() else np.vstack([lower, level])


def _stretch(points: Floats) -> LowStretch:
    x, _, z = points.round(2).T + 0.0
    return LowStretch(float(x.min()), float(x.max()), float(z.min()))


def low_stretches(lines: Lines, depth: float) -> list[LowStretch]:
    """Lowest first. One that is the same on both sides is given once."""
    found = []
    for line in lines:
        for low, run in groupby(line.tolist(), lambda point: point[2] < (1 - WELL_BELOW) * depth):
            found += [_stretch(np.array(list(run)))] if low else []
    return sorted(dict.fromkeys(found), key=lambda stretch: stretch.z)


def _places(stretches: list[LowStretch]) -> str:
    return first_few([f"z = {low.z:.2f} m from x = {low.aft:.1f} to {low.forward:.1f} m" for low in stretches], 3)


def found_edge_warnings(hull: Solid, depth: float, summer_draught: float | None) -> Iterator[str]:
    lines, left_out = _survey(hull, depth, summer_draught)
    if stretches := low_stretches(lines, depth):
        yield (
            f"The deck edge that is found from the hull lies up to {depth - stretches[0].z:.2f} m below the moulded "
            f"depth: at {_places(stretches)}. It is taken there, which is the safe side. Under Hull, Deck edge, "
            "adopt it if that is her freeboard deck, or enter the right edge if it is only a well or recess."
        )
    if left_out:
        yield (
            f"The deck edge that is found from the hull leaves out a low top at {_places(left_out)}, which is taken "
            "for a bulb, skeg, sponson or pontoon. Under Hull, Deck edge, adopt the edge if that is so. If it is a "
            "deck, enter the right edge: the one found is then too high."
        )


def astray(hull: Solid, point: Sequence[float], depth: float) -> str:
    """Where an entered point lies, if not at the hull's side. It may belong to either face of a step, or side."""
    (x, y, z), (aft, forward), (length, breadth, _) = point, hull.bounds[:, 0], hull.size
    if (beyond := max(aft - x, x - forward)) > 0.05 * length:
        return f"{beyond:.1f} m beyond the end of the hull"
    places = (x + length * np.array([-0.01, 0, 0.01])).clip(aft + 1e-6 * length, forward - 1e-6 * length)
    sections = [section for place in places if len(section := hull.segments((1, 0, 0), place))]
    if not sections:
        return ""
    outline = np.vstack(sections)
    if (above := z - outline[:, :, 2].max()) > WELL_BELOW * depth:
        return f"{above:.2f} m above the hull"
    if (outside := abs(y) - np.abs(outline[:, :, 1]).max()) > OFF_SIDE * breadth:
        return f"{outside:.2f} m outside the hull"
    # Under the camber, but within a section that is shallower than that.
    spans = [(section[:, :, 2].mean(), section[:, :, 2].max() - CAMBER * depth) for section in sections]
    cuts = [_crossings(section, min(z, max(span)))[0][:, 1] for section, span in zip(sections, spans, strict=True)]
    inside = min((min(cut.max(), -cut.min()) for cut in cuts if len(cut)), default=0.0) - abs(y)
    return f"{inside:.2f} m inboard of the side" if inside > OFF_SIDE * breadth else ""


def is_symmetrical(lines: Lines) -> bool:
    port, starboard = lines
    return port.shape == starboard.shape and np.allclose(port, starboard * _MIRROR, atol=0.005)


def proposal(lines: Lines) -> list[list[float]]:
    """The fewest points that can be entered in their place. Both sides are given if they differ."""
    port, starboard = lines
    if not len(port):
        return []
    tolerance = PROPOSAL_TOLERANCE * np.ptp(np.vstack(lines)[:, 1])
    sides = [port] if is_symmetrical(lines) else [port, starboard[::-1]]
    points: list[list[float]] = (np.vstack([_simplified(line, tolerance) for line in sides]).round(3) + 0.0).tolist()
    return points


def _simplified(line: Floats, tolerance: float) -> Floats:
    """By Douglas and Peucker's method, which Shapely has only in two dimensions."""
    if len(line) < 3:
        return line
    chord = line[-1] - line[0]
    off = np.linalg.norm(np.cross(line - line[0], chord), axis=1)
    if off[furthest := int(off.argmax())] <= tolerance * np.linalg.norm(chord):
        return line[[0, -1]]
    return np.vstack([_simplified(line[: furthest + 1], tolerance)[:-1], _simplified(line[furthest:], tolerance)])
