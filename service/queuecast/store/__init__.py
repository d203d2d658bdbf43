"""The record of everything, in SQL. Queries take a connection; their callers commit."""
