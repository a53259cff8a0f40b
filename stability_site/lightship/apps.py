from django.apps import AppConfig


class LightshipConfig(AppConfig):
    name = "stability_site.lightship"

    def ready(self) -> None:
        from stability_site.lightship import services  # noqa: F401
        from stability_site.lightship.measurements import INCLINING, MEASUREMENTS, SIMPLE_ROLL_TEST
        from stability_site.schema_forms.wording import LAYOUTS, Panel
        from stability_site.vessels import navigation

        for kind in MEASUREMENTS.values():
            navigation.hide_section(kind.key)
        navigation.add("Loading", INCLINING.title, "lightship:measurement", 80, slug=INCLINING.slug)
        navigation.add("Loading", "Roll tests", "lightship:measurement", 90, slug=SIMPLE_ROLL_TEST.slug)
        LAYOUTS["Inclining"] = [
            Panel("", "name date place water_density"),
            Panel("", "waterline"),
            Panel("", "pendulums shifts"),
            Panel("", "tanks items"),
            Panel("Sister ship, or this ship's last test", "reference", folded=True),
            Panel("Method, accuracy and notes", "kg_method draught_accuracy weight_accuracy notes", folded=True),
        ]
