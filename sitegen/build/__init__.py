"""What to do and in which process: plan, cache, workers and the output folder."""
