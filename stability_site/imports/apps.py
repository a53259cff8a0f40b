from importlib import import_module

from django.apps import AppConfig


class ImportsConfig(AppConfig):
    name = "stability_site.imports"

    def ready(self) -> None:
        from stability_site.vessels import navigation

        for module in ("geometry", "heavy_shapes", "vessel_files"):
            import_module(f"stability_site.imports.{module}")  # Registers its job.
        navigation.add("Model", "Import", "imports:geometry", 80)
