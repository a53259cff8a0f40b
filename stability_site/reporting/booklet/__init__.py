"""The stability booklet, assembled from its results and printed."""

from stability_site.reporting.booklet.assembly import booklet_pdf, condition_pdf, printing_work
from stability_site.reporting.booklet.issue import Issue, Revision
from stability_site.reporting.booklet.outline import SECTIONS

__all__ = ["SECTIONS", "Issue", "Revision", "booklet_pdf", "condition_pdf", "printing_work"]
