"""The labels and text that identify a run, in the terminal and in its workbook."""

from typing import TYPE_CHECKING

from reservebook.engine.result import Result

if TYPE_CHECKING:
    from reservebook.analysis.costs.plan_cost import PlanCost


def run_facts(result: Result, cost: "PlanCost | None") -> list[tuple[str, str]]:
    *inputs, package = result.provenance.lines()
    return [*inputs, *(cost.lines() if cost else ()), package]
