"""The FreeMarker Template Language."""
