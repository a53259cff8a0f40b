"""A measured value with its interval."""

from dataclasses import dataclass

import scipy


@dataclass(frozen=True)
class Estimate:
    """`high` is None when the interval has no upper end."""

    value: float
    low: float
    high: float | None

    @classmethod
    def within(cls, value: float, half_width: float) -> "Estimate":
        return cls(float(value), float(value - half_width), float(value + half_width))


def coverage_factor(degrees_of_freedom: float) -> float:
    """Student's t for a two-sided interval of 95%."""
    return float(scipy.special.stdtrit(degrees_of_freedom, 0.975))
