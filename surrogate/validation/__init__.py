"""Scoring an emulator against a table."""
