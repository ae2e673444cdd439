"""What compiled Velocity templates call."""
