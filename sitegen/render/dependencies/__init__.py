"""What a job may read, and the record of what it did read."""
