"""The learner of `english_phrases`: phrases as pairs of a first and a last word."""
