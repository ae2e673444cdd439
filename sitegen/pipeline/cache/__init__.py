"""What earlier builds stored, and the folder that it is in."""
