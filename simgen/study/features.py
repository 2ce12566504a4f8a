"""A study's settings for real operation, wakes and seas.

Every share is 0 by default, so that a study written before these existed keeps its meaning. The realistic values are
in templates/new_study.yaml.
"""

from typing import Annotated, Self

from pydantic import model_validator

from monopile_loads.reading.settings import Range, Settings, Share, within

StopRate = Annotated[Range, within(0.2, 20, "deg/s")]


class Events(Settings):
    """What interrupts plain production. The first three shares are of the windows in which the turbine runs."""

    curtailed_share: Share = 0.0
    stop_share: Share = 0.0
    start_share: Share = 0.0
    emergency_share: Share = 0.0
    """Of the stops."""
    power_limit: Annotated[Range, within(0.05, 1, "a fraction of rated power, not percent")] = (0.2, 0.9)
    slowed_share: Share = 0.0
    """Of the curtailed windows, in which the rotor also turns more slowly."""
    normal_stop_rate: StopRate = (1.0, 3.0)
    emergency_stop_rate: StopRate = (5.0, 8.0)
    yaw_scatter: Annotated[float, within(0, 15, "deg, standard deviation")] = 0.0
    yaw_loss_share: Share = 0.0
    """Of the idling windows, in which the nacelle doesn't follow the wind."""

    @model_validator(mode="after")
    def _shares_fit(self) -> Self:
        if self.curtailed_share + self.stop_share + self.start_share > 1 + 1e-9:
            raise ValueError("curtailed_share, stop_share and start_share add up to more than 1")
        return self


class Equipment(Settings):
    """How one turbine differs from the next."""

    tower_damper_share: Share = 0.0
    tower_damper: Annotated[Range, within(0, 0.2, "rad of pitch per m/s")] = (0.005, 0.03)
    exclusion_share: Share = 0.0
    """Of the cases whose rotor can turn at a third of f1."""
    exclusion_band: Annotated[Range, within(0.02, 0.6, "a fraction of the excluded speed")] = (0.1, 0.25)
    mass_imbalance: Annotated[Range, within(-0.05, 0.05, "a fraction of one blade's mass, not percent")] = (0.0, 0.0)
    pitch_imbalance: Annotated[Range, within(-5, 5, "deg")] = (0.0, 0.0)
    mass_damper_share: Share = 0.0
    """Of the structures, which then take their damping from the range below."""
    mass_damper_zeta1: Annotated[Range, within(0.0005, 0.15, "a fraction of critical, not percent")] = (0.025, 0.06)


class Wakes(Settings):
    share: Share = 0.0
    """Of the cases with wind between cut-in and cut-out."""
    distance: Annotated[Range, within(2, 40, "rotor diameters, not m")] = (4.0, 12.0)
    offset: Annotated[Range, within(-10, 10, "rotor diameters, not m")] = (-1.2, 1.2)


class Seas(Settings):
    short_crested_share: Share = 0.0
    spreading: Annotated[Range, within(0.5, 100, "the s of cos^2s")] = (1.0, 6.0)
    swell_share: Share = 0.0
    swell_energy: Annotated[Range, within(0.01, 0.95, "a fraction of the sea's energy")] = (0.1, 0.6)
    swell_tp: Annotated[Range, within(5, 25, "s")] = (9.0, 16.0)
    swell_misalignment: Annotated[Range, within(-180, 180, "deg")] = (-180.0, 180.0)
