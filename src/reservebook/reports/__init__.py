"""Results as terminal tables, CSV, JSON, Excel, HTML, Word and Markdown."""
