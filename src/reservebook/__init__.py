"""Reserve methodologies as versioned rules."""
