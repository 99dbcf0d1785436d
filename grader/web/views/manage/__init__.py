"""An instructor's assignments: the list, the editor, the library, and files in and out."""

from grader.web.views.manage import dates, editing, exchange, listing
from grader.web.views.manage.base import blueprint

__all__ = ["blueprint", "dates", "editing", "exchange", "listing"]
