"""The kind `pda`: give a pushdown automaton for a language, or a grammar for a pushdown automaton."""
