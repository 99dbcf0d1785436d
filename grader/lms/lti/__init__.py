"""LTI 1.3 Advantage, as the tool. What the specifications call a platform is an LMS, and a context its course."""
