from tests.support.lms.campus import campus, campus_app, vendor

__all__ = ["campus", "campus_app", "vendor"]
