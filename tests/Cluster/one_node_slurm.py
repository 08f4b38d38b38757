"""A real Slurm cluster of one node, private to a test: its own folder, munge key and loopback ports. Needs root."""

import os
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path

PROGRAMS = ["munged", "slurmctld", "slurmd", "sbatch", "unshare"]
CPUS = 4
MAX_ARRAY_SIZE = 5

CONFIGURATION = """
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket={home}/munge.socket
StateSaveLocation={home}
SlurmdSpoolDir={home}/spool
SlurmctldPidFile={home}/slurmctld.pid
SlurmdPidFile={home}/slurmd.pid
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
KillWait=2
MaxArraySize={largest_array}
NodeName=localhost NodeAddr=127.0.0.1 CPUs={cpus}
PartitionName=all Nodes=localhost Default=YES State=UP
PartitionName=other Nodes=localhost State=UP
"""


def is_available():
    return os.geteuid() == 0 and all(shutil.which(program) for program in PROGRAMS)


def wait_until(condition, what, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"still waiting for {what}")
        time.sleep(0.05)


def free_ports(count):
    sockets = [socket.create_server(("127.0.0.1", 0)) for _ in range(count)]
    ports = [each.getsockname()[1] for each in sockets]
    for each in sockets:
        each.close()
    return ports


def listening_addresses(ports):
    """The addresses, in the kernel's hexadecimal form, on which any of the ports is open."""
    tables = [path for path in (Path("/proc/net/tcp"), Path("/proc/net/tcp6")) if path.exists()]
    rows = [line.split() for table in tables for line in table.read_text().splitlines()[1:]]
    bound = [row[1].split(":") for row in rows if row[3] == "0A"]
    return {address for address, port in bound if int(port, 16) in ports}


class OneNodeSlurm:
    def __init__(self):
        self.home = Path(tempfile.mkdtemp(prefix="slurm"))
        self.environment = {**os.environ, "SLURM_CONF": str(self.home / "slurm.conf")}
        self.daemons = []

    def start(self):
        ports = free_ports(2)
        self.home.chmod(0o755)
        (self.home / "spool").mkdir()
        (self.home / "slurm.conf").write_text(CONFIGURATION.format(home=self.home, ports=ports, cpus=CPUS, largest_array=MAX_ARRAY_SIZE))
        (self.home / "munge.key").touch(0o600)
        (self.home / "munge.key").write_bytes(os.urandom(128))
        files = [f"--{kind}-file={self.home}/munge.{kind}" for kind in ("key", "pid", "seed")]
        self.launch("munged", "--foreground", f"--socket={self.home}/munge.socket", *files)
        try:
            wait_until((self.home / "munge.socket").exists, "munge")
            self.launch("slurmctld", "-D")
            self.launch("slurmd", "-D")
            wait_until(lambda: self.ask("sinfo", "--noheader", "--format=%T") == "idle", "the node")
        except TimeoutError as error:
            raise TimeoutError(f"{error}\n{(self.home / 'daemons.log').read_text()}") from None
        assert listening_addresses(ports) == {"0100007F"}, "Slurm must listen on 127.0.0.1 alone"

    def stop(self):
        try:
            if len(self.daemons) == 3:
                self.ask("scancel", "--partition=all")
                wait_until(self.is_idle, "the jobs to end", seconds=20)
        finally:
            for daemon in reversed(self.daemons):
                daemon.terminate()
                daemon.wait(30)
            shutil.rmtree(self.home)

    def is_idle(self):
        return self.ask("squeue", "--noheader") == ""

    def ask(self, *command):
        return subprocess.run(command, env=self.environment, capture_output=True, text=True, timeout=60).stdout.strip()

    def launch(self, *command):
        # Slurm listens on the address of the host's name, so each daemon is given the name localhost.
        renamed = ["unshare", "--uts", "sh", "-c", 'hostname localhost && exec "$@"', "sh", *command]
        with open(self.home / "daemons.log", "a") as log:
            self.daemons.append(subprocess.Popen(renamed, env=self.environment, stdin=subprocess.DEVNULL, stdout=log, stderr=log))
