"""Bytes to rows and back: text, workbooks, archives and small tables."""
