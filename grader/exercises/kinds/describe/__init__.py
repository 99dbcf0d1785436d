"""The kind `describe`."""
