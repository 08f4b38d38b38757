"""The NuGet packages, used from outside the checkout as their users would."""

import os
import re
import subprocess
import tempfile
import unittest
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

PROJECT = """<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType>
    <TargetFramework>net10.0</TargetFramework>
    <ImplicitUsings>enable</ImplicitUsings>
    <Nullable>enable</Nullable>
    <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
    <NuGetAudit>false</NuGetAudit>
    <!-- A cache of its own, or an older package of the same version would be used. -->
    <RestorePackagesPath>../cache</RestorePackagesPath>
    <RestoreAdditionalProjectSources>../packages</RestoreAdditionalProjectSources>
  </PropertyGroup>
  <ItemGroup>
    <PackageReference Include="DlSmt" Version="{version}" />
  </ItemGroup>
</Project>"""


class PackagesTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.version = re.search("<Version>(.*)<", (ROOT / "Directory.Build.props").read_text())[1]
        cls.output("dotnet", "pack", ROOT, "-o", "packages")

    @classmethod
    def output(cls, *command, **environment):
        done = subprocess.run(command, cwd=cls.folder, env={**os.environ, **environment}, capture_output=True, text=True, timeout=600)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def run_program(self, source):
        (self.folder / "app").mkdir(exist_ok=True)
        (self.folder / "app/app.csproj").write_text(PROJECT.format(version=self.version))
        (self.folder / "app/Program.cs").write_text(source)
        return self.output("dotnet", "run", "--project", "app")

    def test_there_are_two_packages(self):
        self.assertEqual({path.name for path in (self.folder / "packages").iterdir()}, {f"DlSmt.{self.version}.nupkg", f"DlSmt.Tool.{self.version}.nupkg"})

    def test_library_has_its_documentation(self):
        with zipfile.ZipFile(self.folder / f"packages/DlSmt.{self.version}.nupkg") as package:
            self.assertIn(b'"T:DlSmt.DlSolver"', package.read("lib/net10.0/DlSmt.Solver.xml"))
            self.assertIn(b'"T:DlSmt.DlScript"', package.read("lib/net10.0/DlSmt.Frontend.xml"))

    def test_library_runs_the_readme_example_and_a_script(self):
        example = re.search("```csharp\n(.*?)```", (ROOT / "README.md").read_text(), re.DOTALL)[1]
        printed = self.run_program(example + 'Console.Write(new DlScript().Run("(assert false)(check-sat)"));')
        self.assertEqual(printed.splitlines(), [*re.findall(r"WriteLine\(.*\); *// (.*)", example), "unsat"])

    def test_library_runs_the_flexible_job_shop(self):
        progress, schedule = self.run_program((ROOT / "examples/FlexibleJobShop/Program.cs").read_text()).split("Sat, makespan 21\n")
        self.assertEqual(re.findall(r"a schedule of (\d+)", progress)[-1], "21")
        self.assertEqual(re.findall(r"none is under (\d+)", progress)[-1], "21")

        machines = [[(step, int(start), int(end)) for step, start, end in re.findall(r"(\w+) (\d+)-(\d+)", line)] for line in schedule.splitlines()]
        steps = sorted(booking for machine in machines for booking in machine)
        self.assertEqual([step for step, _, _ in steps], [job + step for job in "ABCDE" for step in "123"])
        for sequence in [*machines, *(steps[first:first + 3] for first in range(0, 15, 3))]:
            times = [0, *(time for _, start, end in sequence for time in (start, end)), 21]
            self.assertEqual(times, sorted(times))

    def test_tool_installs_solves_and_finds_itself_to_compare(self):
        self.output("dotnet", "tool", "install", "DlSmt.Tool", "--tool-path", "tools", "--source", "packages", NUGET_PACKAGES=str(self.folder / "cache"))
        tool, problem = self.folder / "tools/dlsmt", ROOT / "smtlib-benchmarks/allen-sat.smt2"
        self.assertEqual(self.output(tool, problem), "sat\n")
        self.assertRegex(self.output(tool, "compare", "--against", tool, problem), r"\ndlsmt +1/1")
