"""Words in one grammar: membership, derivations and parse trees."""
