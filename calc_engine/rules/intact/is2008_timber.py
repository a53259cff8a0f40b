"""2008 IS Code A/3.3: the alternative criteria for a timber deck cargo."""

from dataclasses import replace

from calc_engine.rules.clause import Clause, on_each_side
from calc_engine.rules.criterion import Criterion
from calc_engine.rules.intact.is2008_general import AREA_0_40, GM, area_0_40, initial_gm, maximum_gz
from calc_engine.rules.intact.is2008_weather import HEEL, WeatherRule, weather_clauses

CLAUSE = "IS Code A/3.3.2"
AREA = replace(AREA_0_40, id="is2008.timber_area_0_40", clause=CLAUSE, required=0.08)
MAXIMUM_GZ = Criterion("is2008.timber_max_gz", CLAUSE, "Maximum GZ", "m", 0.25)
TIMBER_GM = replace(GM, id="is2008.timber_gm", clause=CLAUSE, required=0.1, unconfirmed=True)
TIMBER_WEATHER = WeatherRule(deck_edge_limit=False)
# B/3.7.5 advises against a stiffer ship, whose accelerations strain the lashings.
# The stow may be this much narrower than the ship, for a rounded gunwale or uprights.
FULL_BEAM = 0.96
ADVISED_GM_TO_BREADTH = 0.03


def timber_clauses() -> list[Clause]:
    return [
        on_each_side(AREA, area_0_40),
        on_each_side(MAXIMUM_GZ, maximum_gz),
        initial_gm(TIMBER_GM),
        *weather_clauses(TIMBER_WEATHER, replace(HEEL, clause=CLAUSE, unconfirmed=True)),
    ]
