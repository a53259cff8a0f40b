"""The working behind a condition's intact criteria."""

from calc_engine.calculate import ConditionResult
from calc_engine.rules.criterion import CriterionResult, verdict_of
from calc_engine.rules.intact.is2008_container import FormFactor
from calc_engine.rules.intact.is2008_passenger import Heeling
from calc_engine.rules.intact.marpol_27 import SlackBallast
from calc_engine.rules.intact.sets import title_of
from stability_site.reporting.blocks import Block, Chart, Columns, Fact, Facts, Heading, Paragraph, Reference, Series
from stability_site.reporting.formatting import number
from stability_site.reporting.presenters.stability import criteria_table, gz_chart, towards
from stability_site.reporting.presenters.weather import weather_blocks, weather_in_short


def detail_blocks(result: ConditionResult, brief: bool = False) -> list[Block]:
    """They follow the table of criteria. `brief` is for the booklet, which has the weather curve on its main chart."""
    details = result.details
    if details is None:
        return []
    blocks: list[Block] = [weather_in_short(details.weather)] if details.weather and brief else []
    if details.sets and not brief:
        blocks.append(Paragraph(f"Judged by: {'; '.join(map(title_of, details.sets))}.", small=True))
    if details.slack_ballast and details.slack_ballast.tanks:
        blocks.append(_slack_ballast(details.slack_ballast))
    if details.other_way:
        blocks += _other_way(details.other_way, brief)
    if details.form_factor and not (brief and details.other_way):
        blocks.append(_form_factor(details.form_factor))
    heelings = {name: h for name, h in (("Crowding", details.crowding), ("Turning", details.turning)) if h}
    if heelings and brief:
        blocks.append(Paragraph(" ".join(_in_words(name, heeling) for name, heeling in heelings.items()), small=True))
    if details.weather and not brief:
        blocks += weather_blocks(details.weather, result.curve)
    if heelings and not brief:
        blocks.append(Heading("Crowding and turning", index=["Crowding of passengers", "Turning"]))
        pairs: list[list[Block]] = [
            [_heeling_chart(name, heeling, result), _heeling_facts(heeling)] for name, heeling in heelings.items()
        ]
        blocks.append(Columns(pairs))
    return blocks


def _other_way(criteria: list[CriterionResult], brief: bool) -> list[Block]:
    """The criteria for container ships take one line in the booklet, since nothing rests on them."""
    if not criteria[0].id.startswith("is2008.container_"):
        return [criteria_table(criteria, "other-way", "IS Code A/2.2, which she meets instead")]
    outcome = {"pass": "She meets it", "fail": "She does not meet it", "not_evaluated": "It could not be evaluated"}
    text = (
        "IS Code B/2.3 for container ships is an alternative to A/2.2, and counts only when it is chosen under "
        f"Criteria. {outcome[verdict_of(criterion.status for criterion in criteria)]}."
    )
    table = criteria_table(criteria, "other-way", "Not counted: IS Code B/2.3")
    return [*([] if brief else [table]), Paragraph(text, small=True)]


def _slack_ballast(slack: SlackBallast) -> Paragraph:
    text = (
        f"For MARPOL regulation 27 every ballast tank is taken as slack, with its weight as loaded. That adds "
        f"{number(slack.added_moment, 1)} t·m of free-surface moment and leaves a GM of {number(slack.gm, 3)} m."
    )
    return Paragraph(text, small=True)


def _form_factor(factor: FormFactor) -> Facts:
    items = [
        Fact("Draught, d", factor.draught, "m", 3),
        Fact("Depth with coamings, D'", factor.depth, "m", 3),
        Fact("Breadth at d/2, Bm", factor.breadth, "m", 3),
        Fact("KG, not below d", factor.kg, "m", 3),
        Fact("Block coefficient", factor.block_coefficient, decimals=3),
        Fact("Waterplane coefficient", factor.waterplane_coefficient, decimals=3),
        Fact("Length, L", factor.length, "m", 2),
        Fact("Form factor, C", factor.value, decimals=4),
    ]
    return Facts(items, "Form factor of a container ship", columns=2)


def _in_words(name: str, heeling: Heeling) -> str:
    cause = f"at {number(heeling.speed, 1)} knots" if heeling.speed else ""
    if heeling.crowd and heeling.crowd.passengers:
        cause = f"of {heeling.crowd.passengers} passengers"
    sizes = f"moment {number(heeling.moment, 1)} t·m, lever {number(heeling.arm.upright, 4)} m"
    return f"{name} {cause}".strip() + f": {sizes}."


def _heeling_chart(name: str, heeling: Heeling, result: ConditionResult) -> Chart:
    last = max(20.0, (heeling.heel or 90.0) + 5)
    heels, levers = towards(result.curve, heeling.side, stop=last)
    series = [Series("Heeling lever", heels, heeling.arm(heels).tolist(), dash="dashed")]
    if heeling.heel is not None:
        lever = float(heeling.arm(heeling.heel))
        series.append(Series("", [heeling.heel], [lever], "markers", labels=[f"{number(heeling.heel, 1)}°"]))
    return gz_chart(
        heels,
        levers,
        heeling.side,
        series=series,
        references=[Reference("x", 10.0, "Limit 10°")],
        id=name.lower(),
        title=name,
        height=55.0,
    )


def _heeling_facts(heeling: Heeling) -> Facts:
    items = [Fact("Service speed", heeling.speed, "kn", 1)] if heeling.speed else []
    if (crowd := heeling.crowd) and crowd.passengers:
        unplaced = f"{number(crowd.unplaced, 0)} find no room on that side" if crowd.unplaced >= 0.5 else ""
        items += [Fact("Passengers", crowd.passengers, decimals=0, note=unplaced), Fact("Mass", crowd.mass, "t", 2)]
    items += [Fact("Heeling moment", heeling.moment, "t·m", 1), Fact("Heeling lever", heeling.arm.upright, "m", 4)]
    if heeling.arm.rise:
        items.append(Fact("Rise of G", heeling.arm.rise, "m", 4))
    return Facts([*items, Fact(f"Heel to {heeling.side}", heeling.heel, "°", 2)])
