"""cluster/solve-parts with the published program, on local cores and on a real Slurm.

    python3 -m unittest discover -s tests/Cluster
"""

import os
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

import one_node_slurm
from one_node_slurm import wait_until

ROOT = Path(__file__).resolve().parents[2]
DLSMT = ROOT / "artifacts/dlsmt"
PARTS = 4

# The real solver, except that it records each part that it starts and hangs on those that the test names.
SOLVER = """#!/bin/sh
problem=$(cat)
part=$(echo "$problem" | sed -n 's/.*:source |part \\([0-9]*\\) of.*/\\1/p')
echo "$part" >>"{folder}/started"
if [ -e "{folder}/hang-$part" ]; then
    echo $$ >"{folder}/pid.$part" && mv "{folder}/pid.$part" "{folder}/pid-$part"
    exec sleep 100
fi
while [ -e "{folder}/hold" ]; do sleep 0.05; done
echo "$problem" | exec "{dlsmt}"
"""

UNSATISFIABLE = "colouring --vertices 8 --colours 7 --density 1"
SATISFIABLE = "colouring --vertices 30 --colours 30 --density 0.2"


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


class Scenarios:
    """What must hold wherever the parts run."""

    options = []
    environment = None

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.parts = self.folder / "the parts"
        self.solver = self.folder / "solver"
        self.solver.write_text(SOLVER.format(folder=self.folder, dlsmt=DLSMT))
        self.solver.chmod(0o755)

    def split(self, family):
        whole = self.folder / "whole.smt2"
        whole.write_bytes(subprocess.check_output([DLSMT, "generate", *family.split()]))
        subprocess.run([DLSMT, "split", whole, "--parts", str(PARTS), "--out", self.parts], check=True, capture_output=True)
        return whole.read_text()

    def start(self, *options):
        (self.folder / "started").write_text("")
        command = [ROOT / "cluster/solve-parts", *self.options, *options, "--solver", self.solver, self.parts]
        script = subprocess.Popen(command, env=self.environment, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
        self.addCleanup(script.terminate)
        return script

    def finish(self, script):
        output, errors = script.communicate(timeout=80)
        self.assertEqual(script.returncode, 0, errors)
        return output

    def started(self):
        return sorted(map(int, (self.folder / "started").read_text().split()))

    def hang(self, *parts):
        for part in parts:
            (self.folder / f"hang-{part}").touch()

    def hung(self, part):
        wait_until((self.folder / f"pid-{part}").exists, f"part {part} to start")
        return int((self.folder / f"pid-{part}").read_text())

    def test_killed_part_gives_unknown_and_is_the_only_one_run_again(self):
        self.split(UNSATISFIABLE)
        self.hang(3)
        script = self.start()
        self.kill(3, self.hung(3))
        self.assertEqual(self.finish(script), "unknown\n")
        self.assertEqual(self.started(), [1, 2, 3, 4])

        (self.folder / "hang-3").unlink()
        self.assertEqual(self.finish(self.start()), "unsat\n")
        self.assertEqual(self.started(), [3])
        self.assertEqual(self.finish(self.start()), "unsat\n")
        self.assertEqual(self.started(), [])

    def test_first_sat_stops_the_rest_and_prints_a_model_of_the_whole(self):
        whole = self.split(SATISFIABLE)
        verdicts = [subprocess.check_output([DLSMT, part], text=True) for part in sorted(self.parts.iterdir())]
        rest = set(range(1, PARTS + 1)) - {verdicts.index("sat\n") + 1}
        self.hang(*rest)
        (self.folder / "hold").touch()
        script = self.start()
        others = [self.hung(part) for part in rest]
        (self.folder / "hold").unlink()
        verdict, model = self.finish(script).split("\n", 1)
        self.assertEqual(verdict, "sat")
        wait_until(lambda: not any(map(is_running, others)), "the other parts to stop", seconds=20)

        assertions = [line for line in whole.splitlines() if line.startswith("(assert")]
        replay = model.strip()[1:-1] + "".join(assertions) + "(check-sat)"
        self.assertEqual(subprocess.check_output([DLSMT], input=replay, text=True), "sat\n")

    def test_lost_part_and_part_out_of_time_give_unknown(self):
        self.split(UNSATISFIABLE)
        self.hang(1)
        (self.parts / "part-4-of-4.smt2").unlink()
        self.assertEqual(self.finish(self.start("--time", "2")), "unknown\n")
        self.assertEqual(sorted(path.name for path in self.parts.glob("*.result")), ["part-2-of-4.result", "part-3-of-4.result"])

    def test_interrupt_stops_the_parts(self):
        self.split(UNSATISFIABLE)
        self.hang(2)
        script = self.start()
        solver = self.hung(2)
        script.terminate()
        self.assertEqual(script.communicate(timeout=30)[0], "")
        wait_until(lambda: not is_running(solver), "the part to stop", seconds=20)


class LocalTest(Scenarios, unittest.TestCase):
    options = ["--local", "--jobs", str(PARTS)]

    def kill(self, _part, solver):
        os.kill(solver, signal.SIGKILL)

    def test_folder_without_parts_is_refused(self):
        self.parts.mkdir()
        script = self.start()
        self.assertIn("does not hold the parts", script.communicate(timeout=30)[1])
        self.assertEqual(script.returncode, 109)


@unittest.skipUnless(os.environ.get("CI") or one_node_slurm.is_available(), "needs root, Slurm and munge")
class SlurmTest(Scenarios, unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.slurm = one_node_slurm.OneNodeSlurm()
        cls.addClassCleanup(cls.slurm.stop)
        cls.slurm.start()
        cls.environment = cls.slurm.environment

    def tearDown(self):
        wait_until(self.slurm.is_idle, "the queue to empty", seconds=30)

    def kill(self, part, _solver):
        job = self.slurm.ask("squeue", "--noheader", "--format=%F").split()[0]
        self.slurm.ask("scancel", f"{job}_{part}")
