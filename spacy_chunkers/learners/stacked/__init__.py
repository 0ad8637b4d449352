"""The learner of `phrase_chunker`: an inner tagger, under summed chains or a span CRF."""
