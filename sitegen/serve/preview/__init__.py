"""The site as `serve` has it: its cache, its outputs and its errors. Start at `preview`."""
