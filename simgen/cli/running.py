"""The commands that run a study, and look after it."""

from dataclasses import fields
from typing import Annotated

import typer
from typer import Context, Option, Typer

import simgen
from monopile_loads.errors import InputError, argument
from monopile_loads.output.command_line import SOME_WORK_FAILED, Json, print_result
from simgen.cli.options import Folder, Jobs, OpenFast, TurbSim

app = Typer()


@app.command(epilog="Example: simgen run runs/small --jobs 4")
def run(
    context: Context,
    folder: Folder,
    jobs: Jobs = None,
    shard: Annotated[str, Option(metavar="I/N", help="Run only the I-th of N shares, counting from 1.")] = "1/1",
    keep_series: Annotated[bool, Option("--keep-series", help="Keep the time series in DIR/series.")] = False,
    openfast: OpenFast = None,
    turbsim: TurbSim = None,
    timeout: Annotated[float | None, Option(help="Seconds that an OpenFAST case may take.")] = None,
    time_step: Annotated[
        float | None,
        Option(help="Run the remaining cases with this OpenFAST time step, in s. The status lists those cases."),
    ] = None,
    slurm: Annotated[
        bool, Option("--slurm", help="Submit the cases to Slurm, and return. The flags below apply to Slurm alone.")
    ] = False,
    wait: Annotated[bool, Option("--wait", help="Return only when the tasks have ended.")] = False,
    partition: Annotated[
        str | None, Option(help="The Slurm partition [default: the study's, or else the cluster's].")
    ] = None,
    account: Annotated[
        str | None, Option(help="The Slurm account [default: the study's, or else the cluster's].")
    ] = None,
    time: Annotated[str | None, Option(help="Each task's limit: minutes, or HH:MM:SS [default: 240].")] = None,
    cores: Annotated[
        int | None, Option(help="The cores of each task, each of which runs one case [default: 1].")
    ] = None,
    memory: Annotated[str | None, Option(help="The memory of each task, such as 4G.")] = None,
    max_jobs: Annotated[int | None, Option(help="How many tasks may run at a time [default: 100].")] = None,
    cases_per_task: Annotated[
        int | None, Option(help="How many cases each task gets [default: as many as safely fit the time limit].")
    ] = None,
    setup: Annotated[
        list[str] | None, Option(help="A shell line to run first, such as 'module load openfast'.")
    ] = None,
    scratch: Annotated[str | None, Option(help="A node-local folder for OpenFAST's files, such as '$TMPDIR'.")] = None,
) -> None:
    """Simulate the cases that are not done, failed ones included, and write DIR/table.parquet."""
    flags = {field.name: context.params[field.name] for field in fields(simgen.Slurm)}
    cluster = {name: value for name, value in flags.items() if value is not False and value not in (None, (), [])}
    if cluster and not slurm:
        raise InputError(f"{argument(next(iter(cluster)))} is for Slurm. Add --slurm, or leave it out.")
    state = simgen.run(
        folder,
        jobs=jobs,
        shard=shard,
        keep_series=keep_series,
        openfast=simgen.OpenFast(executable=openfast, turbsim=turbsim, timeout=timeout, time_step=time_step),
        slurm=simgen.Slurm(**cluster) if slurm else None,
    )
    print_result(state)
    raise typer.Exit(SOME_WORK_FAILED if state.failed or (wait and state.pending) else 0)


@app.command(epilog="Example: simgen status runs/small --json")
def status(folder: Folder, as_json: Json = False) -> None:
    """Tell how far a run has come, and why cases failed."""
    print_result(simgen.status(folder), as_json)


@app.command(epilog="Example: simgen cancel runs/large")
def cancel(folder: Folder) -> None:
    """End a run's Slurm tasks. Finished cases are kept."""
    print_result(simgen.cancel(folder))


@app.command(epilog="Example: simgen doctor")
def doctor(as_json: Json = False) -> None:
    """Tell what is installed, and what each missing part would allow."""
    print_result(simgen.doctor(), as_json)
