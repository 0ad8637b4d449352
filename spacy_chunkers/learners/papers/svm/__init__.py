"""Voted support vector machines: Kudo & Matsumoto (2001)."""
