"""Physical constants and the conventions of a 10-minute window."""

GRAVITY = 9.81  # m/s²
AIR_DENSITY = 1.225  # kg/m³
SPEED_OF_SOUND = 335.0  # m/s
WATER_DENSITY = 1025.0  # kg/m³
ADDED_MASS_COEFFICIENT = 1.0
WAVE_DRAG_COEFFICIENT = 1.0
# Tp over these periods, for a JONSWAP spectrum with γ near 1.8, midway in a wind sea's range.
PERIOD_FACTORS = {"zero_crossing_period": 1.35, "mean_period": 1.25}
WAVE_BAND = (0.15708, 3.2)  # rad/s

OPENFAST_STEP = 0.025  # s, by default
SAMPLE_RATE = 10  # Hz
WINDOW_SECONDS = 600
LEAST_COVERAGE = 0.95  # of a window's samples
WINDOWS_PER_YEAR = 365.25 * 86_400 / WINDOW_SECONDS
WINDOW_SAMPLES = SAMPLE_RATE * WINDOW_SECONDS + 1  # both ends count

WOHLER_EXPONENT = 3.5
FURTHER_EXPONENTS = (3.0, 4.0, 5.0)
REFERENCE_CYCLES = 600.0

FAMILY = "any"
"""What a study, a table or an emulator calls its turbine, where every structure has another."""
