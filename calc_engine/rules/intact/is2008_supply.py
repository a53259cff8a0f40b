"""2008 IS Code B/2.4: offshore supply vessels."""

from dataclasses import replace

import numpy as np

from calc_engine.geometry.mesh import Floats
from calc_engine.model import Condition, Vessel
from calc_engine.rules.clause import Clause, MissingInputError, on_each_side
from calc_engine.rules.criterion import Criterion, CriterionResult
from calc_engine.rules.intact import is2008_general as general
from calc_engine.ship.deck_edge import open_stern
from calc_engine.statics.stability import Stability

CLAUSE = "IS Code B/2.4.5"
STERN_FREEBOARD = Criterion(
    "is2008.supply_stern_freeboard", "IS Code B/2.4.4", "Freeboard at the stern", "m", None, unconfirmed=True
)
# This bounds only the criteria that stand in for A/2.2.
LONGEST = 100.0
# Shares of the length. The stern reaches the first forward of the aft perpendicular, or of the deck's end if that is
# further forward: past a platform or a transom wall, onto the working deck. The edge may stop short by the second.
STERN, SHORT_OF_STERN = 0.1, 0.02

_EQUIVALENT = (
    ("area_to_max_gz", general.WIDE_AREA, general.area_to_maximum),
    ("area_30_40", general.AREA_30_40, general.area_30_40),
    ("gz_30", general.GZ_30, general.gz_30),
    ("angle_of_max_gz", replace(general.ANGLE_OF_MAXIMUM, required=15.0), general.angle_of_maximum),
)


def _abaft(line: Floats, x: float) -> Floats:
    """With the points at which it passes x, so that the spacing of its own does not matter."""
    aft = line[:, 0] <= x
    passes = np.flatnonzero(aft[:-1] != aft[1:])
    start, run = line[passes], line[passes + 1] - line[passes]
    return np.vstack([line[aft], start + run * (x - start[:, :1]) / run[:, :1]])


def stern_freeboard_clause(vessel: Vessel) -> Clause:
    criterion = replace(STERN_FREEBOARD, required=0.005 * vessel.rule_length)

    def check(stability: Stability, _: Condition) -> CriterionResult:
        ship, length = stability.ship, vessel.rule_length
        if (aft := ship.deck_edge[:, 0].min()) > max(ship.hull.bounds[0, 0], 0.0) + SHORT_OF_STERN * length:
            raise MissingInputError(f"The deck edge begins at x = {aft:.1f} m. Enter it as far as the stern.")
        stern = np.vstack([_abaft(line, max(aft, 0.0) + STERN * length) for line in ship.deck_lines])
        if not ship.vessel.deck_edge:
            stern = np.vstack([stern, open_stern(ship.hull, ship.vessel.depth)])
        return criterion.judge(float(np.min(stability.equilibrium.waterplane.height_of(stern))))

    return Clause(criterion, check)


def supply_clauses(vessel: Vessel) -> list[Clause]:
    """The criteria that stand in for A/2.2 where her form makes those impracticable, and the stern freeboard.

    They do not stand in for it on a longer ship.
    """
    clauses = general.general_clauses() if vessel.rule_length > LONGEST else []
    for name, model, check in _EQUIVALENT:
        criterion = replace(model, id=f"is2008.supply_{name}", clause=CLAUSE)
        clauses.append(on_each_side(criterion, check))
    gm = replace(general.GM, id="is2008.supply_gm", clause=CLAUSE)
    return [*clauses, general.initial_gm(gm), stern_freeboard_clause(vessel)]


def trapped_water_share(freeboard: float, length: float) -> float:
    """Of the net volume of a stow of pipes, by the freeboard amidships."""
    return float(np.interp(freeboard / length, (0.015, 0.03), (0.3, 0.1)))
