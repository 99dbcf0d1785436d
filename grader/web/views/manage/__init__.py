"""An instructor's homework and assignments: the lists, the editor, the library, and files in and out."""

from grader.web.views.manage import dates, editing, exchange, extensions, homework, homework_parts, listing
from grader.web.views.manage.base import blueprint

__all__ = ["blueprint", "dates", "editing", "exchange", "extensions", "homework", "homework_parts", "listing"]
