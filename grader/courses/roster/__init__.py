"""Rosters: from a file to rows, from rows to a plan that staff can look at, and from the plan to enrolments."""
