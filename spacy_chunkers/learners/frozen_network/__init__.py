"""A chunker that is a pretrained network, and what training adds on top of it."""
