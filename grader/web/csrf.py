"""Every form needs its CSRF token. Blueprints that programs call opt out with `csrf.exempt`."""

from flask_wtf import CSRFProtect

csrf = CSRFProtect()
