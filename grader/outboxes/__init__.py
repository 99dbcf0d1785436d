"""Background work that waits in the database: grading jobs, deliveries and mail."""
