"""What an emulator is made of, in NumPy alone."""
