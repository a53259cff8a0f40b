from django.urls import include, path

from stability_site.booklets import api
from stability_site.booklets.models import FileKind

_FILES = {
    FileKind.PDF: ("application/pdf", "Download the PDF: the issued one, or the draft until then"),
    FileKind.VESSEL: ("application/zip", "Download the vessel file of an issued revision, with its geometry"),
    FileKind.INPUTS: ("application/json", "Download the inputs, with the SHA-256 of each geometry file"),
    FileKind.RESULTS: ("application/json", "Download the results, as the version that calculated them wrote them"),
}
_of_one_booklet = [
    path("", api.BookletView.as_view(), name="api-booklet"),
    *(path(f"{kind}/", api.file_view(kind, *about), name=f"api-booklet-{kind}") for kind, about in _FILES.items()),
    path("check/", api.CheckView.as_view(), name="api-booklet-check"),
    path("issue/", api.IssueView.as_view(), name="api-booklet-issue"),
    path("recipients/", api.RecipientsView.as_view(), name="api-booklet-recipients"),
    path("decision/", api.DecisionView.as_view(), name="api-booklet-decision"),
    path("comments/", api.CommentsView.as_view(), name="api-booklet-comments"),
    path("verification/", api.VerificationView.as_view(), name="api-booklet-verification"),
    path("compare/<int:other>/", api.ComparisonView.as_view(), name="api-booklet-compare"),
]

urlpatterns = [
    path("booklets/", api.AllBookletsView.as_view(), name="api-all-booklets"),
    path("booklets/identify/", api.IdentifyView.as_view(), name="api-booklet-identify"),
    path("booklets/recheck/", api.RecheckView.as_view(), name="api-booklets-recheck"),
    path("vessels/<int:vessel_id>/booklets/", api.BookletsView.as_view(), name="api-booklets"),
    path("vessels/<int:vessel_id>/booklets/<int:pk>/", include(_of_one_booklet)),
]
