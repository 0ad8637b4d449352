"""From markup, e-mail and subtitles to plain text, and back to offsets in the source."""
