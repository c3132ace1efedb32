"""One typed function behind each command."""
