"""The performance targets, each measured as a ratio in one run. Start them with `scripts/benchmark`."""
