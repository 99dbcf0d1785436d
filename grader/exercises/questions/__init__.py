"""The parts of the kinds that ask a question about a grammar, rather than for a grammar."""
