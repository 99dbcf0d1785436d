"""How people get into a course and into their accounts, and what administrators do about them."""
