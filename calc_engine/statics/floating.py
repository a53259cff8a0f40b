"""A floating system: buoyant bodies, fixed masses and liquids, solved for sinkage and trim at any heel."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from calc_engine.errors import NoEquilibriumError
from calc_engine.geometry import kernel
from calc_engine.geometry.kernel import HEEL, OFFSET, PIVOTS, SOLVED, STATUS, TRIM, Vector
from calc_engine.geometry.mesh import Floats, Integers
from calc_engine.geometry.plane import Plane
from calc_engine.geometry.solid import NUDGE, Forest, Solid
from calc_engine.statics.losses import Loss
from calc_engine.statics.network import HEEL_STEP, Network, Volumes, piping

# The step that remains is applied without another cut, so the error in a lever is about the square of these.
TOLERANCE, FINE_TOLERANCE = 2e-5, 1e-10
_NO_LOSS = Loss()
NO_ROWS = np.empty((0, PIVOTS))


class Liquid(NamedTuple):
    """A liquid that finds its own level. `volume` is moulded; `density` is reduced for any structure in it."""

    solid: Solid
    volume: float
    density: float


@dataclass(frozen=True)
class PipedLiquid:
    """A liquid that can run from one tank to another, or overboard. `volumes` are net, as on an even keel."""

    network: Network
    volumes: Volumes
    density: float

    @property
    def mass(self) -> float:
        return sum(self.volumes) * self.density

    @property
    def pitch_moment(self) -> float:
        """The free-surface moment fore and aft, on an even keel."""
        return self.density * float(self.network.surfaces(self.volumes, lengthwise=True).sum())


@dataclass(frozen=True)
class Position:
    """The ship held at one heel. `slope` is that of GZ a radian; `pivots` has x, y and z for a point on each liquid."""

    waterplane: Plane
    gz: float
    slope: float
    pivots: tuple[float, ...]

    @property
    def surfaces(self) -> tuple[Plane, ...]:
        """In the order of the liquids."""
        offsets = np.reshape(self.pivots, (-1, 3)) @ self.waterplane.up
        return tuple(replace(self.waterplane, offset=offset) for offset in offsets.tolist())

    @property
    def heel(self) -> float:
        return self.waterplane.heel


class Floating:
    """`buoyancy` pairs each solid with the share of it that buoys: 1 for the hull, minus the permeability for a
    flooded space. `mass` and `centre` are those of everything but the `liquids`. `loss` is a free-surface moment
    that is allowed for without moving a liquid. Levers refer to `reference_displacement`, by default her weight.
    That stays as it is when some of the `piped` liquids spill.
    """

    def __init__(
        self,
        forest: Forest,
        buoyancy: Sequence[tuple[Solid, float]],
        water_density: float,
        mass: float,
        centre: Vector,
        liquids: Sequence[Liquid] = (),
        loss: Loss | None = None,
        reference_displacement: float | None = None,
        piped: Sequence[PipedLiquid] = (),
    ) -> None:
        self.buoyancy, self.liquids, self.loss = tuple(buoyancy), tuple(liquids), loss or _NO_LOSS
        self.piped, self._fixed = tuple(piped), (forest, buoyancy, water_density, mass, centre)
        kept = mass + sum([liquid.volume * liquid.density for liquid in liquids])
        self.displacement = kept + sum([liquid.mass for liquid in piped])
        self.reference_displacement = reference_displacement or self.displacement
        self.greatest_buoyancy = water_density * sum([solid.volume * share for solid, share in buoyancy])
        if self.displacement >= self.greatest_buoyancy * (1 - 1e-9):
            most = max(self.greatest_buoyancy, 0.0)
            raise NoEquilibriumError(
                "sinks", f"She weighs {self.displacement:,.1f} t but can float only {most:,.1f} t."
            )
        solids = [solid for solid, _ in buoyancy] + [liquid.solid for liquid in liquids]
        forest = forest.including(solids + [solid for liquid in piped for solid in liquid.network.solids])
        fluids = [0, len(buoyancy), kept / water_density, water_density]
        for k, liquid in enumerate(liquids, len(buoyancy)):
            fluids += k, k + 1, liquid.volume, -liquid.density
        self._system = (
            forest.tree,
            np.array([at for solid in solids for at in forest.places[solid]], dtype=np.int64).reshape(-1, 2),
            np.array([share for _, share in buoyancy] + [1.0] * len(liquids), dtype=float),
            np.array(fluids, dtype=float).reshape(-1, 4),
            piping(forest, [(liquid.network, liquid.density) for liquid in piped]) if piped else None,
            (float(mass * centre[0]), float(mass * centre[1]), float(mass * centre[2])),
        )
        self._columns = PIVOTS + 3 * (1 + len(liquids))
        self._steps: dict[int, Floats] = {}
        self._released: Floating | None = None

    @property
    def breadth(self) -> float:
        return self.buoyancy[0][0].size[1]

    def longitudinal_gm(self) -> float:
        """Held on an even keel. The solver passes by a trim that is unstable, so its answer does not show this."""
        if self._released:
            return self._released.longitudinal_gm()
        if self.piped:
            surfaces = sum(liquid.pitch_moment for liquid in self.piped)
            return self._frozen(self.piped, 0.0, ()).longitudinal_gm() - surfaces / self.displacement
        (tree, bodies, factors, fluids), weight = self._system[:4], self._system[-1]
        pivots = [(math.nan,) * 3] * len(fluids)

        def stiffness(trim: float) -> float:
            axes = Plane(0.0, 0.0, trim).axes
            found: float = -kernel.dot(axes[0], weight)
            for at, (first, last, volume, density) in enumerate(fluids.tolist()):
                own, guess = slice(int(first), int(last)), kernel.dot(axes[0], pivots[at])
                held, pivots[at], surface, _ = kernel.level(tree, bodies[own], factors[own], axes, volume, guess, 1e-9)
                found += density * (kernel.dot(axes[0], held) + surface[0])
            return found

        return min(stiffness(NUDGE), stiffness(-NUDGE)) / self.displacement

    def solve(
        self, heels: Floats, starts: Floats | None = None, tolerance: float = TOLERANCE, like: Floats = NO_ROWS
    ) -> Floats:
        """The kernel's rows for `heels` in radians. With one start or none, each heel follows on from the last.

        `like` saves cuts. It has the rows of a similar system, at the start and then at the same heels.
        """
        if self.piped:
            rows = np.array([self._heel_on(self._step_before(heel), heel, tolerance) for heel in heels])
            return rows.reshape(-1, self._start.size)
        rows = np.empty((len(heels), self._columns))
        rows[:] = _cold_start(self._columns) if starts is None else starts
        kernel.sweep(*self._system, heels, rows, starts is None or starts.ndim == 1, like, tolerance)
        return rows

    def start_from(self, row: Floats) -> Floats:
        """A start at the waterplane of a similar system's solved row, and at its surfaces if it has as many."""
        if len(row) == self._columns:
            return row
        return np.concatenate([row[: PIVOTS + 3], _cold_start(self._columns)[PIVOTS + 3 :]])

    def solve_between(self, rows: Floats, panels: Integers) -> Floats:
        """The rows midway between pairs of solved `rows`."""
        starts, heels = np.empty((len(panels), rows.shape[1])), np.empty(len(panels))
        kernel.halfway(rows, panels, (self._columns - PIVOTS) // 3, starts, heels)
        return self.solve(heels, starts)

    @cached_property
    def _start(self) -> Floats:
        return np.concatenate([_cold_start(self._columns), *(liquid.volumes for liquid in self.piped)])

    def _step_before(self, heel: float) -> Floats:
        """The row from which a heel is reached. Liquid that has crossed a sill on the way there stays across it."""
        side, count = -1 if heel < 0 else 1, math.ceil(abs(math.degrees(heel)) / HEEL_STEP - 1e-9)
        row = self._start
        for step in range(0, side * count, side):
            if step not in self._steps:
                self._steps[step] = self._heel_on(row, math.radians(step * HEEL_STEP), FINE_TOLERANCE)
            row = self._steps[step]
        return row

    def _heel_on(self, row: Floats, heel: float, tolerance: float) -> Floats:
        """From a row to a heel. Nothing runs out by an overflow that is already under the sea."""
        *bodies, pipes, weight = self._system
        assert pipes is not None
        links, up = pipes.links, kernel.earth_axes(row[HEEL], row[TRIM])[0]
        drowned = (links[:, 1] == kernel.OVERBOARD) & (links[:, 2:] @ up < row[OFFSET])
        rows = row[None].copy()
        pipes = pipes._replace(links=links[~drowned])
        kernel.sweep(*bodies, pipes, weight, np.array([heel]), rows, False, NO_ROWS, tolerance)
        found: Floats = rows[0]
        return found

    def piped_at(self, heel: float) -> list[PipedLiquid]:
        """The piped liquids as they lie at a heel in degrees, at free trim."""
        return self._piped_in(self.solve(np.radians([heel]), tolerance=FINE_TOLERANCE)[0])

    def _piped_in(self, row: Floats) -> list[PipedLiquid]:
        volumes = iter(row[self._columns :].tolist())
        return [replace(liquid, volumes=tuple(next(volumes) for _ in liquid.volumes)) for liquid in self.piped]

    def holding(self, held: Sequence[PipedLiquid]) -> "Floating":
        """The same system once these piped liquids have run to her free trim upright, and are held there."""
        row = self.solve(np.zeros(1), tolerance=FINE_TOLERANCE)[0]
        trim_angle = self.position(row).waterplane.trim_angle
        settled = [after for before, after in zip(self.piped, self._piped_in(row), strict=True) if before in held]
        found = self._frozen(settled, trim_angle, [liquid for liquid in self.piped if liquid not in held])
        found._released = self
        return found

    def _frozen(self, frozen: Sequence[PipedLiquid], trim_angle: float, piped: Sequence[PipedLiquid]) -> "Floating":
        """With some liquids among the fixed masses, as they lie at that trim, and only `piped` still piped."""
        forest, buoyancy, water_density, mass, centre = self._fixed
        moment = mass * np.array(centre)
        for liquid in frozen:
            mass += liquid.mass
            moment += liquid.density * liquid.network.moment(liquid.volumes, trim_angle)
        x, y, z = moment / mass
        reference = self.reference_displacement
        return Floating(forest, buoyancy, water_density, mass, (x, y, z), self.liquids, self.loss, reference, piped)

    def shut_in(self) -> "Floating":
        """The same system with each piped liquid shut into its tanks as it lies upright."""
        forest, buoyancy, water_density, mass, centre = self._fixed
        liquids, moment = list(self.liquids), mass * np.array(centre)
        for liquid in self.piped_at(0.0):
            for solid, factor, volume in zip(
                liquid.network.solids, liquid.network.factors, liquid.volumes, strict=True
            ):
                if volume > factor * solid.volume * (1 - 1e-6):
                    mass += volume * liquid.density
                    moment += volume * liquid.density * np.array(solid.centroid)
                elif volume > factor * solid.volume * 1e-9:
                    liquids.append(Liquid(solid, volume / factor, factor * liquid.density))
        x, y, z = moment / mass
        return Floating(
            forest, buoyancy, water_density, mass, (x, y, z), liquids, self.loss, self.reference_displacement
        )

    def carry_over(self, other: "Floating", rows: Floats) -> Floats:
        """Rows solved for a system that differs from this one only in its centre of gravity, as they are here."""
        if self.piped:
            return self.solve(rows[:, HEEL].copy())
        rows = rows.copy()
        kernel.reweigh(*self._system, other._system[-1], rows, TOLERANCE)
        return rows

    def levers(self, rows: Floats) -> tuple[Floats, Floats]:
        """GZ and its slope for solved rows."""
        found = self.loss.levers(rows, self.reference_displacement)
        return found[0], found[1]

    def righting_levers(self, heels: ArrayLike) -> Floats:
        """GZ at heels that run outwards from upright in steps of a few degrees: the quickest way to a plain table."""
        rows = self.solve(np.radians(np.asarray(heels, dtype=float)))
        for row in rows[rows[:, STATUS] != SOLVED][:1]:
            raise failure(row)
        return self.levers(rows)[0]

    def position(self, row: Floats) -> Position:
        values = row.tolist()
        if values[STATUS] != SOLVED:
            raise failure(row)
        waterplane = Plane(values[OFFSET], math.degrees(values[HEEL]), math.degrees(values[TRIM]))
        gz, slope = self.loss.levers(row[None], self.reference_displacement).ravel().tolist()
        return Position(waterplane, gz, slope, tuple(values[PIVOTS + 3 : self._columns]))


@cache
def _cold_start(columns: int) -> Floats:
    """Upright on an even keel, with no level known."""
    return np.concatenate([np.zeros(PIVOTS), np.full(columns - PIVOTS, np.nan)])


def failure(row: Floats) -> NoEquilibriumError:
    heel = abs(math.degrees(row[HEEL]))
    where = f"At {heel:.1f}° of heel" if heel else "Upright,"
    if row[STATUS] == kernel.PLUNGES:
        return NoEquilibriumError("sinks", f"{where} no trim balances her: she goes down by one end.")
    return NoEquilibriumError("not_converged", f"{where} the search for her trim did not converge.")
