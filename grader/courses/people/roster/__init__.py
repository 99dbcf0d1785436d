"""Rosters: from a file to rows, to a plan that staff can look at, to enrolments."""
