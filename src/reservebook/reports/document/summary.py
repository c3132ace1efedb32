"""The first page of a redline: the changes by service, and the MW of each."""

import math

from reservebook.analysis.diff.changes import Item
from reservebook.analysis.diff.comparison import Comparison
from reservebook.analysis.impact.figures import Impact
from reservebook.reports.document.model import Block, Paragraph, Part, Row, Table, cell, heading_row, text
from reservebook.reports.document.narration import counted, details, gist, instruction, particulars
from reservebook.reports.formats import show_number
from reservebook.values.spans import listing

DATED_CAVEAT = (
    "The methodologies are compared with all their provisions in force, so a change that bears only on earlier "
    "days has no MW here. Name a spec with @DATE to compare an earlier state."
)
# The lines that a page has for the services and their changes, and the characters in a line of detail.
_PAGE_LINES = 58
_LINE = 135
_ROW_LINES = 1.5
_BANNER_LINES = _CAVEAT_LINES = 3
# The changes to show, each with its lines of detail.
_Shown = dict[int, list[str]]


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
        blocks.append(Paragraph(text(" ".join([key, *_cautions(comparison, impact)])), "remark"))
    for change in comparison.dated:
        blocks.append(Paragraph(text(instruction(change, comparison.pairing)), "bullet"))
    if comparison.dated:
        blocks.append(Paragraph(text(DATED_CAVEAT), "remark"))
    return Part("summary-page", text("Summary of changes"), tuple(blocks))


def overview(comparison: Comparison, impact: Impact | None) -> str:
    if not comparison.changes:
        return "There are no changes: the two methodologies mean the same."
    count = len(comparison.items) + len(comparison.dated)
    sentences = [f"{counted(count, 'change') if count else 'No change'} can move a number."]
    sentences += filter(None, [_untouched(comparison)])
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
    return f"for {impact.year}" if impact.year else "for every interval in it"


def caution(comparison: Comparison, impact: Impact, service: str) -> str:
    """Half of one method on half of another can give a figure that means little alone."""
    numbers = [share.label for share in impact.cancelling(service)]
    if not numbers:
        return ""
    return (
        f"For {comparison.pairing.title(service)}, more MW cancel out than the service holds, chiefly in changes "
        f"{listing(numbers)}: read those together."
    )


def _cautions(comparison: Comparison, impact: Impact) -> list[str]:
    return [said for service in impact.total if (said := caution(comparison, impact, service))]


def _megawatts(item: Item, service: str, impact: Impact) -> str:
    """Empty if the change cannot move the service."""
    share = impact.share_of(item.number)
    if share and share.numbers[0] != item.number:
        return f"in {share.numbers[0]}" if service in item.moves else ""
    can_move = share and (service in item.moves or share.mw[service])
    return show_number(share.mw[service], 1, signed=True) if share and can_move else ""


def by_service(comparison: Comparison, items: list[Item]) -> list[tuple[str, list[Item]]]:
    """Headings and their changes. One that is part of several services' rules stands once, under them all."""
    services, groups = comparison.services, dict[tuple[str, ...], list[Item]]()
    for item in items:
        groups.setdefault(item.direct, []).append(item)
    order = sorted(groups, key=lambda group: (services.index(group[0]), -len(group)))
    return [(listing(list(map(comparison.pairing.title, group))), groups[group]) for group in order]


def _untouched(comparison: Comparison) -> str:
    """A sentence on the services whose own rules do not change, if others' do."""
    changed = {service for item in comparison.items for service in item.direct}
    titles = [comparison.pairing.title(service) for service in comparison.services if service not in changed]
    return f"There is no change to the rules for {listing(titles, 'or')}." if titles and changed else ""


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
    pairing = comparison.pairing
    services = [name for name in impact.total if any(name in item.moves for item in comparison.items)] if impact else []
    lines = _what_fits(comparison, impact)
    rows = []
    for heading, items in by_service(comparison, [item for item in comparison.items if item.number in lines]):
        rows.append(Row(heading, (cell(heading),), "group"))
        for item in items:
            said = cell(instruction(item.change, pairing), link=item.change.key)
            figures = [
                cell(_megawatts(item, service, impact), flag="" if service in item.direct else "knock-on")
                for service in services
                if impact
            ]
            rows.append(Row(item.change.key, (cell(str(item.number)), said, *figures)))
            if lines[item.number]:
                rows.append(Row("", (cell(""), cell("", *lines[item.number])), "detail"))
    if rest := [item.number for item in comparison.items if item.number not in lines]:
        shares = [share for share in impact.shares if share.numbers[0] in rest] if impact else []
        sums = (cell(show_number(sum(share.mw[service] for share in shares), 1, signed=True)) for service in services)
        said = cell(f"{counted(len(rest), 'further change')}, in the list of changes.", link="list-of-changes")
        rows += [Row("rest", (cell("Smaller changes" if impact else "Other rules"),), "group")]
        rows += [Row("", (cell(""), said, *sums))]
    if impact:
        totals = (cell(show_number(impact.total[service], 1, signed=True)) for service in services)
        rows.append(Row("", (cell(""), cell("All changes"), *totals), "total"))
    head = heading_row("No.", "Change", *map(pairing.title, services))
    widths = (0.4, max(9.6 - 1.05 * len(services), 3), *(1.05,) * len(services))
    return Table(head, tuple(rows), widths, numbers_from=2)


def _what_fits(comparison: Comparison, impact: Impact | None) -> _Shown:
    """As much as leaves the summary on one page. Detail goes first, and then the changes that matter least."""
    pairing, items = comparison.pairing, comparison.items
    room = _PAGE_LINES - (_BANNER_LINES if impact and impact.synthetic else 0)
    room -= _CAVEAT_LINES + 2 * len(comparison.dated) if comparison.dated else 0
    room -= len(_cautions(comparison, impact)) if impact else 0

    def fits(shown: _Shown) -> bool:
        groups = by_service(comparison, [item for item in items if item.number in shown])
        rows = len(shown) + len(groups) + 2 * (len(shown) < len(items)) + (len(impact.total) + 4 if impact else 0)
        lines = sum(math.ceil(len(line) / _LINE) for own in shown.values() for line in own)
        return _ROW_LINES * rows + lines <= room

    def weight(item: Item) -> tuple[float, bool, bool, int]:
        share = impact.share_of(item.number) if impact else None
        size = max(map(abs, share.mw.values())) if share else 0
        is_plain = item.change.kind == "parameter" or item.change.key in comparison.services
        return size, bool(item.moves), is_plain, -item.number

    full = {item.number: details(item, pairing) for item in items}
    if fits(full):
        return full
    shown = {item.number: gist(item.change, pairing) for item in items}
    ranked = sorted(items, key=weight)
    while len(shown) > 1 and not fits(shown):
        del shown[ranked.pop(0).number]
    short = {item.number: particulars(item.change, pairing) for item in items}
    for lines in (short, {item.number: details(item, pairing, dropped=False) for item in items}, full):
        for item in reversed(ranked):
            if fits(fuller := shown | {item.number: lines[item.number]}):
                shown = fuller
    return shown
