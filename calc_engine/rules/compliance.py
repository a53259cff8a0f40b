"""An instrument that applies to a loading condition, how she stands by it, and what they all come to."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from calc_engine.rules.criterion import Verdict, verdict_of

# `not_calculated`: it needs a long calculation that has not been made for these inputs.
InstrumentStatus = Literal["met", "not_met", "lacking_data", "not_calculated", "not_covered"]
BY_VERDICT: dict[str, InstrumentStatus] = {"pass": "met", "fail": "not_met", "not_evaluated": "lacking_data"}
WORST_FIRST = ("not_met", "not_covered", "lacking_data", "not_calculated", "met")


@dataclass(frozen=True)
class Instrument:
    """`reason` says what stands in the way of `met`. With `unconfirmed`, check its scope against the official text."""

    id: str
    title: str
    status: InstrumentStatus
    reason: str = ""
    unconfirmed: bool = False


def compliance_of(instruments: Iterable[Instrument]) -> Verdict:
    """A pass only if every one is met."""
    verdicts: dict[str, str] = {status: verdict for verdict, status in BY_VERDICT.items()}
    return verdict_of(verdicts.get(instrument.status, "not_evaluated") for instrument in instruments)
