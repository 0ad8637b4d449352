"""From whole phrases to facts, by rules. They take a step per phrase."""
