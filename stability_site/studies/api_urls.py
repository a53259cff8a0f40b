from django.urls import URLPattern, path

from stability_site.studies import api
from stability_site.studies.study import STUDIES, Study

_STUDIES = "vessels/<int:vessel_id>/studies/"


def _routes_of(study: Study) -> list[URLPattern]:
    address, name = f"{_STUDIES}{study.slug}/", f"api-study-{study.slug}"
    details = (
        path(f"{address}details/{detail.slug}/", api.detail_view(study, detail), name=f"{name}-{detail.slug}")
        for detail in study.details
    )
    return [path(address, api.study_view(study), name=name), *details]


urlpatterns = [
    path(_STUDIES, api.StudyList.as_view(), name="api-studies"),
    *(route for study in STUDIES.values() for route in _routes_of(study)),
    path(f"{_STUDIES}<slug:study>/tables/", api.TableList.as_view(), name="api-studies-table-list"),
    path(f"{_STUDIES}<slug:study>/tables.<slug:form>", api.Tables.as_view(), name="api-studies-tables"),
    path(f"{_STUDIES}<slug:study>/pdf/", api.Pdf.as_view(), name="api-studies-pdf"),
]
