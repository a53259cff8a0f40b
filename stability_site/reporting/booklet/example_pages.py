"""The worked example, step by step."""

from calc_engine.calculate import ConditionResult
from calc_engine.calculate.booklet import BookletResults
from calc_engine.calculate.rounded_tables import mass_decimals
from calc_engine.calculate.worked_example.by_hand import HandCalculation
from calc_engine.calculate.worked_example.example import WorkedExample
from calc_engine.ship import Ship
from stability_site.reporting.blocks import Block, Cell, Column, Fact, Facts, Heading, Notice, Paragraph, Row, Table
from stability_site.reporting.booklet.blank_form import blank_form, moment_columns
from stability_site.reporting.booklet.outline import Outline, chapter
from stability_site.reporting.formatting import number
from stability_site.reporting.presenters.condition_curve import FREE_SURFACE_METHODS
from stability_site.reporting.presenters.limiting_kg import not_covered
from stability_site.reporting.presenters.tables import trim_name

DIFFERENCES = {
    "actual": (
        "The conditions in this booklet move each liquid to where it really lies at every heel. The hand method takes "
        "the upright moment times the sine of the heel instead, because that needs no further tables. The two agree "
        "at small angles. Once a surface reaches the top or bottom of its tank, the liquid moves less than the hand "
        "method supposes, and the hand GZ is too low. In a deep, narrow tank the surface widens as she heels, and the "
        "hand GZ is too high. GM is corrected alike in both."
    ),
    "imo_k": (
        "The conditions in this booklet take each slack tank's moment from the coefficient k, which stands for a "
        "half-full tank of the same proportions. The hand method takes the upright moment times the sine of the heel "
        "instead, because that needs no further tables. For wide, shallow tanks the hand GZ is then lower at large "
        "angles, and for deep, narrow ones higher. GM is corrected alike in both."
    ),
    "inertia": "The hand method corrects GZ for free surfaces just as the conditions in this booklet do.",
}


def _step(number: int, title: str, text: str) -> list[Block]:
    return [Heading(f"Step {number}: {title}", 3), Paragraph(text)]


def _tanks(hand: HandCalculation, ship: Ship, outline: Outline) -> list[Block]:
    decimals = mass_decimals(hand.displacement)
    slack = (
        " For each kind of consumable on board, count the pair or single tank with the greatest moment as slack, even "
        "if it is full or empty."
        if ship.vessel.free_surfaces.slack_consumables
        else ""
    )
    text = (
        f"Sound each tank, and read its volume, centre and inertia from {outline.annex('tank_tables')}. Mass is volume "
        "× density. For a slack tank whose level stays fixed, the free-surface moment (FSM) is inertia × density. "
        "For one whose level will change at sea, take the greatest moment from the capacity table in "
        f"{chapter('arrangement')}, and for a nominally full cargo tank the moment at 98%, each in proportion to the "
        f"density.{slack}"
    )
    columns = [Column("Tank", kind="text"), Column("Sounding", "m"), Column("Volume", "m³", max(decimals, 2))]
    columns += [Column("Density", "t/m³", 3), Column("Mass", "t", decimals), Column("FSM", "t·m", decimals)]
    rows: list[Row] = [
        [line.name, line.sounding, line.volume, line.density, line.mass, line.free_surface_moment, line.source]
        for line in hand.lines
        if line.volume is not None
    ]
    table = Table("example-tanks", [*columns, Column("FSM taken as", kind="text")], rows)
    return [*_step(1, "tanks", text), table if rows else Paragraph("In this condition all tanks are empty.")]


def _moments(hand: HandCalculation) -> list[Block]:
    decimals = mass_decimals(hand.displacement)
    columns = [Column("Item", kind="text"), Column("Mass", "t", decimals), *moment_columns(decimals)]
    rows: list[Row] = [
        [
            line.name,
            line.mass,
            *(figure for centre in (line.lcg, line.tcg, line.vcg) for figure in (centre, centre * line.mass)),
            line.free_surface_moment or "",
        ]
        for line in hand.lines
    ]
    sums = [sum(line.mass * getattr(line, centre) for line in hand.lines) for centre in ("lcg", "tcg", "vcg")]
    total: Row = [
        "Displacement",
        hand.displacement,
        hand.lcg,
        sums[0],
        hand.tcg,
        sums[1],
        hand.kg,
        sums[2],
        hand.free_surface_moment,
    ]
    text = (
        "Multiply each mass by its three centres, and add up the columns. Each total moment divided by the "
        "displacement gives the ship's centre of gravity; its VCG is KG."
    )
    table = Table("example-moments", [*columns, Column("FSM", "t·m", decimals)], rows, totals=[total])
    return [*_step(2, "weights and moments", text), table]


