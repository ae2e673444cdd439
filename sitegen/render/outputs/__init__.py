"""One function for each kind of job, which makes its result."""
