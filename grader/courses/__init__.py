"""What people do: enrol, submit, grade, regrade, export."""
