"""Start and stop the processes of the service."""
