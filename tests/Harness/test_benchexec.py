"""The command in docs/harnesses.md, with the real BenchExec. Debian has no package of it, so this is skipped unless `benchexec` is on the PATH.

    python3 -m unittest discover -s tests/Harness
"""

import bz2
import contextlib
import os
import re
import shutil
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parents[2]

TASKS = {
    "sat.smt2": ("(check-sat)", "true"),
    "unsat.smt2": ((ROOT / "smtlib-benchmarks/dtp-unsat.smt2").read_text(), "false"),
    "error-after.smt2": ("(assert false)(check-sat)(get-model)", "false"),
    "error-before.smt2": ("(assert q)(check-sat)", "ERROR"),
    "no-verdict.smt2": ("", "ERROR"),
}


def end_group(leader):
    with contextlib.suppress(ProcessLookupError):
        os.killpg(leader, signal.SIGKILL)


@unittest.skipUnless(shutil.which("benchexec"), "needs BenchExec")
class BenchExecTest(unittest.TestCase):
    def check_documented_command(self, program):
        checkout = Path(self.enterContext(tempfile.TemporaryDirectory()))
        shutil.copytree(ROOT / "harness", checkout / "harness")
        (checkout / program).parent.mkdir(parents=True)
        shutil.copy(ROOT / "artifacts/dlsmt", checkout / program)
        (checkout / "smtlib-benchmarks").mkdir()
        for name, (script, _) in TASKS.items():
            (checkout / "smtlib-benchmarks" / name).write_text(script)

        command = re.search(r"```sh\n([^`]*\bbenchexec [^`]*)```", (ROOT / "docs/harnesses.md").read_text())[1]
        # BenchExec now and then leaves a process behind, which would hold a pipe open.
        with open(checkout / "log", "w") as log:
            benchexec = subprocess.Popen(command, shell=True, cwd=checkout, stdout=log, stderr=log, start_new_session=True)
        self.addCleanup(end_group, benchexec.pid)
        self.assertEqual(benchexec.wait(120), 0, (checkout / "log").read_text())

        results = [ElementTree.fromstring(bz2.decompress(path.read_bytes())) for path in checkout.rglob("*.xml.bz2")]
        self.assertEqual(len(results), 2)
        for result in results:
            self.assertEqual(result.get("version"), re.search("<Version>(.*)<", (ROOT / "Directory.Build.props").read_text())[1])
            rows = {Path(run.get("name")).name: {column.get("title"): column.get("value") for column in run} for run in result.iter("run")}
            self.assertEqual({name: row["status"].split()[0] for name, row in rows.items()}, {name: status for name, (_, status) in TASKS.items()})
            self.assertGreater(int(rows["unsat.smt2"]["conflicts"]), 0)

    def test_published_folder(self):
        self.check_documented_command("artifacts/dlsmt")

    def test_unpacked_archive(self):
        self.check_documented_command("artifacts/bin/dlsmt")
