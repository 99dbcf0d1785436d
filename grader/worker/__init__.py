"""Celery tasks and the sweeper: thin calls into `courses` and `lms`."""
