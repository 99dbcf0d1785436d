"""Data for staff's pages. It covers current students only, not staff or students who have left."""
