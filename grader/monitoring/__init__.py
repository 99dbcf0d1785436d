"""Whether the service is working: health checks and metrics."""
