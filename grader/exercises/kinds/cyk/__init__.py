"""The kind `cyk`."""
