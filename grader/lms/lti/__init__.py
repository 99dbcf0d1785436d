"""LTI 1.3 Advantage, as the tool. In its terms an LMS is a platform, and a course there a context."""
