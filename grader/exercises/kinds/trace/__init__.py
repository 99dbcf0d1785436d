"""The kind `trace`: write out the run of a machine, or the phases of an exhaustive search."""
