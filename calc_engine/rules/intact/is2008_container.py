"""2008 IS Code B/2.3: container ships over 100 m, whose limits depend on a form factor."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from calc_engine.model import Condition, Vessel
from calc_engine.rules.clause import Clause, MissingInputError, shared
from calc_engine.rules.criterion import Criterion, CriterionResult
from calc_engine.rules.intact import is2008_general as general
from calc_engine.statics.hydrostatics import hydrostatics
from calc_engine.statics.stability import Side, Stability

LONGER_THAN = 100.0


@dataclass(frozen=True)
class FormFactor:
    """`depth` is D', `breadth` is that at half the draught, and `kg` is fluid and not below the draught."""

    draught: float
    depth: float
    breadth: float
    kg: float
    block_coefficient: float
    waterplane_coefficient: float
    length: float
    value: float


def effective_depth(vessel: Vessel) -> float:
    """The depth with an allowance for the hatch coamings."""
    coamings = vessel.intact.hatch_coamings
    if coamings is None:
        return vessel.depth
    across, along = (2 * coamings.width - vessel.breadth) / vessel.breadth, 2 * coamings.length / vessel.rule_length
    return vessel.depth + coamings.height * across * along


def form_factor(stability: Stability, _: Condition) -> FormFactor:
    upright, length = stability.hydrostatics, stability.vessel.rule_length
    draught, block, waterplane = upright.draught, upright.block_coefficient, upright.waterplane_coefficient
    depth, (bottom, top) = effective_depth(stability.vessel), stability.ship.hull.bounds[:, 2]
    if block is None or depth <= 0 or not bottom < draught / 2 < top:
        raise MissingInputError(
            "The form factor has no value. Check her trim, the hull's offset and the hatch coamings."
        )
    breadth, kg = hydrostatics(stability.ship, draught / 2).waterline_breadth, max(stability.kg_fluid, draught)
    value = draught * depth / breadth**2 * math.sqrt(draught / kg) * (block / waterplane) ** 2 * math.sqrt(100 / length)
    return FormFactor(draught, depth, breadth, kg, block, waterplane, length, value)


def _area_to_flooding(criterion: Criterion, side: Side) -> CriterionResult:
    return criterion.judge(side.curve.area(0.0, side.end), note=f"Up to {side.end:.1f}°.")


def _clause(
    name: str, title: str, unit: str, numerator: float, check: Callable[[Criterion, Side], CriterionResult]
) -> Clause:
    title = f"{title} ({numerator:g}/C)"
    criterion = Criterion(f"is2008.container_{name}", "IS Code B/2.3.2", title, unit, None, unconfirmed=True)

    def evaluate(stability: Stability, condition: Condition) -> CriterionResult:
        limited = replace(criterion, required=numerator / shared(form_factor, stability, condition).value)
        return limited.on_worse_side(stability.sides.values(), partial(check, limited))

    return Clause(criterion, evaluate)


def container_clauses() -> list[Clause]:
    return [
        _clause("area_0_30", general.AREA_0_30.title, "m·rad", 0.009, general.area_0_30),
        _clause("area_0_40", general.AREA_0_40.title, "m·rad", 0.016, general.area_0_40),
        _clause("area_30_40", general.AREA_30_40.title, "m·rad", 0.006, general.area_30_40),
        _clause("gz_30", general.GZ_30.title, "m", 0.033, general.gz_30),
        _clause("max_gz", "Maximum GZ", "m", 0.042, general.maximum_gz),
        _clause("area_to_flooding", "Area from 0° to downflooding", "m·rad", 0.029, _area_to_flooding),
    ]