def _hydrostatics(hand: HandCalculation, ship: Ship, result: ConditionResult, outline: Outline) -> list[Block]:
    vessel, decimals = ship.vessel, mass_decimals(hand.displacement)
    titles = ("Displ.", "Draught", "LCB", "KB", "KM", *(("LCF", "MCT") if hand.share is None else ()))
    units = {"Displ.": ("t", decimals), "MCT": ("t·m/cm", decimals + 1)}
    columns = [Column("Table", kind="text"), Column("Line", kind="text")]
    columns += [*(Column(title, *units.get(title, ("m", 3))) for title in titles), Column("Trimming lever", "m", 3)]
    rows: list[Row] = []
    for found in hand.readings:
        figures = [*(found.reading.found[title] for title in titles), found.lever]
        rows += [
            [trim_name(found.trim), "Lighter", *(found.reading.below[title] for title in titles)],
            ["", "Heavier", *(found.reading.above[title] for title in titles)],
            [Cell("", strong=True), Cell("Interpolated", strong=True), *(Cell(f, strong=True) for f in figures)],
        ]
    text = (
        f"Enter the hydrostatic tables of {outline.annex('hydrostatics')} with the displacement, first multiplied by "
        f"{vessel.water_density:.3f} and divided by the water's density if that differs"
        + (f" (here {result.water_density:.3f} t/m³)" if result.water_density != vessel.water_density else "")
        + ". For each table's trim, work out the trimming lever = LCB − LCG + (KG − KB) × trim ÷ L, with L = "
        f"{vessel.length_bp:g} m. While it is positive she trims further by the stern. Her trim lies between the two "
        "tables where it changes sign."
    )
    return [*_step(3, "hydrostatics", text), Table("example-hydrostatics", columns, rows)]


def _signed(value: float) -> str:
    return f"({number(value, 3)})" if value < 0 else number(value, 3)


def _position_rows(hand: HandCalculation, length: float) -> list[Row]:
    first, last = hand.readings[0], hand.readings[-1]
    near, far = first.reading.found, last.reading.found
    if hand.share is None:
        change = hand.trim - first.trim
        moment = f"{hand.table_displacement:g} × {_signed(first.lever)} ÷ (100 × {near['MCT']:g})"
        shift = f"{number(near['Draught'], 3)} + {_signed(change)} × ({number(near['LCF'], 3)} ÷ {length:g} − 0.5)"
        return [
            ["Further trim", "displacement × lever ÷ (100 × MCT)", moment, change],
            [
                "Trim",
                "table's trim + further trim",
                f"{number(first.trim, 3)} + {_signed(change)}",
                Cell(hand.trim, kind="trim"),
            ],
            ["Draught amidships", "draught + further trim × (LCF ÷ L − 0.5)", shift, hand.draught],
            ["KM", "from the table", "", hand.km],
        ]

    def step(start: float, end: float) -> str:
        return f"{number(start, 3)} + {number(hand.share, 3)} × ({number(end, 3)} − {_signed(start)})"

    rule = "first + f × (second − first)"
    fraction = f"{number(first.lever, 3)} ÷ ({number(first.lever, 3)} − {_signed(last.lever)})"
    return [
        ["Fraction f", "first lever ÷ (first − second)", fraction, hand.share],
        ["Trim", rule, step(first.trim, last.trim), Cell(hand.trim, kind="trim")],
        ["Draught amidships", rule, step(near["Draught"], far["Draught"]), hand.draught],
        ["KM", rule, step(near["KM"], far["KM"]), hand.km],
    ]


def _answers(hand: HandCalculation, length: float) -> list[Block]:
    draught, trim, decimals = number(hand.draught, 3), _signed(hand.trim), mass_decimals(hand.displacement)
    correction = f"{number(hand.free_surface_moment, decimals)} ÷ {number(hand.displacement, decimals)}"
    rows: list[Row] = [
        *_position_rows(hand, length),
        ["Draught at AP", "amidships + trim ÷ 2", f"{draught} + {trim} ÷ 2", Cell(hand.draught_aft, strong=True)],
        ["Draught at FP", "amidships − trim ÷ 2", f"{draught} − {trim} ÷ 2", Cell(hand.draught_fwd, strong=True)],
        ["Free-surface correction", "FSM ÷ displacement", correction, hand.free_surface_correction],
        [
            "KG, corrected",
            "KG + correction",
            f"{number(hand.kg, 3)} + {number(hand.free_surface_correction, 3)}",
            Cell(hand.kg_fluid, strong=True),
        ],
        [
            "GM, corrected",
            "KM − corrected KG",
            f"{number(hand.km, 3)} − {number(hand.kg_fluid, 3)}",
            Cell(hand.gm, strong=True),
        ],
        [
            "List, in degrees",
            "tan list = TCG ÷ GM",
            f"{number(abs(hand.tcg), 3)} ÷ {_signed(hand.gm)}",
            Cell(hand.heel, decimals=1, kind="heel"),
        ],
    ]
    columns = [*(Column(title, kind="text") for title in ("Quantity", "Rule", "Working")), Column("Result", "m", 3)]
    text = "Trim by the stern is positive. The rule for the list holds only while the list is under about 5°."
    return [*_step(4, "draughts and GM", text), Table("example-answers", columns, rows)]


