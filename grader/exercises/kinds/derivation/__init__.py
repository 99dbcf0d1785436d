"""The kind `derivation`."""
