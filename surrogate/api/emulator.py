"""Load an emulator and predict, with NumPy and pandas alone."""

import copy
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from monopile_loads.errors import InputError
from monopile_loads.table.columns import BEAM, dem_column
from surrogate.model.model import Model
from surrogate.model.prediction import predict_rows
from surrogate.model.storage import load_model, locate, save_model


class Emulator:
    """Fatigue loads from 10-minute statistics. Get one with `Emulator.load`, or from `surrogate.train`.

    Examples
    --------
    >>> import simgen
    >>> from surrogate import Emulator
    >>> emulator = Emulator.load("nrel5mw")
    >>> emulator.targets[:2]
    ['dem_fa', 'dem_ss']
    >>> loads = emulator.predict(simgen.read_table("examples/data/table.csv"), targets=["dem_fa"])
    >>> list(loads)
    ['dem_fa', 'dem_fa_low', 'dem_fa_high', 'in_domain']
    >>> emulator.save("runs/copy.emulator")
    """

    _model: Model

    @classmethod
    def load(cls, name_or_path: str | Path) -> "Emulator":
        """Open a shipped emulator, or a file from `train`. Nothing in the file is ever run.

        Parameters
        ----------
        name_or_path : str or Path
            A file, or a shipped turbine's name, such as `nrel5mw` or `iea15mw`. The name with `-field` added is the
            emulator for real sensors.

        Returns
        -------
        Emulator

        Raises
        ------
        InputError
            If the name is unknown, or the file is damaged or from a newer release.
        """
        emulator = cls()
        emulator._model = load_model(locate(name_or_path))
        return emulator

    def save(self, path: str | Path) -> None:
        """Write the emulator to a file that `Emulator.load` and the commands read.

        Parameters
        ----------
        path : str or Path
            The file to write, by custom ending in `.emulator`.
        """
        save_model(self._model, Path(path))

    @property
    def inputs(self) -> list[str]:
        """The columns that it reads. A site file adds what its beam model tells, which is optional and not listed."""
        return [name for name in self._model.encoder.inputs if name not in BEAM]

    @property
    def targets(self) -> list[str]:
        """The columns of loads that it gives."""
        return [dem_column(*self._model.targets[place], self._model.wohler_exponent) for place in self._model.shown]

    @property
    def info(self) -> dict[str, Any]:
        """`turbine`, `wohler_exponent`, `reference_cycles`, `ranges`, `optional_inputs`, `provenance` and `scores`."""
        model = self._model
        optional = model.encoder.left_out(-1)
        facts: dict[str, Any] = {
            "turbine": model.turbine,
            "wohler_exponent": model.wohler_exponent,
            "reference_cycles": model.reference_cycles,
        }
        facts |= {
            "ranges": {name: own for name, own in model.domain.ranges.items() if name not in BEAM},
            "optional_inputs": [name for name in self.inputs if name in optional],
        }
        return copy.deepcopy(facts | {key: model.about[key] for key in ("provenance", "scores")})

    def predict(self, table: pd.DataFrame | Mapping[str, Any], *, targets: Sequence[str] | None = None) -> pd.DataFrame:
        """Predict each row's damage-equivalent moments.

        Parameters
        ----------
        table : pandas.DataFrame or mapping
            The columns that `inputs` names, in the units of the 10-minute table. In a mapping, one number stands for
            every row.
        targets : sequence of str, optional
            The DEM columns to give. The default is all of them.

        Returns
        -------
        pandas.DataFrame
            Each DEM in kN·m, its 90 % interval as `..._low` and `..._high`, and `in_domain`, on the table's index.
            A row with a missing input gets NaN. `attrs` state the DEMs' m and N_eq.

        Raises
        ------
        InputError
            If the table lacks inputs, or is of another turbine or m.
        """
        return predict_rows(self._model, table, "The table", [targets] if isinstance(targets, str) else targets)[0]


def model_of(emulator: str | Path | Emulator) -> Model:
    """The fitted state behind a shipped emulator's name, a file or an `Emulator`."""
    if isinstance(emulator, Emulator):
        return emulator._model
    if not isinstance(emulator, str | os.PathLike):
        raise InputError(f"An emulator is given by its name, its file or an Emulator, not {type(emulator).__name__}.")
    return load_model(locate(emulator))


def emulator_of(model: Model) -> Emulator:
    emulator = Emulator()
    emulator._model = model
    return emulator
