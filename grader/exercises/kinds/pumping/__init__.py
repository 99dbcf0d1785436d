"""The kind `pumping`: show that a language is not regular, or not context-free."""
