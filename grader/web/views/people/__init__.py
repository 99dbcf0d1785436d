"""A course's people: the list, one person, merging, rosters, and first passwords."""

from grader.web.views.people import listing, merging, passwords, person, roster
from grader.web.views.people.base import blueprint

__all__ = ["blueprint", "listing", "merging", "passwords", "person", "roster"]
