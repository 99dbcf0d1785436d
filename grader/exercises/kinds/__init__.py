"""A folder for each kind of assignment, with its class in `assignment.py`. No kind imports another."""
