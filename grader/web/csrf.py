"""Every form needs its CSRF token. A blueprint that programs call is exempted by name."""

from flask_wtf import CSRFProtect

csrf = CSRFProtect()
