"""The kind `symbols`."""
