"""The compiled core: the part of a solid below a plane, and the floating position that follows from it.

Cut and solver share this file because Numba's cache notices changes only in the file of the function it holds.
Angles are in radians. `up`, `along` and `across` are the earth's vertical and its horizontal axes forward and to
port, in ship's axes. A plane is the points with up · point = offset.
"""

import math
from typing import NamedTuple

import numpy as np

from calc_engine.geometry.compiling import njit
from calc_engine.geometry.lanes import WIDTH, Lanes, bits, fused, load, same, total, where
from calc_engine.geometry.mesh import Floats, Integers
from calc_engine.geometry.tree import CENTRE, HALF, SUMS, Tree

Vector = tuple[float, float, float]
Axes = tuple[Vector, Vector, Vector]
Vectors = tuple[Lanes, Lanes, Lanes]
# Volume and its three moments; the section's area, first moments (along, across) and second moments
# (along², across², product).
Cut = tuple[float, float, float, float, float, float, float, float, float, float]

# Columns of a solver row. Slopes are against heel. STIFFNESS and COUPLING say how the trimming and righting moments
# change with trim. From PIVOTS on come the centroids of the waterplane and of each liquid's surface, and last
# the volume in each tank of the piping.
STATUS, HEEL, TRIM, OFFSET, MOMENT, TRIM_SLOPE, OFFSET_SLOPE, MOMENT_SLOPE, STIFFNESS, COUPLING, PIVOTS = range(11)
SOLVED, PLUNGES, NOT_CONVERGED = 0.0, 1.0, 2.0

STEEPEST_TRIM = math.radians(80)
LONGEST_TRIM_STEP = math.radians(5)
LONGEST_LINEAR_STEP = math.radians(0.02)
# The share of a volume that may be left to a thin layer, over the angle that may be left of the trim. On a ship the
# two are then about as thick.
LAYER = 10.0
# The first steps correct trim and levels together, from cuts whose volume is wrong by up to this share.
BOLD_STEPS, ROUGH = 4, 0.1

OVERBOARD = -1
# In metres. A sill is taken this much lower, so that a tank that is full to it still has a surface.
BRIM = 1e-7
SAME_LEVEL = 1e-9
NOWHERE = (0.0, 0.0, 0.0)


class Piping(NamedTuple):
    """Tanks that liquid can leave. `factors` are their net shares of the bodies.

    A line of `links` is two tanks, or a tank and OVERBOARD, and the point over which liquid passes (NaN for none).
    """

    bodies: Integers
    factors: Floats
    densities: Floats
    links: Floats


compiled = njit(cache=True, nogil=True, error_model="numpy", _nrt=True)
# For what allocates nothing, and so need not count references to its arrays.
lean = njit(cache=True, nogil=True, error_model="numpy", _nrt=False)
# For what only compiled code calls. It becomes part of its caller, and is cached with it.
inner = njit(error_model="numpy", _nrt=False, forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True)


@compiled
def earth_axes(heel: float, trim: float) -> Axes:
    sin_heel, cos_heel, sin_trim, cos_trim = math.sin(heel), math.cos(heel), math.sin(trim), math.cos(trim)
    return (
        (sin_trim, sin_heel * cos_trim, cos_heel * cos_trim),
        (cos_trim, -sin_heel * sin_trim, -cos_heel * sin_trim),
        (0.0, cos_heel, -sin_heel),
    )


@compiled
def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@compiled
def plus(a: Vector, factor: float, b: Vector) -> Vector:
    return a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]


@lean
def lowest(points: Floats, heel: float, trim: float) -> tuple[float, int]:
    """The least height of the points along `up`, and the first that has it; inf for no points."""
    up, least, which = earth_axes(heel, trim)[0], math.inf, 0
    for i in range(len(points)):
        height = dot(up, (points[i, 0], points[i, 1], points[i, 2]))
        if height < least:
            least, which = height, i
    return least, which


@inner
def _each(a: Vector) -> Vectors:
    return same(a[0]), same(a[1]), same(a[2])


@inner
def _vectors(table: Floats, block: int, line: int) -> Vectors:
    return load(table, block, line), load(table, block, line + 1), load(table, block, line + 2)


