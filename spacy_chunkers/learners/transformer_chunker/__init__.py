"""The learner of `transformer_chunker`: that of `pretrained_chunker`, around a teacher."""
