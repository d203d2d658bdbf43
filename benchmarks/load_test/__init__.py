"""The load-test tutorial: measure a real server lightly, and predict it under heavy load."""
