"""The rotor's thrust from 1 s SCADA (Noppe et al. 2018)."""
