"""Changes to a whole course or person: creating, copying, erasing, and the demo class."""
