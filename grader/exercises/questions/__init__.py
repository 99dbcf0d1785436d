"""What the kinds share that ask a question about a given grammar."""
