"""The kind `ambiguity`."""
