"""Support structures: detailed sites, their beam model, and simplified monopiles."""
