"""The OpenFAST engine: decks, TurbSim, processes and output files."""
