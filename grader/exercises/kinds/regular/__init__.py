"""The kind `regular`."""
