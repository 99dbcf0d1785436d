"""A course's people: the list, one person, rosters, and first passwords."""

from grader.web.views.people import listing, member, passwords, roster
from grader.web.views.people.base import blueprint

__all__ = ["blueprint", "listing", "member", "passwords", "roster"]
