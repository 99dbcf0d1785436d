"""Accounts and enrolments: how people sign in and get into a course."""
