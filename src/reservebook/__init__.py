"""Grid operators' reserve methodologies as versioned rules you can run, redline and test."""