@inner
def _dots(a: Vectors, b: Vectors, start: Lanes) -> Lanes:
    return fused(a[2], b[2], fused(a[1], b[1], fused(a[0], b[0], start)))


@inner
def _on_earth(points: Vectors, axes: Axes, offset: float) -> Vectors:
    """Along, across and above the plane."""
    up, along, across = _each(axes[0]), _each(axes[1]), _each(axes[2])
    u = fused(along[2], points[2], fused(along[1], points[1], along[0] * points[0]))
    return u, fused(across[2], points[2], across[1] * points[1]), _dots(up, points, same(-offset))


@inner
def _where(flags: Lanes, a: Vectors, b: Vectors) -> Vectors:
    return where(flags, a[0], b[0]), where(flags, a[1], b[1]), where(flags, a[2], b[2])


@inner
def _sort_boxes(
    tree: Tree, root: int, up: Vector, offset: float, waiting: Integers, crossed: Integers
) -> tuple[int, float, Vector]:
    """List the leaves that the plane may cross. Returns their number, and the sums of the boxes wholly below it.

    Nodes wait in a queue, and every link is written whether it counts or not, so that no branch is left to guess.
    """
    nodes, links, _ = tree
    zero, depth, ups = same(0.0), same(-offset), _each(up)
    reach, back = _each((abs(up[0]), abs(up[1]), abs(up[2]))), _each(plus(NOWHERE, -offset, up))
    volume, x, y, z = zero, zero, zero, zero
    waiting[0], done, found, count = 0, 0, 1, 0
    while done < found:
        node = root + waiting[np.uint64(done)]
        done += 1
        height = _dots(ups, _vectors(nodes, node, CENTRE), depth)
        radius = _dots(reach, _vectors(nodes, node, HALF), zero)
        below = height + radius < zero
        volume = volume + where(below, _dots(back, _vectors(nodes, node, SUMS + 1), load(nodes, node, SUMS)), zero)
        x = x + where(below, _dots(back, _vectors(nodes, node, SUMS + 7), load(nodes, node, SUMS + 4)), zero)
        y = y + where(below, _dots(back, _vectors(nodes, node, SUMS + 10), load(nodes, node, SUMS + 5)), zero)
        z = z + where(below, _dots(back, _vectors(nodes, node, SUMS + 13), load(nodes, node, SUMS + 6)), zero)
        open_boxes = bits(height < radius) & ~bits(below)
        for box in range(WIDTH):
            link, is_open = links[np.uint64(node), box], (open_boxes >> box) & 1
            waiting[np.uint64(found)], crossed[np.uint64(count)] = link, ~link
            found, count = found + (is_open & (link > 0)), count + (is_open & (link < 0))
    return count, total(volume), (total(x), total(y), total(z))


