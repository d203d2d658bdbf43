"""Other tools' files, to documents and back."""
