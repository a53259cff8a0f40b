"""The three draughts with their trim and GM: as given, or proposed from the summer draught and the conditions."""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from calc_engine.errors import InputError, NoEquilibriumError
from calc_engine.geometry.mesh import Floats
from calc_engine.model import Condition
from calc_engine.model.subdivision import InitialStability, Subdivision
from calc_engine.rules.criterion import ROUNDING
from calc_engine.rules.damage import solas, solas_survival
from calc_engine.rules.damage.solas import DRAUGHTS, DraughtName
from calc_engine.rules.intact.assessment import load_with_allowances
from calc_engine.ship import Ship
from calc_engine.ship.memory import remembered
from calc_engine.statics.hydrostatics import hydrostatics, waterplane_at
from calc_engine.statics.loading import every_state
from calc_engine.statics.plumbing import Supposition
from calc_engine.statics.stability import Stability
from calc_engine.statics.windage import windage

# A draught this little outside the calculated ones still counts as within them.
DRAUGHT_TOLERANCE = 0.02


@dataclass(frozen=True)
class ServiceCondition:
    """A seagoing loading condition, in the vessel's own water. GM is corrected for free surfaces."""

    name: str
    draught: float
    trim: float
    gm: float


@dataclass(frozen=True)
class InitialCondition:
    """The intact ship at one of the three draughts. The heeling moments, in t·m, are a passenger ship's."""

    name: DraughtName
    draught: float
    trim: float
    displacement: float
    km: float
    kg: float
    gm: float
    passenger_moment: float | None = None
    wind_moment: float | None = None
    survival_craft_moment: float | None = None

    @property
    def heeling_lever(self) -> float:
        moments = (self.passenger_moment, self.wind_moment, self.survival_craft_moment)
        return max(moment or 0.0 for moment in moments) / self.displacement


def service_conditions(ship: Ship) -> list[ServiceCondition]:
    return list(_service_conditions(ship, None))


@remembered
def _service_conditions(ship: Ship, _: None) -> list[ServiceCondition]:
    at_sea = [condition for condition in ship.vessel.conditions if condition.voyage != "in_port"]
    return [state for condition in at_sea if ship.vessel.lightship for state in service_states(ship, condition)]


def service_states(ship: Ship, condition: Condition) -> list[ServiceCondition]:
    """With its stages and changes of ballast. One that does not float has no draught; its own result says so."""
    found = []
    for state in every_state(ship, condition):
        # A supposed duct may mix liquids that cannot be mixed. The condition's own result says that too.
        with suppress(NoEquilibriumError, *([InputError] if isinstance(state, Supposition) else [])):
            stability = Stability(replace(load_with_allowances(ship, state), density=None))
            upright = stability.hydrostatics
            gm = upright.km_transverse - stability.kg_fluid
            found.append(ServiceCondition(state.name, upright.draught, upright.trim, gm))
    return found


def along_draught(draughts: Sequence[float], values: Sequence[float], draught: float) -> float:
    """Linear between the three draughts, deepest first. Where they coincide, the greatest value holds."""
    if draughts[0] - draughts[-1] < DRAUGHT_TOLERANCE:
        return max(values)
    return float(np.interp(draught, draughts[::-1], values[::-1]))


def within_draughts(draughts: Sequence[float], draught: float) -> bool:
    return draughts[-1] - DRAUGHT_TOLERANCE <= draught <= draughts[0] + DRAUGHT_TOLERANCE


def trim_apart(draughts: Sequence[float], trims: Sequence[float], draught: float, trim: float) -> float:
    """How far a trim is from the one that was calculated at that draught."""
    if draughts[0] - draughts[-1] < DRAUGHT_TOLERANCE:
        return min(abs(trim - calculated) for calculated in trims)
    return abs(trim - along_draught(draughts, trims, draught))


def covering_trims(trims: Iterable[float], reach: float) -> list[float]:
    """As few as leave none of `trims` further off than `reach`, to the centimetre."""
    left, found = sorted(trims), []
    while left:
        near = [trim for trim in left if trim - left[0] <= 2 * reach]
        found.append(round((near[0] + near[-1]) / 2, 2) + 0.0)
        left = left[len(near) :]
    return found


