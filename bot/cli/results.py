"""What a check or a drill came to, and its line."""

from typing import NamedTuple

from bot.logs import redact


class CheckResult(NamedTuple):
    passed: bool
    name: str
    detail: str
    advice: str | None = None


class Printer:
    """Gives each piece of advice once."""

    def __init__(self) -> None:
        self.shown = self.failed = 0
        self._advised: set[str] = set()

    def show(self, finding: CheckResult) -> None:
        self.shown += 1
        self.failed += not finding.passed
        print(f"{'ok  ' if finding.passed else 'FAIL'} {finding.name}: {redact(finding.detail)}", flush=True)
        if finding.advice and finding.advice not in self._advised:
            self._advised.add(finding.advice)
            print(f"     → {finding.advice}", flush=True)
