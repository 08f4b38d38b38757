"""What StarExec, SMT-COMP's tools and pySMT were seen to need, held against the packed archive.

    python3 -m unittest discover -s tests/Harness
"""

import hashlib
import json
import subprocess
import tempfile
import threading
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BENCHMARKS = ROOT / "smtlib-benchmarks"


def pack(folder):
    return subprocess.check_output([ROOT / "harness/pack", folder, ROOT / "artifacts/dlsmt"], text=True).splitlines()


def setUpModule():
    global FOLDER, ARCHIVE, SUBMISSION, DLSMT, STAREXEC
    FOLDER = Path(unittest.enterModuleContext(tempfile.TemporaryDirectory(prefix="with space")))
    ARCHIVE, SUBMISSION = map(Path, pack(FOLDER))
    subprocess.run(["tar", "-xzf", ARCHIVE, "-C", FOLDER], check=True)
    DLSMT, STAREXEC = FOLDER / "bin/dlsmt", FOLDER / "bin/starexec_run_default"


def run(*command, **options):
    """The exit status and the one log that harnesses keep, with no environment to lean on."""
    return subprocess.run(command, env={"PATH": "/usr/bin:/bin"}, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, timeout=60, **options)


class ArchiveTest(unittest.TestCase):
    def test_submission_names_the_archive_and_a_command_inside_it(self):
        submission = json.loads(SUBMISSION.read_text())
        self.assertEqual(submission["archive"]["h"]["sha256"], hashlib.sha256(ARCHIVE.read_bytes()).hexdigest())
        self.assertTrue(submission["archive"]["url"].endswith(ARCHIVE.name))
        done = run(*submission["command"], BENCHMARKS / "dtp-unsat.smt2", cwd=FOLDER)
        self.assertEqual((done.returncode, done.stdout), (0, "unsat\n"))

    def test_packing_again_gives_the_same_bytes(self):
        self.assertEqual(Path(pack(FOLDER / "again")[0]).read_bytes(), ARCHIVE.read_bytes())

    def test_starexec_script_passes_on_only_the_problem_and_fits_a_limit_on_virtual_size(self):
        command = 'ulimit -v 1000000 && exec ./starexec_run_default "$@"'
        done = run("sh", "-c", command, "sh", BENCHMARKS / "jobshop-sat.smt2", FOLDER, "more", cwd=FOLDER / "bin")
        self.assertEqual((done.returncode, done.stdout), (0, "sat\n"))


class ScramblerTest(unittest.TestCase):
    """Options come before set-logic, the status is gone, and closing parentheses may follow a space."""

    def solve(self, option, assertions, question):
        problem = FOLDER / "scrambled.smt2"
        declarations = "".join(f"(declare-fun x{index} () Real)\n" for index in (3, 1, 2))
        problem.write_text(f"(set-option :print-success false)\n(set-option {option} true)\n(set-logic QF_RDL)\n{declarations}"
                           f"{assertions}\n(check-sat)\n{question}\n(exit)\n")
        done = run(DLSMT, problem)
        self.assertEqual(done.returncode, 0)
        return done.stdout

    def test_core_track_gets_one_list_of_bare_names(self):
        terms = ["(< x1 x2)", "(< x3 x1)", "(<= (- x2 x1) (- 1))"]
        assertions = "\n".join(f"(assert (! {term} :named smtcomp{index + 1}) )" for index, term in enumerate(terms))
        self.assertEqual(self.solve(":produce-unsat-cores", assertions, "(get-unsat-core)"), "unsat\n(smtcomp1 smtcomp3)\n")

    def test_model_track_gets_every_declared_constant_as_a_decimal_and_no_defined_one(self):
        output = self.solve(":produce-models", "(define-fun x4 () Real (- 2))\n(assert (and (= x1 x4) (= x2 (/ 1 3))))", "(get-model)")
        self.assertEqual(" ".join(output.split()),
                         "sat ( (define-fun x3 () Real 0.0) (define-fun x1 () Real (- 2.0)) (define-fun x2 () Real (/ 1.0 3.0)) )")


class PipeTest(unittest.TestCase):
    def converse(self, program, exchanges):
        """Sends a command only once the last has its line, and then expects an exit with stdin still open."""
        with subprocess.Popen([program], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE, bufsize=0) as solver:
            watchdog = threading.Timer(30, solver.kill)
            watchdog.start()
            self.addCleanup(watchdog.cancel)
            for command, *reply in [*exchanges, ("(exit)",)]:
                solver.stdin.write(f"{command}\n".encode())
                self.assertEqual(solver.stdout.readline().decode(), f"{reply[0] if reply else 'success'}\n", command)
            self.assertEqual((solver.wait(), solver.stderr.read()), (0, b""))

    def test_trace_executor_starts_the_starexec_script_without_arguments(self):
        self.converse(STAREXEC, [
            ("(set-option :print-success true)",), ("(set-logic QF_IDL)",), ("(declare-fun x1 () Int)",), ("(declare-fun x2 () Int)",),
            ("(push 1)",), ("(assert (or (<= (- x1 x2) (- 2))\n(<= (- x1 x1) (- 1))))",), ("(check-sat)", "sat"),
            ("(assert (<= (- x2 x1) 1))",), ("(check-sat)", "unsat"), ("(pop 1)",), ("(check-sat)", "sat"),
        ])

    def test_pysmt_binds_every_node_and_declares_nothing_again_after_a_reset(self):
        formula = "(let ((.def_0 (+ x 2))) (let ((.def_1 (- |a b| 9))) (let ((.def_2 (= .def_1 .def_0))) (and .def_2 (= x (- 20))))))"
        self.converse(DLSMT, [
            ("(set-option :print-success true)",), ('(set-option :diagnostic-output-channel "stdout")',),
            ("(set-option :produce-models true)",), ("(set-option :random-seed 3)",), ("(set-logic QF_IDL)",),
            ("(declare-fun x () Int)",), ("(declare-fun |a b| () Int)",), (f"(assert {formula})",),
            ("(push 1)",), ("(assert (let ((.def_0 (< 0 |a b|))) .def_0))",), ("(check-sat)", "unsat"), ("(pop 1)",),
            ("(reset-assertions)",), (f"(assert {formula})",), ("(check-sat)", "sat"),
            ("(get-value (x ))", "((x (- 20)))"), ("(get-value (|a b| ))", "((|a b| (- 9)))"),
        ])
