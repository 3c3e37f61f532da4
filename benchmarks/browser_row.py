"""One line of the browser benchmark's table."""

from typing import NamedTuple


class Row(NamedTuple):
    measure: str
    result: str
    target: str
    is_met: bool

    def __str__(self) -> str:
        return f"| {self.measure} | {self.result} | {self.target} | {'met' if self.is_met else 'missed'} |"
