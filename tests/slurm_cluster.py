"""A real Slurm of one node on loopback, with no accounting. It needs root."""

import os
import socket
import subprocess
import tempfile
from contextlib import ExitStack, contextmanager
from pathlib import Path
from unittest import mock

from conftest import wait_for

PROGRAMS = ("munged", "slurmctld", "slurmd", "sbatch", "srun", "squeue", "scancel", "scontrol")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def configuration(folder, largest_array):
    host = socket.gethostname().partition(".")[0]
    settings = {
        **{"ClusterName": "loopback", "SlurmUser": "root", "SlurmctldHost": f"{host}(127.0.0.1)"},
        **{"SlurmctldPort": free_port(), "SlurmdPort": free_port()},
        "CommunicationParameters": "NoCtldInAddrAny,NoInAddrAny",
        "AuthInfo": f"socket={folder}/munge.socket",
        **{"ProctrackType": "proctrack/linuxproc", "TaskPlugin": "task/none", "MpiDefault": "none"},
        **{"SelectType": "select/cons_tres", "SelectTypeParameters": "CR_CPU"},
        **{"SchedulerParameters": "sched_interval=1,batch_sched_delay=0", "SlurmdParameters": "config_overrides"},
        **{"MaxArraySize": largest_array, "ReturnToService": 2},
        **{"StateSaveLocation": folder, "SlurmdSpoolDir": folder},
        **{"SlurmctldPidFile": folder / "slurmctld.pid", "SlurmdPidFile": folder / "slurmd.pid"},
        "NodeName": f"{host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000",
        "PartitionName": "main Nodes=ALL Default=YES",
    }
    return "".join(f"{key}={value}\n" for key, value in settings.items())


def answer(*command):
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout


@contextmanager
def slurm_cluster(largest_array=1001):
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        folder.chmod(0o755)
        (folder / "slurm.conf").write_text(configuration(folder, largest_array))
        (folder / "munge.key").write_bytes(os.urandom(64))
        (folder / "munge.key").chmod(0o600)
        stack.enter_context(mock.patch.dict(os.environ, SLURM_CONF=str(folder / "slurm.conf")))

        def serve(*command):
            daemon = stack.enter_context(subprocess.Popen(command, stdin=subprocess.DEVNULL))
            stack.callback(daemon.terminate)

        files = (f"--{kind}-file={folder}/munge.{kind}" for kind in ("key", "pid", "seed"))
        serve("munged", "--foreground", "--force", f"--socket={folder}/munge.socket", *files)
        wait_for((folder / "munge.socket").exists, seconds=30)
        serve("slurmctld", "-D")
        serve("slurmd", "-D")
        wait_for(lambda: "State=IDLE " in answer("scontrol", "show", "nodes"), seconds=60)
        try:
            yield
        finally:
            answer("scancel", "--partition=main")
            wait_for(lambda: not answer("squeue", "--noheader"), seconds=60)
