"""The kind `decide`."""
