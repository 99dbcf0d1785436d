"""Running the service's parts as processes."""
