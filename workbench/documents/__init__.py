"""The text of documents (HTML, Markdown, subtitles, JSON, CoNLL-U, Word and PDF), with its places in the file."""
