"""The kind `turing`: build a Turing machine for a language or a function."""
