"""The commands. Nothing slow to import is loaded before one of them runs."""
