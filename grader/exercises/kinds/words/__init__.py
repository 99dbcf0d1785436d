"""The kind `words`."""