def _levers(example: WorkedExample, method: str, outline: Outline) -> list[Block]:
    columns = [Column("Heel", "°", 0 if all(line.heel.is_integer() for line in example.levers) else 1)]
    titles = ("KN", "KG × sin", "TCG × cos", "Correction × sin", "GZ by hand", "Booklet's correction", "Booklet's GZ")
    rows: list[Row] = [
        [
            *(line.heel, line.kn, line.solid, line.off_centre, line.hand_correction),
            *(Cell(line.hand_gz, strong=True), line.correction, Cell(line.gz, strong=True)),
        ]
        for line in example.levers
    ]
    text = (
        f"This step is needed only to see the curve itself. Read KN from {outline.annex('cross_curves')}, between the "
        "same trims. GZ = KN − KG × sin heel − TCG × cos heel − free-surface correction × sin heel. The last two "
        f"columns are by {FREE_SURFACE_METHODS[method]}."
    )
    table = Table("example-levers", [*columns, *(Column(title, "m", 3) for title in titles)], rows)
    return [*_step(6, "righting levers", text), table, Paragraph(DIFFERENCES[method])]


def _comparison(hand: HandCalculation, result: ConditionResult) -> list[Block]:
    pairs = {
        "Draught at AP": (hand.draught_aft, result.draught_aft),
        "Draught at FP": (hand.draught_fwd, result.draught_fwd),
        "KG, corrected": (hand.kg_fluid, result.vcg + result.free_surface_correction),
        "GM, corrected": (hand.gm, result.gm_fluid),
    }
    rows: list[Row] = [
        [name, mine, exact, None if exact is None else mine - round(exact, 3)] for name, (mine, exact) in pairs.items()
    ]
    columns = [Column("Quantity", kind="text"), *(Column(t, "m", 3) for t in ("By hand", "Computed", "Difference"))]
    note = "The differences come from rounding and from interpolating along straight lines."
    if abs(result.heel or 0.0) > 1:
        note += " The hand draughts are those upright, and the computed ones those at her list."
    return [Table("example-comparison", columns, rows, "The hand calculation beside the computed condition", note=note)]


def _limit(example: WorkedExample) -> list[Block]:
    text = (
        f"See that she is loaded as {chapter('limits')} assumes. Read its rows for the draughts and trims on either "
        "side of hers. Take the lowest Max KG, or her KM less the highest Min GM if that is lower. The corrected KG "
        "must not be above it."
    )
    hand, limit = example.hand, example.limit
    if limit is None:
        return [*_step(5, "the limit", text), Notice("warning", "The tables give no limit for this loading.")]
    within = hand.kg_fluid <= limit.highest and (limit.lowest is None or hand.kg_fluid >= limit.lowest)
    facts = [
        Fact("KG, corrected", hand.kg_fluid, "m", 3),
        Fact("Greatest permitted KG", limit.highest, "m", 3),
        *([] if limit.lowest is None else [Fact("Least permitted KG", limit.lowest, "m", 3)]),
        Fact("Margin to the greatest", limit.highest - hand.kg_fluid, "m", 3),
        Fact("Within the limit", ("not_evaluated" if limit.left_out else "pass") if within else "fail", kind="status"),
    ]
    lacking = [Notice("warning", words) for words in not_covered(limit.left_out)]
    return [*_step(5, "the limit", text), Facts(facts, columns=2), *lacking]


def example_blocks(ship: Ship, results: BookletResults, outline: Outline) -> list[Block]:
    blocks: list[Block] = [Heading("Worked example", index=["Worked example", "Hand calculation"])]
    if example := results.example:
        result, hand = results.conditions[example.place], example.hand
        blocks += [
            Paragraph(f"This is condition {example.place + 1}, {result.name}, worked from the printed tables alone."),
            *_tanks(hand, ship, outline),
            *_moments(hand),
            *_hydrostatics(hand, ship, result, outline),
            *_answers(hand, ship.vessel.length_bp),
            *_limit(example),
            *(_levers(example, results.free_surface, outline) if example.levers else []),
            *_comparison(hand, result),
        ]
    else:
        blocks.append(Notice("warning", results.omissions["example"], "No example could be worked."))
    return [*blocks, *blank_form(ship)]
