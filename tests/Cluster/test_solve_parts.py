"""cluster/solve-parts with the published program, on local cores and on a real Slurm.

    python3 -m unittest discover -s tests/Cluster
"""

import os
import shutil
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

# An unsatisfiable problem as version 0.1.0 split it, and the results that it left on being stopped after three parts.
OLD_FOLDER = Path(__file__).parent / "version-0.1"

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

# What a user's profile may hold. Each would hide the job from squeue or scancel, or keep sbatch from returning.
SITE_SETTINGS = {"SQUEUE_PARTITION": "other", "SQUEUE_NAMES": "else", "SCANCEL_PARTITION": "other", "SCANCEL_STATE": "PENDING", "SBATCH_WAIT": "1"}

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
        self.parts = self.folder / "the parts, 100%a"
        self.solver = self.folder / "my programs/solver"
        self.solver.parent.mkdir()
        self.solver.write_text(SOLVER.format(folder=self.folder, dlsmt=DLSMT))
        self.solver.chmod(0o755)

    def split(self, family, parts=PARTS):
        """Copies the parts over any that are there."""
        whole, fresh = self.folder / "whole.smt2", self.folder / "fresh"
        whole.write_bytes(subprocess.check_output([DLSMT, "generate", *family.split()]))
        subprocess.run([DLSMT, "split", whole, "--parts", str(parts), "--out", fresh], check=True, capture_output=True)
        shutil.copytree(fresh, self.parts, dirs_exist_ok=True)
        shutil.rmtree(fresh)
        return whole.read_text()

    def start(self, *options, after=(), solver="my programs/solver"):
        (self.folder / "started").write_text("")
        command = [os.path.relpath(ROOT / "cluster/solve-parts", self.folder), *self.options, *options, "--solver", solver, self.parts, *after]
        script = subprocess.Popen(command, cwd=self.folder, env=self.environment, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
        self.addCleanup(script.terminate)
        return script

    def refusal(self, script, status):
        output, errors = script.communicate(timeout=30)
        self.assertEqual((script.returncode, output), (status, ""), errors)
        return errors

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
        self.assertIn("does not hold the parts", self.refusal(self.start(), 109))

    def test_results_of_another_problem_are_not_believed_whatever_their_times(self):
        self.split(UNSATISFIABLE)
        self.assertEqual(self.finish(self.start()), "unsat\n")
        self.split(SATISFIABLE)
        for part in self.parts.glob("*.smt2"):
            os.utime(part, (0, 0))
        self.assertRegex(self.finish(self.start()), r"^sat\n\(\n")
        self.split(UNSATISFIABLE)
        self.assertEqual(self.finish(self.start()), "unsat\n")

    def test_touching_a_part_keeps_its_result(self):
        self.split(UNSATISFIABLE)
        self.finish(self.start())
        for result in self.parts.glob("*.result"):
            os.utime(result, (0, 0))
        self.assertEqual((self.finish(self.start()), self.started()), ("unsat\n", []))

    def test_parts_replaced_during_the_run_get_no_result(self):
        self.split(UNSATISFIABLE)
        (self.folder / "hold").touch()
        script = self.start()
        wait_until(lambda: len(self.started()) == PARTS, "all parts to start")
        self.split(SATISFIABLE)
        (self.folder / "hold").unlink()
        self.assertEqual(self.finish(script), "unknown\n")

    def test_parts_of_two_splits_are_refused(self):
        self.split(SATISFIABLE)
        stranger = (self.parts / "part-2-of-4.smt2").read_bytes()
        self.split(UNSATISFIABLE)
        (self.parts / "part-2-of-4.smt2").write_bytes(stranger)
        self.assertIn("exactly one split", self.refusal(self.start(), 109))

    def test_folder_of_version_0_1_resumes_but_for_results_older_than_their_parts(self):
        shutil.copytree(OLD_FOLDER, self.parts)
        for path in self.parts.iterdir():
            os.utime(path, (100, 100))
        os.utime(self.parts / "part-1-of-4.result", (200, 200))
        os.utime(self.parts / "part-3-of-4.result", (99, 99))
        self.assertEqual((self.finish(self.start()), self.started()), ("unsat\n", [3, 4]))

    def test_model_of_version_0_1_is_printed_whole(self):
        self.split(SATISFIABLE)
        result = subprocess.check_output([DLSMT, "-model", self.parts / "part-1-of-4.smt2"], text=True)
        (self.parts / "part-1-of-4.result").write_text(result)
        self.assertEqual((self.finish(self.start()), self.started()), (result, []))

    def test_options_after_the_folder_are_not_ignored_in_silence(self):
        self.split(UNSATISFIABLE)
        output, errors = self.start(after=["--time", "5"]).communicate(timeout=30)
        self.assertEqual(output, "unsat\n")
        self.assertIn("ignoring '--time 5'", errors)

    def test_solver_with_quotes_and_arguments(self):
        self.split(UNSATISFIABLE)
        self.assertEqual(self.finish(self.start(solver=f'sh "{self.solver}" -in')), "unsat\n")
        self.assertIn("in pairs", self.refusal(self.start(solver='sh "solver'), 109))


@unittest.skipUnless(os.environ.get("CI") or one_node_slurm.is_available(), "needs root, Slurm and munge")
class SlurmTest(Scenarios, unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.slurm = one_node_slurm.OneNodeSlurm()
        cls.addClassCleanup(cls.slurm.stop)
        cls.slurm.start()
        cls.environment = {**cls.slurm.environment, **SITE_SETTINGS}

    def tearDown(self):
        wait_until(self.slurm.is_idle, "the queue to empty", seconds=30)

    def kill(self, part, _solver):
        job = self.slurm.ask("squeue", "--noheader", "--format=%F").split()[0]
        self.slurm.ask("scancel", f"{job}_{part}")

    def test_parts_beyond_the_largest_array_go_in_batches_with_their_own_logs(self):
        count = one_node_slurm.MAX_ARRAY_SIZE + 2
        self.split(UNSATISFIABLE, count)
        self.assertEqual(self.finish(self.start()), "unsat\n")
        self.assertEqual(self.started(), list(range(1, count + 1)))
        self.assertEqual({path.name for path in self.parts.glob("*.log")}, {f"part-{part}.log" for part in self.started()})

    def test_model_in_a_later_batch_stops_an_earlier_one(self):
        count = one_node_slurm.MAX_ARRAY_SIZE + 1
        self.split(SATISFIABLE, count)
        for part in range(1, count):
            (self.parts / f"part-{part}-of-{count}.smt2").write_text(f"(set-info :source |part {part} of|)(assert false)(check-sat)")
        (self.parts / f"part-{count}-of-{count}.smt2").write_text("(check-sat)")
        self.hang(1)
        script = self.start()
        solver = self.hung(1)
        self.assertRegex(self.finish(script), "^sat\n")
        wait_until(lambda: not is_running(solver), "the first batch to stop", seconds=20)

    def test_refused_option_is_reported_in_slurms_words(self):
        self.split(UNSATISFIABLE)
        self.assertIn("Invalid partition name", self.refusal(self.start(after=["--partition=absent"]), 1))

    def test_awkward_settings_and_a_backslash_in_the_folders_name(self):
        self.parts = self.folder / "back\\slash"
        self.split(UNSATISFIABLE, 2)
        self.environment = {**self.slurm.environment, "SQUEUE_STATES": "all", "PATH": f"{self.solver.parent}:{os.environ['PATH']}"}
        self.assertEqual(self.finish(self.start(solver="solver", after=["--export=NONE", "--quiet", "--wait"])), "unsat\n")
        self.assertEqual({path.name for path in self.parts.glob("*.log")}, {"part-1.log", "part-2.log"})
