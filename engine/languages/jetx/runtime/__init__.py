"""What compiled jetbrick templates call."""
