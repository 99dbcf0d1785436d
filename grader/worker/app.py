"""The application for Celery's own commands, as in `celery -A grader.worker.app inspect ping`."""

import sys

from grader.store.settings import ServiceError, Settings
from grader.worker.tasks import make_app

try:
    app = make_app(Settings.from_environment())
except ServiceError as error:
    sys.exit(f"Error: {error}")  # Celery would show a traceback
