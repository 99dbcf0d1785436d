from tests.support.lms.campus import campus, vendor

__all__ = ["campus", "vendor"]
