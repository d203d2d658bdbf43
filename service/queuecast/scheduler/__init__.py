"""The loop that keeps work moving. Each step is safe to run in several processes at once."""
