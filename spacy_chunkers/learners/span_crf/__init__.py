"""Spans from few sentences: a CRF on sparse and dense features, whose tags share weights."""
