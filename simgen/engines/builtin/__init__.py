"""The built-in engine: a time-domain aero-hydro-servo-elastic model. docs/builtin-engine.md has its equations."""