@compiled
def cut(tree: Tree, root: int, base: int, axes: Axes, offset: float) -> Cut:
    """Sum signed tetrahedra from a point on the plane, so that the cap adds nothing and is never built.

    `root` and `base` are the solid's first node and first leaf. A vertex on the plane counts as above it.
    """
    lists, leaves = np.empty((2, tree.links[root, WIDTH - 1] + 2), np.int64), tree.leaves
    up, along, across = axes
    count, boxed, boxed_moment = _sort_boxes(tree, root, up, offset, lists[0], lists[1])
    zero, one, minus = same(0.0), same(1.0), same(-1.0)
    volume = moment_u = moment_v = moment_h = area = first_u = first_v = second_u = second_v = product = zero
    for i in range(count):
        leaf = base + lists[1, i]
        a = _on_earth(_vectors(leaves, leaf, 0), axes, offset)
        b = _on_earth(_vectors(leaves, leaf, 3), axes, offset)
        c = _on_earth(_vectors(leaves, leaf, 6), axes, offset)
        # Turn each triangle so that its first corner is alone on its side of the plane, if any is.
        not_c, not_b = (a[2] < zero) ^ (b[2] < zero), (a[2] < zero) ^ (c[2] < zero)
        ua, va, ha = _where(not_c, _where(not_b, a, b), c)
        ub, vb, hb = _where(not_c, _where(not_b, b, c), a)
        uc, vc, hc = _where(not_c, _where(not_b, c, a), b)
        crosses, mostly_below = (ha < zero) ^ (hb < zero), hb < zero
        share = where(crosses, ha / ((ha - hb) * (ha - hc)), zero)
        share_b, share_c = share * (ha - hc), share * (ha - hb)
        u0, v0 = fused(share_c, uc - ua, ua), fused(share_c, vc - va, va)
        u1, v1 = fused(share_b, ub - ua, ua), fused(share_b, vb - va, va)
        twice, u, v = where(mostly_below, minus, one) * (u0 * v1 - u1 * v0), u0 + u1, v0 + v1
        area, first_u, first_v = area + twice, fused(twice, u, first_u), fused(twice, v, first_v)
        second_u = fused(twice, fused(u0, u, u1 * u1), second_u)
        second_v = fused(twice, fused(v0, v, v1 * v1), second_v)
        product = fused(twice, fused(u, v, fused(u0, v0, u1 * v1)), product)
        # Below the plane is the tip at that corner, or the whole triangle less the tip.
        whole = _dots((ha, hb, hc), (ub * vc - uc * vb, uc * va - ua * vc, ua * vb - ub * va), zero)
        tip, whole = zero - twice * ha, where(mostly_below, whole, zero)
        both = whole + tip
        volume = volume + both
        moment_u = _dots((both, whole, tip), (ua, ub + uc, u), moment_u)
        moment_v = _dots((both, whole, tip), (va, vb + vc, v), moment_v)
        moment_h = fused(both, ha, fused(whole, hb + hc, moment_h))
    held = boxed + total(volume)
    moment = plus(plus(boxed_moment, total(moment_u), along), total(moment_v), across)
    x, y, z = plus(moment, total(moment_h) + offset * (held + 3 * total(volume)), up)
    return (
        held / 6,
        x / 24,
        y / 24,
        z / 24,
        total(area) / 2,
        total(first_u) / 6,
        total(first_v) / 6,
        total(second_u) / 12,
        total(second_v) / 12,
        total(product) / 24,
    )


@lean
def level(
    tree: Tree, bodies: Integers, factors: Floats, axes: Axes, target: float, offset: float, tolerance: float
) -> tuple[Vector, Vector, Vector, float]:
    """Find the plane below which the bodies, weighted by `factors`, hold `target`. Starts from `offset`.

    Returns the moment of that volume, the centroid of the section, its central second moments, and the least
    tolerance that the last cut met. Newton's method is kept inside a bracket, since the section vanishes at either
    end and jumps at a flat deck.
    """
    up, along, across = axes
    low, high, capacity = math.inf, -math.inf, 0.0
    for k in range(len(bodies)):
        box = tree.nodes[bodies[k, 0], :, 0]
        middle = dot(up, (box[CENTRE], box[CENTRE + 1], box[CENTRE + 2]))
        radius = dot((abs(up[0]), abs(up[1]), abs(up[2])), (box[HALF], box[HALF + 1], box[HALF + 2]))
        low, high = min(low, middle - radius), max(high, middle + radius)
        capacity += factors[k] * box[SUMS] / 6
    room = min(target, capacity - target)
    narrowest, last_step = 1e-13 * (abs(low) + abs(high)), high - low
    if not low < offset < high:
        offset = low + (high - low) * target / capacity
    while True:
        volume = area = first_u = first_v = second_u = second_v = product = 0.0
        moment = (0.0, 0.0, 0.0)
        for k in range(len(bodies)):
            part, factor = cut(tree, bodies[k, 0], bodies[k, 1], axes, offset), factors[k]
            volume += factor * part[0]
            moment = plus(moment, factor, (part[1], part[2], part[3]))
            area += factor * part[4]
            first_u += factor * part[5]
            first_v += factor * part[6]
            second_u += factor * part[7]
            second_v += factor * part[8]
            product += factor * part[9]
        missing = target - volume
        met = abs(missing) / abs(room) if abs(missing) > 1e-13 * capacity and high - low > narrowest else 0.0
        if not met > tolerance:
            break
        low, high = (offset, high) if missing > 0 else (low, offset)
        step = missing / area if area > 0 else math.inf
        if not (low < offset + step < high and abs(step) < 0.75 * abs(last_step)):
            step = (low + high) / 2 - offset
        offset, last_step = offset + step, step
    if area * (high - low) <= abs(missing) or area <= 1e-12 * capacity ** (2 / 3):
        return moment, plus((0.0, 0.0, 0.0), offset, up), (0.0, 0.0, 0.0), met
    # The last thin layer is added without another cut.
    u, v = first_u / area, first_v / area
    pivot = plus(plus(plus((0.0, 0.0, 0.0), offset + missing / area, up), u, along), v, across)
    inertia = (second_u - first_u * u, second_v - first_v * v, product - first_u * v)
    return plus(moment, missing, pivot), pivot, inertia, met


