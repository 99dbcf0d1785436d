"""Sends the mail that waits in the outbox."""
