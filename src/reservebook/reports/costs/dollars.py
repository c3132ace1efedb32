"""Dollars in words."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from reservebook.analysis.costs.plan_cost import PlanCost, ServiceCost


def show_usd(usd: float | None, *, signed: bool = False) -> str:
    """Such as $208.18 M, or $41,300 below a million."""
    if usd is None:
        return "no price"
    size = f"${abs(usd) / 1e6:,.2f} M" if round(abs(usd)) >= 1e6 else f"${abs(usd):,.0f}"
    return f"{'-' if round(usd) < 0 else '+' if signed and round(usd) > 0 else ''}{size}"


def show_cost(cost: "ServiceCost") -> str:
    """A cost that leaves out MWh with no price says so."""
    return f"{show_usd(cost.usd)}{' + unpriced' if cost.usd is not None and cost.unpriced_months else ''}"


def cost_by_year(cost: "PlanCost") -> tuple[str, list[str], list[list[object]]]:
    """A title, headings, and a row for each service and for their sum."""
    years, main = cost.by_year.values(), cost.main
    rows: list[list[object]] = [
        [name, round(own.mwh), *(show_cost(year.services[name]) for year in years)]
        for name, own in main.services.items()
    ]
    rows.append(["All services", round(main.total.mwh), *(show_cost(year.total) for year in years)])
    title = f"Cost at {'SYNTHETIC' if cost.prices.synthetic else 'the'} prices of each year"
    return title, ["Service", "MWh", *map(str, cost.by_year)], rows