@compiled
def _find_pools(links: Floats, joined: Floats, pools: Floats) -> None:
    """Give each tank the number of one of those with which it shares a surface."""
    for tank in range(len(pools)):
        pools[tank] = tank
    for link in range(len(links)):
        if joined[link]:
            kept, merged = pools[int(links[link, 0])], pools[int(links[link, 1])]
            for tank in range(len(pools)):
                if pools[tank] == merged:
                    pools[tank] = kept


@compiled
def _pool_level(
    tree: Tree, piping: Piping, axes: Axes, pools: Floats, first: float, second: float, volumes: Floats
) -> float:
    """The level at which the liquid of two pools, or of one that is named twice, would stand in them together."""
    bodies, factors = np.empty_like(piping.bodies), np.empty_like(piping.factors)
    count, volume, capacity = 0, 0.0, 0.0
    for tank in range(len(pools)):
        if pools[tank] == first or pools[tank] == second:
            bodies[count, 0], bodies[count, 1] = piping.bodies[tank, 0], piping.bodies[tank, 1]
            factors[count] = piping.factors[tank]
            capacity += factors[count] * tree.nodes[bodies[count, 0], SUMS, 0] / 6
            count, volume = count + 1, volume + volumes[tank]
    pivot = level(tree, bodies[:count], factors[:count], axes, min(volume, capacity), math.inf, 1e-10)[1]
    return dot(axes[0], pivot) + (BRIM if volume > capacity * (1 - 1e-12) else 0.0)


@compiled
def _fill(
    tree: Tree, piping: Piping, axes: Axes, pools: Floats, pool: float, height: float, levels: Floats, volumes: Floats
) -> float:
    """Bring a pool to a level. Returns the volume that it gives up."""
    surplus = 0.0
    for tank in range(len(pools)):
        if pools[tank] == pool:
            held = piping.factors[tank] * cut(tree, piping.bodies[tank, 0], piping.bodies[tank, 1], axes, height)[0]
            surplus += volumes[tank] - held
            levels[tank], volumes[tank] = height, held
    return surplus


