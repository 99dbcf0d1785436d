"""The kind `closure`."""
