"""Writes a drawn machine in the formats of other programs, and takes the positions out of their files."""