@compiled
def _run_off(tree: Tree, piping: Piping, axes: Axes, sills: Floats, volumes: Floats) -> tuple[Floats, Floats]:
    """Let liquid pass over the lowest sill that it covers, until none is covered but by one surface.

    Changes `volumes`, and returns each tank's pool and level.
    """
    links, joined = piping.links, np.zeros(len(sills))
    pools, levels = np.zeros(len(volumes)), np.zeros(len(volumes))
    for link in range(len(links)):
        joined[link] = 1.0 if sills[link] == -math.inf else 0.0
    _find_pools(links, joined, pools)
    for tank in range(len(pools)):
        if pools[tank] == tank:
            own = pools[tank]
            _fill(
                tree,
                piping,
                axes,
                pools,
                own,
                _pool_level(tree, piping, axes, pools, own, own, volumes),
                levels,
                volumes,
            )
    for _ in range(10 * len(links) * len(pools)):
        chosen = giver = taker = -1
        for link in range(len(links)):
            a, b = int(links[link, 0]), int(links[link, 1])
            if b != OVERBOARD and levels[b] > levels[a]:
                a, b = b, a
            runs = (b == OVERBOARD or pools[a] != pools[b]) and levels[a] > sills[link] + SAME_LEVEL
            if runs and (chosen < 0 or sills[link] < sills[chosen]):
                chosen, giver, taker = link, a, b
        if chosen < 0:
            break
        # As the giving pool falls, it parts at the highest sill within it.
        giving, highest = pools[giver], chosen
        for link in range(len(links)):
            if joined[link] and pools[int(links[link, 0])] == giving and sills[link] > sills[highest]:
                highest = link
        if taker == OVERBOARD:
            _fill(tree, piping, axes, pools, giving, sills[highest], levels, volumes)
            joined[highest] = 0.0
        else:
            taking = pools[taker]
            height = _pool_level(tree, piping, axes, pools, giving, taking, volumes)
            surplus = _fill(tree, piping, axes, pools, giving, max(height, sills[highest]), levels, volumes)
            if height >= sills[highest]:
                joined[chosen] = 1.0
            else:
                joined[highest] = 0.0
                volumes[taker] += surplus
                height = _pool_level(tree, piping, axes, pools, taking, taking, volumes)
            _fill(tree, piping, axes, pools, taking, height, levels, volumes)
        _find_pools(links, joined, pools)
    return pools, levels


@compiled
def spread(tree: Tree, piping: Piping, axes: Axes, volumes: Floats) -> tuple[Vector, Vector, float, Vector]:
    """Let the liquids of the piping run, which changes `volumes`.

    Returns their moment of mass; the second moments of their surfaces (along², across², and how heel trims her); how
    trim heels her; and the mass that goes overboard as `up` changes. A surface that stands at a sill turns about that
    point, and what it loses goes to the surface beyond, or overboard.
    """
    up, along, across = axes
    links, count = piping.links, len(volumes)
    sills = np.empty(len(links))
    for link in range(len(links)):
        sill = dot(up, (links[link, 2], links[link, 3], links[link, 4]))
        sills[link] = -math.inf if math.isnan(sill) else sill - BRIM
    pools, levels = _run_off(tree, piping, axes, sills, volumes)
    moment, sections = NOWHERE, np.zeros((count, 6))
    for tank in range(count):
        part = cut(tree, piping.bodies[tank, 0], piping.bodies[tank, 1], axes, levels[tank])
        density = piping.factors[tank] * piping.densities[tank]
        moment = plus(moment, density, (part[1], part[2], part[3]))
        if part[4] > 1e-12 * abs(part[0]) ** (2 / 3):
            for column in range(6):
                sections[int(pools[tank]), column] += density * part[4 + column]
    # For each pool, the link at whose sill it stands, and the pool beyond.
    outlets, beyond = np.full(count, -1), np.full(count, OVERBOARD)
    for link in range(len(links)):
        a, b = int(links[link, 0]), int(links[link, 1])
        if b != OVERBOARD and levels[b] > levels[a]:
            a, b = b, a
        if abs(levels[a] - sills[link]) <= SAME_LEVEL and (b == OVERBOARD or levels[b] < levels[a]):
            outlets[int(pools[a])], beyond[int(pools[a])] = link, OVERBOARD if b == OVERBOARD else int(pools[b])
    inertia, coupling, spilling = NOWHERE, 0.0, NOWHERE
    for pool in range(count):
        area = sections[pool, 0]
        if area <= 0:
            continue
        u, v = sections[pool, 1] / area, sections[pool, 2] / area
        product = sections[pool, 5] - area * u * v
        inertia = plus(inertia, 1.0, (sections[pool, 3] - area * u * u, sections[pool, 4] - area * v * v, product))
        coupling += product
        if outlets[pool] < 0:
            continue
        point = (links[outlets[pool], 2], links[outlets[pool], 3], links[outlets[pool], 4])
        rate_u, rate_v, last = area * (u - dot(along, point)), area * (v - dot(across, point)), beyond[pool]
        while last != OVERBOARD and outlets[last] >= 0:
            last = beyond[last]
        if last == OVERBOARD:
            spilling = plus(plus(spilling, rate_u, along), rate_v, across)
        elif sections[last, 0] > 0:
            u, v = u - sections[last, 1] / sections[last, 0], v - sections[last, 2] / sections[last, 0]
        else:
            continue
        inertia, coupling = plus(inertia, 1.0, (u * rate_u, v * rate_v, u * rate_v)), coupling + v * rate_u
    return moment, inertia, coupling, spilling


