from django.apps import AppConfig


class BookletsConfig(AppConfig):
    name = "stability_site.booklets"

    def ready(self) -> None:
        from stability_site.booklets import (
            handlers,  # noqa: F401
            review_status,
        )
        from stability_site.vessels import navigation

        navigation.add("", "Booklets", "booklets:list", 110)
        navigation.add_steps(review_status.overview_steps)
        navigation.set_reviewer_page("booklets:list")
