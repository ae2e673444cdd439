"""What compiled FreeMarker templates call."""