@lean
def _finish(
    row: Floats, axes: Axes, step: float, heeling: float, slope_at_fixed_trim: float, tipping: float, rising: Vector
) -> None:
    """Take the last small step in trim without another cut, and fill in the row.

    `tipping` is how the trimming moment changes with heel, and `rising` how she rises as `up` changes, by spilling.
    """
    _, along, across = axes
    pivot = (row[PIVOTS], row[PIVOTS + 1], row[PIVOTS + 2])
    trim, stiffness, coupling = row[TRIM], row[STIFFNESS], row[COUPLING]
    slope = -(math.cos(trim) * tipping + math.sin(trim) * heeling) / stiffness if stiffness > 0 else 0.0
    row[TRIM], row[TRIM_SLOPE] = trim + step, slope
    row[OFFSET] = dot(earth_axes(row[HEEL], trim + step)[0], pivot) - step * dot(along, rising)
    pivot = plus(pivot, -1.0, rising)
    row[OFFSET_SLOPE] = math.cos(trim) * dot(across, pivot) + slope * dot(along, pivot)
    row[MOMENT], row[MOMENT_SLOPE] = coupling * step - heeling, slope_at_fixed_trim + coupling * slope


@compiled
def settle(
    tree: Tree,
    bodies: Integers,
    factors: Floats,
    fluids: Floats,
    piping: Piping | None,
    weight: Vector,
    row: Floats,
    tolerance: float,
) -> None:
    """Solve sinkage, liquid levels and trim at the row's heel, starting from the row's trim, pivots and volumes.

    `fluids` has a line for the sea and one for each liquid: first body, end of its bodies, volume, and density
    (negative for a liquid, which weighs where the sea buoys). `weight` is the moment of the fixed masses. The sea's
    volume leaves out what the `piping` holds. Without piping, Numba compiles none of the code for it.
    """
    heel, trim, stored = row[HEEL], row[TRIM], PIVOTS + 3 * len(fluids)
    low, high = -math.pi / 2, math.pi / 2
    row[STATUS], bold = NOT_CONVERGED, BOLD_STEPS
    for _ in range(120 + BOLD_STEPS):
        allowed, worst = ROUGH if bold else LAYER * tolerance, 0.0
        axes = earth_axes(heel, trim)
        up, along, across = axes
        moment, inertia = plus((0.0, 0.0, 0.0), -1.0, weight), NOWHERE
        piped, skew, spilling, rising = 0.0, 0.0, NOWHERE, NOWHERE
        if piping is not None:
            volumes = row[stored:].copy()
            held, surface, coupling, spilling = spread(tree, piping, axes, volumes)
            moment, inertia, skew = plus(moment, -1.0, held), plus(inertia, -1.0, surface), surface[2] - coupling
            for tank in range(len(volumes)):
                piped += volumes[tank] * piping.densities[tank] / fluids[0, 3]
        for k in range(len(fluids)):
            first, last, at = int(fluids[k, 0]), int(fluids[k, 1]), PIVOTS + 3 * k
            guess = dot(up, (row[at], row[at + 1], row[at + 2]))
            target = fluids[k, 2] + (0.0 if k else piped)
            own, shares = bodies[first:last], factors[first:last]
            held, pivot, surface, met = level(tree, own, shares, axes, target, guess, allowed)
            worst = max(worst, met)
            # Once the sea is right this step may be the last, so the liquids must be right too.
            allowed = LAYER * tolerance if worst <= LAYER * tolerance else allowed
            row[at], row[at + 1], row[at + 2] = pivot
            moment, inertia = plus(moment, fluids[k, 3], held), plus(inertia, fluids[k, 3], surface)
        if piping is not None:
            # What goes overboard is taken off her buoyancy at the centre of the waterplane.
            centre, area = (row[PIVOTS], row[PIVOTS + 1], row[PIVOTS + 2]), 0.0
            u, v, rate_u, rate_v = dot(along, centre), dot(across, centre), dot(along, spilling), dot(across, spilling)
            inertia, skew = plus(inertia, 1.0, (u * rate_u, v * rate_v, u * rate_v)), skew + v * rate_u - u * rate_v
            for k in range(int(fluids[0, 1]) if rate_u or rate_v else 0):
                area += factors[k] * cut(tree, bodies[k, 0], bodies[k, 1], axes, dot(up, centre))[4]
            rising = plus(NOWHERE, 1 / (area * fluids[0, 3]) if area > 0 else 0.0, spilling)
        trimming, heeling, vertical = dot(along, moment), dot(across, moment), dot(up, moment)
        stiffness = inertia[0] + vertical
        step = trimming / stiffness if stiffness > 0 else math.copysign(math.inf, trimming)
        if worst <= LAYER * tolerance and (abs(step) <= tolerance or high - low < 1e-11):
            if abs(trim) > STEEPEST_TRIM:
                row[STATUS] = PLUNGES
                return
            row[STATUS], row[TRIM], row[STIFFNESS], row[COUPLING] = SOLVED, trim, stiffness, inertia[2] + skew
            slope = math.cos(trim) * (inertia[1] + vertical)
            _finish(row, axes, step if abs(step) <= tolerance else 0.0, heeling, slope, inertia[2], rising)
            if piping is not None:
                for tank in range(len(volumes)):
                    row[stored + tank] = volumes[tank]
            return
        if bold:
            # A rough cut can give the moment the wrong sign, so it sets no bracket and takes no long step.
            trim, bold = (trim + step, bold - 1) if abs(step) < LONGEST_TRIM_STEP else (trim, 0)
            continue
        # Always moving the way the moment turns her finds the nearest trim that is stable.
        low, high = (trim, high) if step > 0 else (low, trim)
        if low > STEEPEST_TRIM or high < -STEEPEST_TRIM:
            row[STATUS] = PLUNGES
            return
        trim += max(-LONGEST_TRIM_STEP, min(LONGEST_TRIM_STEP, step))
        if not low < trim < high:
            trim = (low + high) / 2


