"""From a Petri net to the Markov chain of its markings."""
