"""The kind `written`."""
