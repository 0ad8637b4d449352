"""The best spans under the rules of punctuation, and the probability of each."""