class Draughts:
    """Raises InputError, saying what to enter, if they can be neither read nor proposed. `notes` say what was."""

    def __init__(self, ship: Ship, settings: Subdivision, service: Sequence[ServiceCondition]) -> None:
        self._ship, self._settings, self._service = ship, settings, service
        self._stability: tuple[InitialStability, ...] = (settings.deepest, settings.partial, settings.light)
        self.notes: list[str] = []
        deepest = self._deepest()
        light, trim = self._light(deepest)
        bottom, top = ship.moulded.bounds[:, 2]
        if not bottom < light <= deepest < top:
            raise InputError(f"Draughts of {light:g} to {deepest:g} m do not lie within the hull.", "subdivision")
        self.draughts = [deepest, solas.partial_draught(deepest, light), light]
        self.trims = [0.0, 0.0, trim]
        self._gms = self._metacentric_heights()

    def conditions(self, breadth: float, trim: float | None = None) -> list[InitialCondition]:
        """At the regulation's own trims, or all three at a further one."""
        found = []
        for at, (name, draught) in enumerate(zip(DRAUGHTS, self.draughts, strict=True)):
            upright = hydrostatics(self._ship, draught, self.trims[at] if trim is None else trim)
            km, kg = upright.km_transverse, self._stability[at].kg
            gm = self._gms[at] if kg is None else km - kg
            condition = InitialCondition(name, draught, upright.trim, upright.displacement, km, km - gm, gm)
            found.append(self._with_moments(condition, breadth))
        return found

    def further_trims(self) -> list[float]:
        """As few as bring every condition within 0.5% L of a calculated trim (regulation 7.2)."""
        if self._settings.trims is not None:
            return list(dict.fromkeys(self._settings.trims))
        covered = solas.TRIM_COVERED * self._ship.vessel.rule_length
        left = (
            condition.trim
            for condition in self._service
            if within_draughts(self.draughts, condition.draught)
            and trim_apart(self.draughts, self.trims, condition.draught, condition.trim) > covered
        )
        return covering_trims(left, 0.75 * covered)

    def _deepest(self) -> float:
        if self._settings.deepest.draught:
            return self._settings.deepest.draught
        if self._ship.vessel.summer_draught:
            self.notes.append("The deepest subdivision draught is taken as the summer draught.")
            return self._ship.vessel.summer_draught
        if not self._service:
            raise InputError("Enter the summer draught, or the deepest subdivision draught.", "subdivision.deepest")
        deepest = max(self._service, key=lambda condition: condition.draught)
        self.notes.append(f"She has no summer draught, so the deepest draught is that of '{deepest.name}'.")
        return round(deepest.draught, 3)

    def _light(self, deepest: float) -> tuple[float, float]:
        draught, trim = self._settings.light.draught, self._settings.light.trim
        lightest = min(self._service, key=lambda condition: condition.draught, default=None)
        if draught is None:
            if lightest is None:
                raise InputError("Enter the light service draught, or a loading condition.", "subdivision.light")
            draught = min(round(lightest.draught, 3), deepest)
            self.notes.append(f"The light service draught is that of the lightest condition, '{lightest.name}'.")
        if draught > deepest:
            message = f"The light service draught, {draught:g} m, is more than the deepest, {deepest:g} m."
            raise InputError(message, "subdivision.light.draught")
        if trim is None:
            trim = round(lightest.trim, 3) + 0.0 if lightest else 0.0
            self.notes.append(f"The light service trim is {f'that of {lightest.name!r}' if lightest else 'level'}.")
        return draught, trim

    def _metacentric_heights(self) -> list[float]:
        given = [
            own.gm if own.kg is None else hydrostatics(self._ship, draught, trim).km_transverse - own.kg
            for own, draught, trim in zip(self._stability, self.draughts, self.trims, strict=True)
        ]
        wanted = ", ".join(name for name, gm in zip(DRAUGHTS, given, strict=True) if gm is None)
        if not wanted:
            return [gm or 0.0 for gm in given]
        if not self._service:
            raise InputError(f"Enter a loading condition, or KG or GM at these draughts: {wanted}.", "subdivision")
        self.notes.append(
            f"GM at these draughts is proposed from the loading conditions, so that none has less: {wanted}."
        )
        return [proposed if gm is None else gm for gm, proposed in zip(given, self._under_conditions(), strict=True)]

    def _under_conditions(self) -> list[float]:
        """The conditions' GM read off at the three draughts, and lowered until no condition is below the line.

        None need go under the least GM of them all, since a level line there is under every condition.
        """
        draughts, heights = np.transpose(sorted((c.draught, c.gm) for c in self._service))
        gms = np.interp(self.draughts, draughts, heights)
        for draught, gm in zip(draughts, heights, strict=True):
            gms = self._lowered(gms, draught, gm, heights.min())
        return [math.floor(gm * 1000 + 1e-6) / 1000 for gm in gms]

    def _lowered(self, gms: Floats, draught: float, gm: float, least: float) -> Floats:
        """The two on either side of a condition go down together until it is on the line, each stopping at `least`."""
        one_draught = self.draughts[0] - self.draughts[2] < DRAUGHT_TOLERANCE
        moving = np.array((1, 1, 1) if one_draught else (1, 1, 0) if draught > self.draughts[1] else (0, 1, 1))

        def after(drop: float) -> Floats:
            lowered: Floats = np.maximum(gms - drop * moving, least)
            return lowered

        def excess(drop: float) -> float:
            return along_draught(self.draughts, after(drop).tolist(), draught) - gm - ROUNDING / 2

        # The excess is linear between the drops at which one of them stops.
        drops = sorted({0.0, *np.maximum(gms - least, 0.0).tolist()})
        return after(float(np.interp(0.0, [-excess(drop) for drop in drops], drops))) if excess(0.0) > 0 else gms

    def _with_moments(self, condition: InitialCondition, breadth: float) -> InitialCondition:
        vessel, crowd = self._ship.vessel, self._settings.passenger_moment
        if not vessel.is_passenger_ship:
            return condition
        side = windage(self._ship, waterplane_at(self._ship, condition.draught, condition.trim))
        return replace(
            condition,
            passenger_moment=solas_survival.passenger_moment(vessel.passengers, breadth) if crowd is None else crowd,
            wind_moment=solas_survival.wind_moment(side.area, side.height + condition.draught / 2) if side else None,
            survival_craft_moment=self._settings.survival_craft_moment,
        )
