"""The kind `classify`: regular, context-free or neither, with evidence."""
