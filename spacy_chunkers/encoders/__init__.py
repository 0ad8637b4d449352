"""Pretrained knowledge behind one interface: a row of features per token."""
