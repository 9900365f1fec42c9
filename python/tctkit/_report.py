"""The reports of jobs."""

import json
from collections.abc import Mapping
from decimal import Decimal
from types import MappingProxyType
from typing import Any, TypeVar

Report = Mapping[str, Any]


def parse(text: str) -> dict[str, Any]:
    """The report in a text of JSON."""
    # `int` refuses a string of over 4,300 digits, and a count may have more.
    report: dict[str, Any] = json.loads(text, parse_int=lambda digits: int(Decimal(digits)))
    return report


class Reported:
    """A result that has the report of its job."""

    report: Report = MappingProxyType({})
    """What the command prints under `--json`. It is empty if no job made this result."""


Result = TypeVar("Result", bound=Reported)


def with_report(result: Result, report: Report) -> Result:
    result.report = report
    return result