@inner
def _pivot(row: Floats, at: int) -> Vector:
    return row[at], row[at + 1], row[at + 2]


@inner
def _lead(row: Floats, before: Floats, heel: float, fluids: int) -> None:
    """Bend a row's start for `heel` as trim and surfaces have been bending since the row `before`."""
    ahead = heel - row[HEEL]
    share = ahead / (row[HEEL] - before[HEEL])
    if not abs(share) < 2.5:
        return
    up = earth_axes(heel, row[TRIM] + row[TRIM_SLOPE] * ahead)[0]
    turn = plus(up, -1.0, earth_axes(row[HEEL], row[TRIM])[0])
    bend = (row[TRIM_SLOPE] - before[TRIM_SLOPE]) * share * ahead / 2
    row[TRIM] += bend if abs(bend) < LONGEST_TRIM_STEP / 10 else 0.0
    for at in range(PIVOTS, PIVOTS + 3 * fluids, 3):
        rise = share / 2 * dot(plus(_pivot(row, at), -1.0, _pivot(before, at)), turn)
        row[at], row[at + 1], row[at + 2] = plus(_pivot(row, at), rise, up)


@inner
def _follow(row: Floats, before: Floats, after: Floats, fluids: int) -> None:
    """Bend a row's start as trim and surfaces bent between two rows of a similar system."""
    bend = after[TRIM] - before[TRIM] - before[TRIM_SLOPE] * (after[HEEL] - before[HEEL])
    row[TRIM] += bend if abs(bend) < LONGEST_TRIM_STEP / 10 else 0.0
    for column in range(PIVOTS, PIVOTS + 3 * fluids):
        row[column] += after[column] - before[column]


