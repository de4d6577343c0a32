"""Runs the tetkit command from Python."""
import json
import subprocess
import warnings


class TetkitError(Exception):
    """tetkit refused the job or failed. `code` is stable; the message is for people."""

    def __init__(self, code, message):
        super().__init__(message)
        self.code = code


def tetkit(*arguments):
    """Runs a command, and returns its summary."""
    done = subprocess.run(["tetkit", *map(str, arguments), "--json"], capture_output=True, encoding="utf-8")
    if not done.stdout:
        raise RuntimeError(f"tetkit stopped with status {done.returncode}: {done.stderr}")
    summary = json.loads(done.stdout)
    if "error" in summary:
        raise TetkitError(summary["error"]["code"], summary["error"]["message"])
    for warning in summary.get("warnings", []):
        warnings.warn(f"{warning['code']}: {warning['message']}", stacklevel=2)
    if done.returncode == 3:
        raise TetkitError("missed", summary["missed"])
    return summary
