"""The Velocity Template Language."""
