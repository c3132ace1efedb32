"""The MW that each change between two specs is worth."""
