"""Failures to read and write, on the native program, which lacks the runtime's own messages.

    python3 -m unittest discover -s tests/Harness
"""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

# Root may read and write anything.
USER = {"user": 65534, "group": 65534, "extra_groups": []} if os.geteuid() == 0 else {}

SCENE = """
    echo '(declare-const x Int)(assert (< 1 x 9))(check-sat)' >easy.smt2
    dlsmt generate dtp >large.smt2
    printf '#!/bin/sh\\ntouch ran; echo sat' >peer; chmod +x peer
    mkdir folder links nested; mkdir -m 555 read-only; mkdir -m 0 nested/shut
    cp easy.smt2 secret; chmod 0 secret; cp easy.smt2 links/a.smt2
    ln -s gone/away broken; ln -s gone links/b.smt2; ln -s loop loop
"""

UNWRITABLE = {
    "missing/deeper/out": "the folder missing does not exist",
    "read-only/out": "permission denied",
    "broken": "it is a broken link",
    "broken/out": "broken is a broken link",
    "easy.smt2/out": "easy.smt2 is not a folder",
    "folder": "it is a directory",
    "loop": "too many levels of symbolic links",
    "n" * 300: "the name is too long",
}

UNREADABLE = {
    "missing/in": "no such file.",
    "secret": "permission denied",
    "broken": "it is a broken link",
    "easy.smt2/in": "easy.smt2 is not a folder",
    "loop": "too many levels of symbolic links",
    "n" * 300: "the name is too long",
}

COMPARE = "dlsmt compare --against ./peer"
TOO_LARGE = "the limit on the size of a file is reached"
FULL = "no space left on device"


class MessagesTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.folder.chmod(0o777)
        shutil.copy(ROOT / "artifacts/dlsmt", self.folder)
        self.assertEqual(self.shell(SCENE).stderr, "")

    def shell(self, command):
        environment = {"PATH": f"{self.folder}:/usr/bin:/bin"}
        return subprocess.run(["sh", "-c", command], cwd=self.folder, env=environment, input="", capture_output=True, text=True, timeout=60, **USER)

    def expect(self, command, status, error, output=""):
        with self.subTest(command):
            done = self.shell(command)
            self.assertEqual((done.returncode, done.stderr, done.stdout), (status, error and f"{error}\n", output))

    def test_file_that_cannot_be_made_is_found_before_anything_runs(self):
        for path, cause in UNWRITABLE.items():
            for command in ["dlsmt --gantt", f"{COMPARE} --csv", f"{COMPARE} --json", f"{COMPARE} --html"]:
                self.expect(f"{command} {path} easy.smt2", 1, f"dlsmt: cannot write {path}: {cause}")
        self.assertFalse((self.folder / "ran").exists())

    def test_output_channel_that_cannot_be_made_is_an_error_of_its_command(self):
        for path, cause in UNWRITABLE.items():
            script = f'(set-option :regular-output-channel "{path}")(check-sat)'
            self.expect(f"echo '{script}' | dlsmt", 1, "", f'(error "line 1 column 13: cannot write {path}: {cause}")\nsat\n')

    def test_folder_that_cannot_take_parts(self):
        for folder, fault in [
            ("read-only", "read-only/part-1-of-2.smt2: permission denied"),
            ("read-only/parts", "read-only/parts: permission denied"),
            ("easy.smt2", "easy.smt2: it is not a folder"),
            ("easy.smt2/parts", "easy.smt2/parts: easy.smt2 is not a folder"),
            ("broken", "broken: it is a broken link"),
        ]:
            self.expect(f"dlsmt split large.smt2 --parts 2 --out {folder}", 1, f"dlsmt: cannot write {fault}")

    def test_bad_temporary_folder(self):
        for folder, cause in [("missing", "the folder missing does not exist"), ("read-only", "permission denied"), ("secret", "secret is not a folder")]:
            message = f"dlsmt: cannot write {folder}/dlsmt-compareXXXXXX: {cause}; set TMPDIR to a folder for temporary files"
            self.expect(f"TMPDIR={folder} {COMPARE} --csv out.csv easy.smt2", 1, message)
        self.assertFalse((self.folder / "out.csv").exists())

    def test_file_that_cannot_be_opened(self):
        readers = ["dlsmt analyze", "dlsmt certificates", "dlsmt split --parts 2 --out parts", "dlsmt generate jobshop --minimize", f"{COMPARE} easy.smt2"]
        for path, cause in UNREADABLE.items():
            self.expect(f"dlsmt {path}", 108, f'(error "cannot read {path}: {cause}")')
            for command in readers:
                self.expect(f"{command} {path}", 108, f"dlsmt: cannot read {path}: {cause}")
        self.expect(f"{COMPARE} links", 108, "dlsmt: cannot read links/b.smt2: it is a broken link")
        self.expect(f"{COMPARE} nested", 108, "dlsmt: cannot read nested/shut: permission denied")
        self.assertFalse((self.folder / "ran").exists())

    def test_input_that_fails_once_open(self):
        for redirection, cause in [("<folder", "is a directory"), ("0>written", "it is not open for reading")]:
            self.expect(f"dlsmt {redirection}", 108, f'(error "cannot read standard input: {cause}")')
            self.expect(f"dlsmt analyze - {redirection}", 108, f"dlsmt: cannot read standard input: {cause}")

    def test_limit_on_file_size_whether_or_not_its_signal_is_ignored(self):
        for limit in ["ulimit -f 0;", "trap '' XFSZ; ulimit -f 0;"]:
            for command in ["easy.smt2", "-T:100 easy.smt2", "generate dtp", "analyze --json easy.smt2", "certificates easy.smt2", "--help"]:
                self.expect(f"{limit} dlsmt {command} >out", 1, f"dlsmt: cannot write standard output: {TOO_LARGE}")
            self.expect(f"{limit} dlsmt --gantt out easy.smt2", 1, f"dlsmt: cannot write out: {TOO_LARGE}")
            self.expect(f"""{limit} echo '(set-option :regular-output-channel "out")(check-sat)' | dlsmt""", 1, f"dlsmt: cannot write out: {TOO_LARGE}")
            self.expect(f"{limit} dlsmt split large.smt2 --parts 2 --out parts", 1, f"dlsmt: cannot write parts/part-1-of-2.smt2: {TOO_LARGE}")
            self.assertEqual(list((self.folder / "parts").iterdir()), [])
            self.assertRegex(self.shell(f"{limit} {COMPARE} easy.smt2").stderr, f"^dlsmt: cannot write .*/problem.smt2: {TOO_LARGE}\n$")

    def test_full_disk_keeps_the_tables_of_a_comparison(self):
        self.expect("dlsmt generate dtp >/dev/full", 1, f"dlsmt: cannot write standard output: {FULL}")
        for report in ["--csv", "--json", "--html"]:
            done = self.shell(f"{COMPARE} {report} /dev/full easy.smt2")
            self.assertEqual((done.returncode, done.stderr.splitlines()[-1]), (1, f"dlsmt: cannot write /dev/full: {FULL}"))
            self.assertIn("disagreements: 0", done.stdout)

    def test_named_pipes_serve_as_script_and_report(self):
        done = self.shell(f"mkfifo in out; cat easy.smt2 >in & cat out & {COMPARE} --csv out in >/dev/null; wait")
        self.assertIn('"in","dlsmt",solved', done.stdout)

    def test_reader_that_leaves_gets_no_complaint(self):
        self.expect("dlsmt generate dtp --variables 500 --clauses 50000 --planted | head -c 1", 0, "", "(")
