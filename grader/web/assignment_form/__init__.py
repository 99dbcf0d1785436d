"""The fields of the assignment editor. They are derived from a kind's model, so a new kind needs none."""
