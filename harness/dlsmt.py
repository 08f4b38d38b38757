"""BenchExec's tool-info module for DlSmt. From the repository's root, its name is `harness.dlsmt`."""

import re

from benchexec import result
from benchexec.tools.template import BaseTool2, ToolNotFoundException


class Tool(BaseTool2):
    """DlSmt, an SMT-LIB 2 solver for difference logic. As in BenchExec's own SMT modules, sat is true and unsat is false."""

    def name(self) -> str:
        return "DlSmt"

    def executable(self, tool_locator: BaseTool2.ToolLocator) -> str:
        """The packed archive has the program in bin/, and a published folder at its top."""
        try:
            return tool_locator.find_executable("dlsmt", subdir="bin")
        except ToolNotFoundException:
            return tool_locator.find_executable("dlsmt")

    def version(self, executable: str) -> str:
        found = re.search(r"\d+(\.\d+)+", self._version_from_tool(executable))
        return found.group() if found else ""

    def cmdline(self, executable: str, options: list[str], task: BaseTool2.Task, rlimits: BaseTool2.ResourceLimits) -> list[str]:
        return [executable, *options, task.single_input_file]

    def determine_result(self, run: BaseTool2.Run) -> str:
        """The last verdict counts, unless an error came before it.

        An error after it, as from (get-model) after unsat, sets the exit code but leaves the verdict sound.
        """
        verdicts = {"sat": result.RESULT_TRUE_PROP, "unsat": result.RESULT_FALSE_PROP, "unknown": result.RESULT_UNKNOWN}
        status, failed = result.RESULT_ERROR, False
        for line in run.output:
            if line == "timeout":
                return result.RESULT_TIMEOUT
            if line == '(error "out of memory")':
                return "OUT OF MEMORY"
            if line in verdicts:
                status = result.RESULT_ERROR if failed else verdicts[line]
            failed = failed or line.startswith("(error ")
        return status if run.exit_code.value in (0, 1) else result.RESULT_ERROR

    def get_value_from_output(self, output: BaseTool2.RunOutput, identifier: str) -> str | None:
        """A figure that --stats prints, such as `conflicts`, for a column of the table."""
        values = re.findall(rf"^[( ]:{re.escape(identifier)}\s+([\d.]+)", output.text, re.MULTILINE)
        return values[-1] if values else None
