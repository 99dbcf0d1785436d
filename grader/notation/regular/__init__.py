"""Regular expressions and finite automata: typed text and JFLAP files <-> their values."""
