"""Auto-grading for formal-language coursework."""
