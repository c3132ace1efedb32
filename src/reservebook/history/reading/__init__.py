"""From a file to columns of numbers and instants, shared by the history reader and the importers."""
