"""The background processes: the Celery worker, the sweeper and the embedded broker."""
