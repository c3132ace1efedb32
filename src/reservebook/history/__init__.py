"""Files to series: the history reader, the importers and the sample generator."""
