"""Each mode of the second generation criteria against KG or speed, and GM as a wave passes."""

from collections.abc import Iterator, Mapping

from calc_engine.calculate.second_generation import ConditionModes, SecondGenerationResult
from calc_engine.rules.second_generation.level1 import GREATEST_ACCELERATION
from calc_engine.rules.second_generation.level1_formulas import SURF_RIDING_FROUDE, froude_number
from calc_engine.rules.second_generation.level1_waves import InWaves
from stability_site.reporting.blocks import Axis, Chart, Reference, Series
from stability_site.reporting.formatting import number

HEIGHT = 60.0


def surf_riding_chart(result: SecondGenerationResult) -> Chart:
    limit, speed = result.surf_riding_speed or 0.0, result.service_speed
    fastest = 1.25 * max(limit, speed or 0.0)
    series = [Series("Froude number", [0.0, fastest], [0.0, froude_number(fastest, result.length)], weight="bold")]
    if speed is not None:
        series.append(Series("Service speed", [speed], [result.froude_number], "markers"))
    references = [Reference("y", SURF_RIDING_FROUDE), Reference("x", limit, f"{number(limit, 1)} kn")]
    speeds, title = Axis("Speed", "kn", (0.0, fastest)), "Surf-riding against speed"
    return Chart("surf-riding", speeds, Axis("Froude number"), series, title, references=references, height=HEIGHT)


def condition_charts(condition: ConditionModes) -> Iterator[Chart]:
    """A mode without a value at any KG has no chart."""
    standards = {check.id: check.required for mode in condition.modes for check in mode.checks}
    rolling = standards.get("level1.parametric_rolling")
    charts = [
        _against_kg(condition, "Dead ship", Axis("Area b over area a"), {"b/a": "area_ratio"}, 1.0),
        _against_kg(
            condition,
            "Pure loss of stability",
            Axis("Least GM", "m"),
            {"By formula": "least_gm_by_formula", "On the wave": "least_gm_on_wave"},
            standards.get("level1.pure_loss_gm"),
        ),
        _against_kg(
            condition,
            "Parametric rolling",
            # The ratio grows without bound as GM goes to zero.
            Axis("Amplitude over GM", limits=(0.0, _ceiling(condition, rolling))),
            {"By formula": "variation_by_formula", "On the wave": "variation_on_wave"},
            rolling,
        ),
        _against_kg(
            condition,
            "Excessive acceleration",
            Axis("Acceleration", "m/s²"),
            {"Worst place": "acceleration"},
            GREATEST_ACCELERATION,
        ),
    ]
    yield from (chart for chart in charts if chart.series)


def _ceiling(condition: ConditionModes, standard: float | None) -> float:
    own = condition.at_own_kg
    ratios = (own.variation_by_formula, own.variation_on_wave) if own else ()
    return max([2 * (standard or 0.5), *(1.3 * ratio for ratio in ratios if ratio)])


def _against_kg(
    condition: ConditionModes, title: str, axis: Axis, quantities: Mapping[str, str], standard: float | None
) -> Chart:
    heights = [point.kg for point in condition.against_kg]
    lines = {name: [getattr(point, key) for point in condition.against_kg] for name, key in quantities.items()}
    series = [Series(name, heights, values) for name, values in lines.items() if any(v is not None for v in values)]
    own = [value for key in quantities.values() if (value := getattr(condition.at_own_kg, key)) is not None]
    if series and own:
        series.append(Series("As loaded", [condition.kg] * len(own), own, "markers"))
    references = [] if standard is None else [Reference("y", standard, f"Standard {number(standard, 2)}")]
    if condition.mandatory_limit and (limit := condition.mandatory_limit.max_kg) is not None:
        references.append(Reference("x", limit, f"Intact criteria {number(limit, 2)}", "dotted"))
    kg = Axis("KG, corrected", "m", (heights[0], heights[-1]) if len(heights) > 1 else None)
    id = title.lower().replace(" ", "-")
    return Chart(id, kg, axis, series, f"{title} against KG", references=references, height=HEIGHT)


def passing_wave_chart(condition: ConditionModes, waves: InWaves) -> Chart:
    series = []
    for passage in (wave for wave in (waves.pure_loss_wave, waves.parametric_wave) if wave.poises):
        crests, values = [p.crest for p in passage.poises], [p.km - (condition.kg or 0.0) for p in passage.poises]
        # The next crest stands a wave's length from the first.
        crests, values = [*crests, 2 * crests[-1] - crests[-2]], [*values, values[0]]
        series.append(Series(f"Wave {number(passage.height, 2)} m high", crests, values))
    still = [Reference("y", condition.gm or 0.0, "Still water")]
    crest, title = Axis("Crest from the aft perpendicular", "m"), "GM as the wave passes"
    return Chart("passing-wave", crest, Axis("GM, corrected", "m"), series, title, references=still, height=HEIGHT)
