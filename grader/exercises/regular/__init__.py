"""The parts of the kind `regular`: what an automaton must be, the evidence, the credit and the working."""
