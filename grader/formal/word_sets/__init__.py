"""All the words of one length that a grammar derives, held as a decision diagram."""
