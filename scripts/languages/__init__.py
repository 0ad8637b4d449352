"""The recipe of the network for many languages."""
