"""Plans and evaluates rules, reusing what a change does not touch."""
