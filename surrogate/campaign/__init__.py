"""From measured files, as operators have them, to the 10-minute table."""
