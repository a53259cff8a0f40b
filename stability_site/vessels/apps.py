from django.apps import AppConfig

SECTIONS = {
    "particulars": ("Particulars", ""),
    "hull": ("Hull", "x runs forward from the aft perpendicular, y to port, and z up from the baseline."),
    "appendages": (
        "Appendages",
        "Volumes added to the hull's buoyancy (a skeg, a hatch trunk) or taken from it (a thruster tunnel).",
    ),
    "deck_edge": (
        "Deck edge",
        "Where the freeboard deck meets the side. It is found from the hull until you adopt that edge or enter your "
        "own: points in metres along one side, from aft to forward, which are mirrored to the other.",
    ),
    "draught_marks": ("Draught marks", "Where along the ship the marks are read. Keel thickness is under Particulars."),
    "frames": ("Frames", "With a frame spacing, any x may be typed as a frame: #12, or #12+0.3 for 0.3 m forward."),
    "connections": (
        "Connections",
        "Ducts, pipes and internal openings. Two tanks whose connection is open at sea share one surface. In damage, "
        "the spaces at both ends flood.",
    ),
    "windage": (
        "Windage",
        "Side views of deckhouses and fittings, for the weather criterion. The hull's profile is added if they leave "
        "it out. Overlaps count once, and what is under water is left out.",
    ),
    "lightship": ("Lightship", "The ship complete, without cargo, stores, crew or the contents of tanks."),
    "free_surfaces": ("Free surfaces", "Choices that IACS UI LL61 leaves to the designer and the Administration."),
    "criteria": ("Criteria", "Her type chooses the intact criteria, unless you choose them here or in a condition."),
    "criteria_sets": ("Your own criteria", "A set applies once it is chosen under Criteria, or in a condition."),
    "intact": ("Ship-type data", ""),
    "second_generation": ("Second generation", ""),
    "tables": ("Range of tables", ""),
    "damage": ("Damage settings", ""),
    "booklet": ("Booklet settings", ""),
}


class VesselsConfig(AppConfig):
    name = "stability_site.vessels"

    def ready(self) -> None:
        from stability_site.vessels import navigation
        from stability_site.vessels.editing import sections
        from stability_site.vessels.presenting import model_status

        for key, (title, introduction) in SECTIONS.items():
            sections.describe(key, title, introduction)
        navigation.add("", "Overview", "vessels:overview")
        navigation.add_section("Model", "Particulars", "particulars", 10)
        navigation.add_section("Model", "Frames", "frames", 20)
        navigation.add_section("Model", "Hull", "hull", 30)
        navigation.add_tabs("hull", "appendages", "deck_edge", "draught_marks")
        navigation.add("Model", "Spaces and tanks", "vessels:spaces", 40)
        navigation.add("Model", "Openings", "vessels:openings", 50)
        navigation.add_section("Model", "Connections", "connections", 55)
        navigation.add_section("Model", "Windage", "windage", 60)
        navigation.add("Model", "Arrangement and 3D", "vessels:arrangement", 70)
        navigation.add_section("Loading", "Lightship", "lightship", 10)
        navigation.add_section("Settings", "Criteria", "criteria", 10)
        navigation.add_tabs("criteria", "intact", "criteria_sets", "second_generation")
        navigation.add("Vessel", "People", "vessels:members", 10)
        navigation.add("Vessel", "Audit trail", "vessels:audit", 20)
        navigation.add_steps(model_status.model_steps)
