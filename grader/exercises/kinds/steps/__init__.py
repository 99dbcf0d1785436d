"""The kind `steps`."""
