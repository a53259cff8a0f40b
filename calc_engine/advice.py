"""Warnings that only the modeller can act on. Any other warning is for the master, and is printed where it arises."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, Self

Topic = Literal["inputs", "geometry", "openings", "windage", "calculation"]


@dataclass(frozen=True)
class AdviceLine:
    """`text` is among the result's `warnings`. `caveat` is what the master must still know of it, if anything."""

    text: str
    topic: Topic
    caveat: str = ""


class Advice(str):
    """Marks a warning as advice, until `advice_among` records that in a result.

    A `caveat` holds no figure of one condition, so that a booklet can say it once for all.
    """

    line: AdviceLine

    def __new__(cls, text: str, caveat: str = "", topic: Topic = "calculation") -> Self:
        advice = super().__new__(cls, text)
        advice.line = AdviceLine(text, topic, caveat)
        return advice


def advice_among(warnings: Iterable[str]) -> list[AdviceLine]:
    return list(dict.fromkeys(warning.line for warning in warnings if isinstance(warning, Advice)))


def for_master(warnings: Iterable[str], advice: Iterable[AdviceLine]) -> list[str]:
    advised = {line.text for line in advice}
    return [warning for warning in warnings if warning not in advised]
