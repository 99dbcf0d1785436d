"""Marking an answer that is a grammar: its forms, its language, its credit and the cause of a fault."""
