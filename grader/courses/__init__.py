"""What people do: enrol, submit, grade, regrade, export.

Imports go one way: lifecycle, then reports and integrations, coursework, grades, people, the loose modules.
"""
