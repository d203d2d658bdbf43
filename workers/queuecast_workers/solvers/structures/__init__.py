"""Systems of independent components, solved exactly on binary decision diagrams."""
