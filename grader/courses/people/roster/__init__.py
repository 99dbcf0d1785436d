"""Importing a roster: read the file into rows, plan the changes for staff to review, then apply them."""
