"""Wind and wave climates."""
