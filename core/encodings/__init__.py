"""From bytes to text: Unicode's encodings, and the font encodings from before Unicode."""
