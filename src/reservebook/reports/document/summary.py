"""The first page of a redline: the changes by service, and the MW of each."""

from reservebook.analysis.diff.changes import Item
from reservebook.analysis.diff.comparison import Comparison
from reservebook.analysis.impact.figures import Impact
from reservebook.reports.document.model import Block, Cell, Paragraph, Part, Row, Table, cell, heading_row, text
from reservebook.reports.document.narration import counted, details, instruction
from reservebook.reports.formats import show_number
from reservebook.values.spans import listing

# With more changes than this, their details would not fit on the page. The list of changes has them.
_DETAILED = 12


def summary(comparison: Comparison, impact: Impact | None) -> Part:
    blocks: list[Block] = [Paragraph(text(overview(comparison, impact)))]
    if impact:
        blocks.append(_means(comparison, impact))
    if comparison.items:
        blocks.append(_changes(comparison, impact))
    if impact and impact.shares:
        order = "averaged over every order of making them" if impact.is_shapley else "made in the order numbered"
        key = f"Figures are the change in the mean requirement, in MW, with the changes {order}."
        if any(set(item.moves) - set(item.direct) for item in comparison.items):
            key += " Those in italics are knock-on effects, through another service."
        blocks.append(Paragraph(text(key), "remark"))
    if comparison.dated:
        blocks.append(Paragraph(text(dated_caveat(comparison))))
        blocks += [Paragraph(text(instruction(change, comparison.pairing)), "bullet") for change in comparison.dated]
    return Part("summary", text("Summary of changes"), tuple(blocks))


def overview(comparison: Comparison, impact: Impact | None) -> str:
    if not comparison.changes:
        return "There are no changes: the two methodologies mean the same."
    count = len(comparison.items) + len(comparison.dated)
    sentences = [f"{counted(count, 'change') if count else 'No change'} can move a number."]
    apart = [
        f"{counted(len(changes), 'change')} {words}"
        for changes, words in ((comparison.other, "that no requirement depends on"), (comparison.wording, "of wording"))
        if changes
    ]
    if apart:
        sentences.append(f"Listed apart: {listing(apart)}.")
    if impact:
        sentences.append(f"Both methodologies were run on the same history, {period(impact)}.")
    elif count:
        sentences.append("No history was given, so no MW are shown.")
    return " ".join(sentences)


def period(impact: Impact) -> str:
    return f"for {impact.year}" if impact.year else "over all of it"


def dated_caveat(comparison: Comparison) -> str:
    subject = "This change bears" if len(comparison.dated) == 1 else "These changes bear"
    return (
        f"{subject} only on the days before a provision takes effect. Each methodology is compared with all its "
        "provisions in force, so no MW are given here; name a spec with @DATE to compare an earlier state."
    )


def megawatts(item: Item, service: str, impact: Impact) -> str:
    """Empty if the change cannot move the service."""
    share = impact.share_of(item.number)
    if share and share.numbers[0] != item.number:
        return f"in {share.numbers[0]}" if service in item.moves else ""
    can_move = share and (service in item.moves or share.mw[service])
    return show_number(share.mw[service], 1, signed=True) if share and can_move else ""


def by_service(comparison: Comparison) -> list[tuple[str, list[Item]]]:
    """Headings and their changes. One that is part of several services' rules stands once, under them all."""
    services, groups = comparison.services, dict[tuple[str, ...], list[Item]]()
    for item in comparison.items:
        groups.setdefault(item.direct, []).append(item)
    groups |= {(service,): [] for service in services if not any(service in group for group in groups)}
    order = sorted(groups, key=lambda group: (services.index(group[0]), -len(group)))
    return [(listing(list(map(comparison.pairing.title, group))), groups[group]) for group in order]


def _means(comparison: Comparison, impact: Impact) -> Table:
    rows = []
    for service, change in impact.total.items():
        old, new = impact.old.means[service], impact.new.means[service]
        share = f"{show_number(100 * change / old, 1, signed=True)}%" if old else "new" if new else ""
        figures = show_number(old, 1), show_number(new, 1), show_number(change, 1, signed=True), share
        rows.append(
            Row(service, (cell(comparison.pairing.title(service), link=f"effect:{service}"), *map(cell, figures)))
        )
    head = heading_row("Mean requirement", "Old (MW)", "New (MW)", "Change (MW)", "Change (%)")
    return Table(head, tuple(rows), (4, 1.5, 1.5, 1.5, 1.5), numbers_from=1)


def _changes(comparison: Comparison, impact: Impact | None) -> Table:
    pairing, services = comparison.pairing, list(impact.total) if impact else []
    blank = (Cell(()),) * len(services)
    rows = []
    for heading, items in by_service(comparison):
        rows.append(Row(heading, (cell(heading),), "group"))
        for item in items:
            lines = details(item, pairing) if len(comparison.items) <= _DETAILED else []
            said = cell(instruction(item.change, pairing), *lines, link=item.change.key)
            figures = [
                cell(megawatts(item, service, impact), flag="" if service in item.direct else "knock-on")
                for service in services
                if impact
            ]
            rows.append(Row(f"change:{item.number}", (cell(str(item.number)), said, *figures)))
        if not items:
            rows.append(Row("", (cell(""), cell("No change to its own rules."), *blank)))
    if impact:
        totals = (cell(show_number(mw, 1, signed=True)) for mw in impact.total.values())
        rows.append(Row("", (cell(""), cell("All changes"), *totals), "total"))
    head = heading_row("No.", "Change", *map(pairing.title, services))
    widths = (0.5, max(9.5 - 1.08 * len(services), 3), *(1.08,) * len(services))
    return Table(head, tuple(rows), widths, numbers_from=2)
