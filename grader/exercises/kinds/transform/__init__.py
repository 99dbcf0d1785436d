"""The kind `transform`."""
