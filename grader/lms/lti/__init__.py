"""The tool side of LTI 1.3 Advantage. LTI calls an LMS a platform, and a course in it a context."""
