"""Answers to questions: documents in, documents out."""
