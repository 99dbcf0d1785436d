"""A course's people: the list, one person, rosters, and first passwords."""

from grader.web.views.people import listing, passwords, person, roster
from grader.web.views.people.base import blueprint

__all__ = ["blueprint", "listing", "passwords", "person", "roster"]
