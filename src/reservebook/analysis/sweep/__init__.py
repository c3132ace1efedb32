"""Many scenarios of one spec, each reusing what its changes do not touch."""
