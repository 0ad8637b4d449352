"""The learner of `phrase_chunker`: an inner tagger, then a span CRF or an ensemble."""
