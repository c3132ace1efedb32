"""Methodology documents and redlines: one model of the text, which HTML, Word and Markdown each set out."""
