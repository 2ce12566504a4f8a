"""What turbines log: the groups of inputs that may be absent, and the sets of them that an emulator learns."""

from itertools import product

from monopile_loads.table.columns import SCADA_SIGNALS

SENSOR_GROUPS = {
    **{f"acc_{way}_std": (f"acc_{way}_std",) for way in ("fa", "ss")},
    "acc_extremes": tuple(f"acc_{way}_{end}" for way in ("fa", "ss") for end in ("min", "max")),
    "acc_abs_mean": ("acc_fa_abs_mean", "acc_ss_abs_mean"),
    **{f"acc_resultant_{form}": (f"acc_resultant_{form}",) for form in ("rms", "mean", "max")},
    "wind_speed_std": ("wind_speed_std",),
    "scada_std": tuple(f"{signal}_std" for signal in SCADA_SIGNALS[1:]),
    "scada_extremes": tuple(f"{signal}_{end}" for signal in SCADA_SIGNALS for end in ("min", "max")),
}
ACCELEROMETERS = {
    "all statistics": ("acc_fa_std", "acc_ss_std", "acc_extremes"),
    "standard deviations or RMS": ("acc_fa_std", "acc_ss_std"),
    "rectified means": ("acc_abs_mean",),
    "extremes": ("acc_extremes",),
    "the resultant's RMS": ("acc_resultant_rms",),
    "the resultant's mean": ("acc_resultant_mean",),
    "the resultant's maximum": ("acc_resultant_max",),
    "fore-aft alone": ("acc_fa_std",),
    "side-side alone": ("acc_ss_std",),
    "none": (),
}
SCADA_FORMS = {
    "all statistics": ("wind_speed_std", "scada_std", "scada_extremes"),
    "no extremes": ("wind_speed_std", "scada_std"),
    "no standard deviations": ("scada_extremes",),
    "means and turbulence": ("wind_speed_std",),
    "means alone": (),
}
_SEAS = (("waves", "wave_misalignment"), ("waves",), ())
_STRUCTURES = (("tower_mass", "beam"), ("tower_mass",), ())


def sensor_sets(optional: list[str]) -> list[int]:
    """As patterns of those optional groups, best first: a row takes the first for which it has all inputs."""
    sets = product(ACCELEROMETERS.values(), SCADA_FORMS.values(), _SEAS, _STRUCTURES)
    # A rare accelerometer goes without the halfway cases, which keeps the file small.
    kept = [
        {group for part in parts for group in part}
        for parts in sets
        if "acc_ss_std" in parts[0][1:] or (parts[2] != _SEAS[1] and parts[3] != _STRUCTURES[2])
    ]
    patterns = [sum(1 << place for place, group in enumerate(optional) if group not in groups) for groups in kept]
    return list(dict.fromkeys([*patterns, 2 ** len(optional) - 1]))
