"""From 10-minute tables to an emulator."""
