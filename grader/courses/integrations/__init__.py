"""API tokens and webhooks: how other programs connect to a course."""
