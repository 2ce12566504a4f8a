"""From series to a thrust model, scored on stretches that its members never saw."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from monopile_loads.arrays import Array
from monopile_loads.constants import AIR_DENSITY, WINDOW_SECONDS
from monopile_loads.errors import InputError, log
from monopile_loads.output.progress import progress
from monopile_loads.output.wording import listed
from monopile_loads.table.columns import SCADA_SIGNALS
from surrogate.model.domain import fit_domain
from surrogate.model.inputs import check_units
from surrogate.thrust.dependence import input_worth
from surrogate.thrust.errors import summarise_errors
from surrogate.thrust.model import ThrustNetwork, as_window_means, features, filtered, lagged
from surrogate.thrust.records import Record, Recordings
from surrogate.training.libraries import NO_TENSORFLOW, has_tensorflow
from surrogate.training.linear import fit_linear
from surrogate.training.shapes import NetworkShape
from surrogate.training.splits import assign_folds

MOST_SECONDS, LEAST_SECONDS = 400_000, 300
MEMBERS = 3
KNEE_SHARE = 0.15  # of the largest thrust


def train_thrust(recordings: Recordings, seed: int) -> ThrustNetwork:
    if not has_tensorflow():
        raise InputError(
            f"A thrust model is a network, which is trained with TensorFlow. {NO_TENSORFLOW} Train it on another "
            "machine: the model then runs on this one too."
        )
    from surrogate.training.network import CHECKS, fit_network

    history, thrust, groups = _examples(recordings.records(with_thrust=True), recordings.rated_power or np.inf)
    if len(thrust) < LEAST_SECONDS:
        raise InputError(
            f"{listed(recordings.paths, 3)} has {len(thrust)} usable seconds, and {LEAST_SECONDS} are needed at "
            "least. Each needs the moment, and plausible SCADA in itself and the 5 s before. Check the units, and the "
            "rate of 1 Hz."
        )
    present, generator = as_window_means(history), np.random.default_rng(seed)
    check_units(present, str(recordings.paths[0]))
    rated_power = recordings.rated_power or max(float(np.quantile(present["power_mean"], 0.999)), 1.0)
    raw, knee = features(history), KNEE_SHARE * float(np.quantile(np.abs(thrust), 0.99))
    centre, scale = raw.mean(axis=0), raw.std(axis=0) + 1e-6
    encoded, values = ((raw - centre) / scale).astype(np.float32), np.arcsinh(thrust / knee)[:, None]

    # A few files each hold winds that no other does, so there every file lends minutes to be held out.
    unit = "10 minutes" if len(np.unique(groups // 10)) >= 40 else "minutes"
    fold = assign_folds(groups // 10 if unit == "10 minutes" else groups, 2 * MEMBERS + 2, generator)
    held, shape = (
        fold == 0,
        NetworkShape(3, 64, 3e-3, min(30_000 / len(thrust), 3.0), min(2000 + len(thrust) // 20, 12_000)),
    )
    trend, members = fit_linear(encoded[~held], values[~held], fold[~held]), []
    residual = values - trend(encoded)
    with progress("Training", MEMBERS * CHECKS) as advance:
        for stop in range(1, MEMBERS + 1):
            learn, watch = ((encoded[rows], residual[rows]) for rows in (~held & (fold != stop), fold == stop))
            members.append(fit_network(learn, watch, np.array([2.0]), shape, int(generator.integers(2**30)), advance))

    turbine = recordings.turbine and recordings.turbine.name
    limits = encoded.min(axis=0), encoded.max(axis=0)
    model = ThrustNetwork(
        centre, scale, *limits, trend, members, knee, rated_power, turbine or None, fit_domain(present, []), {}
    )
    seconds = pd.DataFrame(history[held, :, 0], columns=SCADA_SIGNALS)
    scores = summarise_errors(seconds.assign(true=thrust[held], thrust=model.thrust(history[held])))
    worth = input_worth(history[:, :, 0], thrust, rated_power)
    return model._replace(about={"seconds": len(thrust), "held_out": unit, "scores": scores, "inputs": worth})


def _examples(records: Iterable[Record], rated_power: float) -> tuple[Array, Array, Array]:
    """Histories, the thrust at standard density, and each second's minute. Past MOST_SECONDS, they are thinned."""
    parts: list[list[Array]] = [[np.zeros((0, len(SCADA_SIGNALS), 6)), np.zeros(0), np.zeros(0, int)]]
    stride, kept, usable, read, minutes = 1, 0, 0, 0, 0
    for record in records:
        signals = record.rating.as_nominal(record.signals) if record.rating else record.signals
        thrust = signals["thrust"] * AIR_DENSITY / signals.get("air_density", AIR_DENSITY)
        seconds, history = lagged(filtered(signals, rated_power))
        known = np.flatnonzero(np.isfinite(thrust[seconds]))
        chosen = known[-usable % stride :: stride]
        parts.append([history[chosen], thrust[seconds[chosen]], minutes + seconds[chosen] // 60])
        kept, usable, read = kept + len(chosen), usable + len(known), read + len(thrust)
        minutes += 10 * -(-len(thrust) // WINDOW_SECONDS)
        if kept > MOST_SECONDS:
            parts = [[np.concatenate(each)[::2] for each in zip(*parts, strict=True)]]
            stride, kept = 2 * stride, len(parts[0][1])
    log.info("%s of %s seconds are usable; %s are learnt from.", f"{usable:,}", f"{read:,}", f"{kept:,}")
    history, thrust, groups = (np.concatenate(each) for each in zip(*parts, strict=True))
    return history, thrust, groups
