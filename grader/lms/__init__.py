"""Talking to other systems: LTI 1.3 and webhooks."""
