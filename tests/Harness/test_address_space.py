"""The native program under limits on address space, where the heap's reservation is small and its neighbours lie at random."""

import subprocess
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


class AddressSpaceTest(unittest.TestCase):
    def test_every_run_answers_whatever_the_limit(self):
        for kilobytes in [600_000, 1_000_000, 2_000_000, 4_000_000, 20_000_000] * 12:
            command = ["sh", "-c", f'ulimit -v {kilobytes} && exec "$@"', "sh", ROOT / "artifacts/dlsmt", ROOT / "smtlib-benchmarks/jobshop-sat.smt2"]
            done = subprocess.run(command, capture_output=True, text=True, timeout=60)
            self.assertEqual((done.returncode, done.stdout), (0, "sat\n"), kilobytes)
