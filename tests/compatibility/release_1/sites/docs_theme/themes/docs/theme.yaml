# Its own name means the bundled theme.
extends: docs
