"""Readings of roll tests, which need no hull."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from calc_engine.model.base import Count, Distance, Length, Mass, Metres, Model, Number, unit

Seconds = Annotated[Number, Field(gt=0, le=3600), unit("s")]
Tonnes = Annotated[Mass, Field(gt=0)]
Boat = Literal[
    "coaster_empty",
    "coaster_loaded_20",
    "coaster_loaded_10",
    "coaster_loaded_5",
    "shrimp_boat",
    "deep_sea_fishing",
    "live_fish_well",
]


class TimedRolls(Model):
    rolls: Annotated[Count, Field(ge=1)] = Field(title="Full rolls", description="Port to starboard and back.")
    time: Seconds


class SimpleRollTest(Model):
    """GM from timed rolls, the breadth and the factor f."""

    boat: Boat | None = Field(
        None,
        title="Kind of boat",
        description="Sets f. A loaded coaster's number is the per cent of her load in tanks.",
    )
    factor: Annotated[Number, Field(ge=0.4, le=1.5)] | None = Field(None, title="Factor f", description="If known.")
    factor_spread: Number = Field(0.05, ge=0, le=0.3, title="Spread of f", description="Either way.")
    runs: tuple[TimedRolls, ...] = Field((), max_length=1000)

    @model_validator(mode="after")
    def _one_factor(self) -> Self:
        if (self.boat is None) == (self.factor is None):
            raise ValueError("choose the kind of `boat` or give her own `factor`, but not both")
        return self


class WeightPosition(Model):
    offset: Distance = Field(description="Of each weight from the centreline.")
    height: Metres = Field(description="Above any fixed level, such as the deck.")


class RollReading(WeightPosition):
    period: Annotated[Seconds, Field(le=120)] = Field(description="Of one full roll.")


class _WithWeights(Model):
    weights: Tonnes = Field(title="Both weights together")
    displacement: Tonnes | None = Field(None, description="With the weights on board, if it is known.")

    @model_validator(mode="after")
    def _lighter_than_the_boat(self) -> Self:
        if self.displacement and self.weights >= self.displacement:
            raise ValueError("the weights must be less than the displacement, which includes them")
        return self


class RollTest(_WithWeights):
    """Birmingham's method: periods of roll with a pair of weights in several positions."""

    timing_error: Seconds | None = Field(
        None, description="Standard deviation of one period. If not given, it is judged from the readings."
    )
    required_gm: Length = Field(
        0.35, title="Required GM", description="0.35 m is the IS Code's for a single-deck fishing vessel."
    )
    readings: tuple[RollReading, ...] = Field((), max_length=5000)


class RollTestPlan(_WithWeights):
    """The error to expect from a test, for a boat as you guess her to be."""

    displacement: Tonnes = Field(description="With the weights on board.")
    gm: Length = Field(title="GM", description="With the weights on the centreline at G.")
    period: Annotated[Seconds, Field(le=120)] = Field(title="Period of roll", description="Likewise.")
    height_of_g: Metres = Field(0.0, title="Height of G", description="Above the level that heights are taken from.")
    timing_error: Seconds = Field(0.01, description="The most by which one period may be out.")
    repeats: Annotated[Count, Field(ge=1, le=1000)] = Field(1, description="Timings at each position.")
    positions: tuple[WeightPosition, ...] = Field((), max_length=200)
