"""Decoders that several learners share."""
