"""Rotor, nacelle and controller data: a shipped turbine or the user's OpenFAST deck."""
