"""The heel that a heeling lever gives, and the levers of crowding and turning (IS Code A/3.1)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from calc_engine.constants import GRAVITY, KNOT
from calc_engine.geometry.mesh import Floats
from calc_engine.model import Condition
from calc_engine.model.intact import Crowding
from calc_engine.rules.clause import MissingInputError
from calc_engine.solvers import brentq
from calc_engine.statics.curve import SIDE_NAMES, Curve
from calc_engine.statics.stability import GREATEST_HEEL, Stability

STANDING_HEIGHT = 1.0


@dataclass(frozen=True)
class HeelingArm:
    """upright · cosⁿ φ + rise · sin φ, in metres; `rise` is that of G."""

    upright: float
    cosine_power: int = 0
    rise: float = 0.0

    def __call__(self, angles: ArrayLike) -> Floats:
        radians = np.radians(angles)
        return self.upright * np.cos(radians) ** self.cosine_power + self.rise * np.sin(radians)


@dataclass(frozen=True)
class Crowd:
    """`moment` is in t·m, and `lift` is mass times the height gained. `unplaced` found no room on that side."""

    passengers: int
    mass: float
    moment: float
    lift: float = 0.0
    unplaced: float = 0.0


def heel_under(curve: Curve, arm: HeelingArm) -> float | None:
    """Where she rests under a lever that heels her towards the curve's side; None if she never does by 90°.

    It is negative if she lists the other way by more than the lever takes back.
    """
    if curve.gz(0.0) <= arm.upright:
        return curve.rises_to(arm if arm.cosine_power or arm.rise else arm.upright, 0.0, GREATEST_HEEL)
    back = curve.towards(-curve.side).rises_to(lambda angles: -arm(-angles), 0.0, GREATEST_HEEL)
    return None if back is None else -back


def turning_moment(speed: float, waterline_length: float, displacement: float, kg: float, draught: float) -> float:
    """A/3.1.2, in kN·m for a speed in m/s."""
    return 0.2 * speed**2 / waterline_length * displacement * (kg - draught / 2)


def turning_arm(stability: Stability) -> HeelingArm:
    """With G below half the draught she heels into the turn, by as much; she may turn either way."""
    speed, upright = stability.vessel.service_speed, stability.hydrostatics
    if not speed:
        raise MissingInputError("Enter the service speed among the particulars.")
    moment = turning_moment(
        speed * KNOT, upright.waterline_length, stability.displacement, stability.kg_fluid, upright.draught
    )
    return HeelingArm(abs(moment) / (GRAVITY * stability.displacement))


def crowd_of(stability: Stability, condition: Condition, side: int) -> Crowd:
    vessel, aboard = stability.vessel, condition.intact.passengers
    crowding, passengers = vessel.intact.crowding, vessel.passengers if aboard is None else aboard
    if aboard == 0:
        return Crowd(0, 0.0, 0.0)
    if crowding is None:
        raise MissingInputError("Enter the deck areas for crowding, or its moment, in the ship-type data.")
    mass = passengers * crowding.person_mass / 1000
    if crowding.moment is not None:
        return Crowd(passengers, mass, crowding.moment)
    if not passengers:
        raise MissingInputError("Enter the number of passengers among the particulars.")
    if crowding.distance is not None:
        return Crowd(passengers, mass, mass * crowding.distance)
    return crowd_on_decks(crowding, passengers, side)


def crowd_on_decks(crowding: Crowding, passengers: int, side: int) -> Crowd:
    """All decks are filled from the side to one line, which gives the greatest moment.

    Those who find no room on that side stay on the centreline, where they take nothing from the moment.
    """
    outboard = np.sort([np.multiply(area.y, -side) for area in crowding.areas], axis=1).clip(min=0.0)
    if not outboard.any():
        raise MissingInputError(f"Enter the deck areas for crowding to {SIDE_NAMES[side]} too.")
    density = crowding.persons_per_square_metre
    per_metre = np.array([(area.x[1] - area.x[0]) * area.usable * density for area in crowding.areas])

    def persons(line: float) -> Floats:
        return per_metre * np.ptp(outboard.clip(min=line), axis=1)

    room = float(persons(0.0).sum())
    line = brentq(lambda y: persons(y).sum() - passengers, 0.0, outboard.max()) if room > passengers else 0.0
    masses = persons(line) * crowding.person_mass / 1000
    heights = np.array([area.deck + STANDING_HEIGHT for area in crowding.areas])
    lift = 0.0 if crowding.passenger_vcg is None else float(masses @ (heights - crowding.passenger_vcg))
    return Crowd(
        passengers=passengers,
        mass=passengers * crowding.person_mass / 1000,
        moment=float(masses @ outboard.clip(min=line).mean(axis=1)),
        lift=max(lift, 0.0),
        unplaced=max(passengers - room, 0.0),
    )


def crowding_arm(crowd: Crowd, displacement: float) -> HeelingArm:
    return HeelingArm(crowd.moment / displacement, rise=crowd.lift / displacement)
