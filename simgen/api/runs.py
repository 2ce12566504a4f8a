"""Running a study, and looking after it."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from monopile_loads.errors import InputError, argument
from monopile_loads.output.results import Result
from simgen.api.options import OpenFast, Slurm, check_count, overrides
from simgen.running import queue
from simgen.running.folder import load_plan
from simgen.running.local import run_folder
from simgen.running.slurm import submit
from simgen.running.status import Status, folder_status


def run(
    folder: str | Path,
    *,
    jobs: int | None = None,
    shard: str | tuple[int, int] = (1, 1),
    keep_series: bool = False,
    openfast: OpenFast | None = None,
    slurm: Slurm | None = None,
) -> Status:
    """Simulate the cases that are not done, failed ones included, and write the folder's `table.parquet`.

    A case that fails raises no error: it is counted in the result's `failed`, and has no row.

    Parameters
    ----------
    folder : str or Path
        A run folder made by `build`.
    jobs : int, optional
        Cases at a time. By default one per core.
    shard : (int, int) or str
        Run only the I-th of N shares, counting from 1: `(1, 4)` or "1/4".
    keep_series : bool
        Keep the time series in the folder's `series`.
    openfast : OpenFast, optional
        The programs, the timeout and the time step, where they are not the study's.
    slurm : Slurm, optional
        Submit the cases to Slurm with these settings, instead of running them here.

    Returns
    -------
    Status
        As `status` gives it. `to_frame()` reads the 10-minute table.

    Examples
    --------
    >>> import simgen
    >>> planned = simgen.build(out="runs/small", structures=1, cases=2)
    >>> finished = simgen.run(planned.folder, jobs=1)
    >>> finished.done, finished.failed, "dem_fa" in finished.to_frame()
    (2, 0, True)
    """
    check_count("jobs", jobs)
    share, programs = _share(shard), overrides(openfast, OpenFast)
    if slurm is None:
        return run_folder(Path(folder), jobs, share, keep_series, None, **programs)
    cluster = overrides(slurm, Slurm)
    if jobs or share[1] > 1:
        raise InputError(
            f"{argument('slurm')} divides the cases among its tasks itself. "
            f"Leave {argument('shard')} out, and give {argument('cores')} in place of {argument('jobs')}."
        )
    return submit(Path(folder), keep_series, slurm.wait, cluster, **programs)


def _share(shard: str | tuple[int, int]) -> tuple[int, int]:
    text = "/".join(map(str, shard)) if isinstance(shard, tuple | list) else str(shard)
    found = re.fullmatch(r"\s*(\d{1,9})\s*/\s*(\d{1,9})\s*", text)
    if not found or not 1 <= int(found[1]) <= int(found[2]):
        raise InputError(f"{argument('shard', shard)}: write I/N with I from 1 to N, such as 1/4.")
    return int(found[1]), int(found[2])


def status(folder: str | Path) -> Status:
    """Tell how far a run has come, and why cases failed.

    Parameters
    ----------
    folder : str or Path
        A run folder made by `build`.

    Returns
    -------
    Status
        The cases that are `done`, `failed` and `pending`, the `failures` by cause, the time left in s, and the
        path of the `table` once it is written.

    Examples
    --------
    >>> import simgen
    >>> simgen.status(simgen.build(out="runs/planned", structures=1, cases=5).folder)
    0 of 5 cases done, 0 failed, 5 pending.
    """
    return folder_status(Path(folder))


@dataclass(frozen=True, repr=False)
class Cancellation(Result):
    """How many of a run's Slurm tasks were ended."""

    tasks: int
    _folder: Path

    def _blocks(self) -> list[str]:
        return [f"Cancelled {self.tasks} tasks. `simgen run {self._folder} --slurm` submits what is left."]

    def to_dict(self) -> dict[str, Any]:
        """Return the number of `tasks`."""
        return {"tasks": self.tasks}


def cancel(folder: str | Path) -> Cancellation:
    """End a run's Slurm tasks. Finished cases are kept.

    Parameters
    ----------
    folder : str or Path
        A run folder made by `build`.

    Returns
    -------
    Cancellation
        The number of `tasks` that were queued or running.

    Examples
    --------
    >>> import simgen
    >>> simgen.cancel(simgen.build(out="runs/planned", structures=1, cases=5).folder).tasks
    0
    """
    count = queue.cancel(Path(folder))
    if not count:
        load_plan(Path(folder))  # a wrong path must not pass for an empty queue
    return Cancellation(count, Path(folder))
