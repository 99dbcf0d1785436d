"""What other programs are given and told."""