@lean
def sweep(
    tree: Tree,
    bodies: Integers,
    factors: Floats,
    fluids: Floats,
    piping: Piping | None,
    weight: Vector,
    heels: Floats,
    rows: Floats,
    chained: bool,
    like: Floats,
    tolerance: float,
) -> None:
    """Solve each heel from the position already in its row or, if `chained`, from the row before.

    `like` may hold the rows of a similar system, at the first start and then at the same heels. They only aim the cuts.
    """
    for i in range(len(heels)):
        row = rows[i]
        if chained and i:
            for column in range(len(row)):
                row[column] = rows[i - 1, column]
        if row[STATUS] == SOLVED and i + 1 < len(like) and like[i + 1, STATUS] == SOLVED:
            _follow(row, like[i], like[i + 1], len(fluids) if like.shape[1] == len(row) else 1)
        elif row[STATUS] == SOLVED and chained and i > 1:
            _lead(row, rows[i - 2], heels[i], len(fluids))
        guess = row[TRIM_SLOPE] * (heels[i] - row[HEEL])
        row[HEEL] = heels[i]
        if row[STATUS] == SOLVED:
            row[TRIM] += max(-LONGEST_TRIM_STEP, min(LONGEST_TRIM_STEP, guess))
            settle(tree, bodies, factors, fluids, piping, weight, row, tolerance)


@lean
def halfway(rows: Floats, panels: Integers, fluids: int, starts: Floats, heels: Floats) -> None:
    """Fill in a start and its heel midway between each pair of solved rows, from cubics through their planes."""
    for i in range(len(panels)):
        first, last, row = rows[panels[i, 0]], rows[panels[i, 1]], starts[i]
        for column in range(len(row)):
            row[column] = (first[column] + last[column]) / 2
        row[TRIM] += (last[HEEL] - first[HEEL]) * (first[TRIM_SLOPE] - last[TRIM_SLOPE]) / 8
        heels[i], up = row[HEEL], earth_axes(row[HEEL], row[TRIM])[0]
        turn = plus(earth_axes(last[HEEL], last[TRIM])[0], -1.0, earth_axes(first[HEEL], first[TRIM])[0])
        for at in range(PIVOTS, PIVOTS + 3 * fluids, 3):
            rise = dot(plus(_pivot(last, at), -1.0, _pivot(first, at)), turn) / 8
            row[at], row[at + 1], row[at + 2] = plus(_pivot(row, at), rise, up)


@lean
def reweigh(
    tree: Tree,
    bodies: Integers,
    factors: Floats,
    fluids: Floats,
    piping: None,
    weight: Vector,
    solved_for: Vector,
    rows: Floats,
    tolerance: float,
) -> None:
    """Carry rows over to another centre of gravity. Where the trim hardly changes, that takes no cut."""
    change = plus(weight, -1.0, solved_for)
    for i in range(len(rows)):
        row = rows[i]
        axes = earth_axes(row[HEEL], row[TRIM])
        row[STIFFNESS] -= dot(axes[0], change)
        step = -dot(axes[1], change) / row[STIFFNESS]
        if row[STIFFNESS] > 0 and abs(step) < LONGEST_LINEAR_STEP:
            slope = row[MOMENT_SLOPE] - row[COUPLING] * row[TRIM_SLOPE] - math.cos(row[TRIM]) * dot(axes[0], change)
            _finish(row, axes, step, -row[MOMENT] - dot(axes[2], change), slope, row[COUPLING], NOWHERE)
        else:
            settle(tree, bodies, factors, fluids, piping, weight, row, tolerance)


@lean
def transfer(tree: Tree, bodies: Integers, factors: Floats, volume: float, heels: Floats, out: Floats) -> None:
    """A liquid's loss of righting moment over its density, and the slope of that, at each heel on an even keel."""
    upright, pivot, _, _ = level(tree, bodies, factors, earth_axes(0.0, 0.0), volume, math.inf, 1e-9)
    for i in range(len(heels)):
        axes = earth_axes(heels[i], 0.0)
        moment, pivot, inertia, _ = level(tree, bodies, factors, axes, volume, dot(axes[0], pivot), 1e-6)
        shift = plus(moment, -1.0, upright)
        out[0, i], out[1, i] = -dot(axes[2], shift), inertia[1] + dot(axes[0], shift)
