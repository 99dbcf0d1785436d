"""Showing, marking and solving regular languages: automata, expressions and regular grammars."""
