"""The kind `apply`."""
