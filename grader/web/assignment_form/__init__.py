"""The fields of the assignment editor. They are generated from a kind's keys, so a new kind adds no code."""
