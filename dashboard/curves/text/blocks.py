"""Finds where one table ends and the next begins, and which rows above a table describe it."""

from dataclasses import dataclass, field

from dashboard.curves import limits
from dashboard.curves.columns.numerals import direction
from dashboard.curves.notes import Notes, quote
from dashboard.curves.text.rows import Kind, Row, commonest

_ROWS_COMPARED = 200


@dataclass
class Block:
    """Rows of data, and the blank rows, comments, titles and headers that lead up to them."""

    lead: list[Row] = field(default_factory=list)
    data: list[Row] = field(default_factory=list)

    def leading(self, kind: Kind) -> list[Row]:
        return [row for row in self.lead if row.kind is kind]


def find_blocks(rows: list[Row], gnuplot: bool, notes: Notes) -> list[Block]:
    """The tables among the rows. Under `gnuplot` rules, two blank lines always start a new one."""
    *runs, tail = _runs(rows)
    gnuplot = gnuplot and any(len(run.data) > 1 for run in runs)
    blocks: list[Block] = []
    for run, following in zip(runs, [*runs[1:], None], strict=False):
        if blocks and not _starts_table(blocks[-1], run, gnuplot, notes):
            _report(run.leading(Kind.TEXT), notes)
            blocks[-1].data += run.data
        elif following and _is_preamble(run, following):
            following.lead[:0] = run.lead + run.data
        else:
            blocks.append(run)
            limits.check_curves(len(blocks))
    if blocks:
        _report(tail.leading(Kind.TEXT), notes)
    for block in blocks:
        _move_headers_to_lead(block)
    return blocks


def _runs(rows: list[Row]) -> list[Block]:
    """Unbroken runs of data rows; the last has none."""
    runs = [Block()]
    for row in rows:
        if row.kind is Kind.DATA:
            runs[-1].data.append(row)
        elif runs[-1].data:
            runs.append(Block([row]))
        else:
            runs[-1].lead.append(row)
    return [*runs, Block()] if runs[-1].data else runs


def _report(rows: list[Row], notes: Notes) -> None:
    for row in rows:
        notes.fault(row.line, f"was skipped: {quote(row)} is not a row of numbers")


def _is_preamble(run: Block, following: Block) -> bool:
    """Whether rows with numbers in them are really titles, settings or names for the table that follows."""
    if len(run.lead) > _ROWS_COMPARED:
        return False
    header_follows = bool(following.leading(Kind.TEXT))
    if all(row.words for row in run.data) and not following.data[-1].words:
        return header_follows or not run.leading(Kind.TEXT)
    if len(run.data) > 1 or not header_follows:
        return False
    return (
        not run.leading(Kind.TEXT) or run.data[0].number_positions() != following.data[0].number_positions()
    )


def _starts_table(block: Block, run: Block, gnuplot: bool, notes: Notes) -> bool:
    blanks, comments = len(run.leading(Kind.BLANK)), run.leading(Kind.COMMENT)
    if texts := [row for row in run.leading(Kind.TEXT) if row.words]:
        return _is_new_header(texts, blanks, block, run)
    if blanks >= 2 and (gnuplot or comments):
        return True
    continues, restarts = _course_of_x(block, run)
    if blanks and comments:
        return not continues and len(run.data) > 1
    # Two points are in order whether or not x is sorted.
    restarts = restarts and (gnuplot or blanks >= 2 or min(len(block.data), len(run.data)) > 2)
    if restarts and blanks < 2:
        notes.add("A new curve was started wherever x starts again after a blank line or a comment.")
    return restarts


def _is_new_header(texts: list[Row], blanks: int, block: Block, run: Block) -> bool:
    """Whether text between two runs heads a new table, rather than being a remark or a damaged row."""
    last, headers = texts[-1], [row for row in block.lead[-3:] if row.kind is Kind.TEXT]
    continues, restarts = _course_of_x(block, run)
    if any(last.cells == header.cells for header in headers):
        return not continues
    names_columns = last.words >= max(2, run.data[0].numbers)
    if names_columns and (blanks or any(last.cells[0] == header.cells[0] for header in headers)):
        return True
    if continues:
        return blanks >= 2
    return bool(blanks) or restarts or len(texts) > 1 or _width(block) != _width(run)


def _width(block: Block) -> int:
    return commonest(len(row.cells) for row in block.data[-_ROWS_COMPARED:])


def _course_of_x(block: Block, run: Block) -> tuple[bool, bool]:
    """Whether x carries on across a gap in the direction it had, and whether it starts all over."""
    column = commonest(row.number_positions()[0] for row in block.data[-5:])
    earlier = [block.data[0], *block.data[max(1, len(block.data) - 20) :]]
    before, after = (
        [x for row in rows if (x := row.value(column)) is not None] for rows in (earlier, run.data[:20])
    )
    if not after:
        return False, False
    sign = direction(before) if len(before) > 1 else direction(before + after)
    if sign and sign * (after[0] - before[-1]) >= 0:
        return True, False
    if len(before) < 2 or len(after) < 2:
        return False, False
    middle = block.data[(len(block.data) - 1) // 2].value(column)
    goes_back = sign != 0 and direction(after) == sign and sign * (after[0] - (middle or before[0])) <= 0
    return False, goes_back or before[0] == after[0]


def _move_headers_to_lead(block: Block) -> None:
    """A header such as "E, 0.1, 1" passes for data, until the rows below show numbers under its words."""
    below = block.data[-_ROWS_COMPARED:]
    count = 0
    for row in block.data[: min(len(block.data) - 1, _ROWS_COMPARED)]:
        if row.value(0) is not None and any(len(above.cells) == len(row.cells) for above in block.lead[-1:]):
            break
        words = [index for index in range(min(len(row.cells), _ROWS_COMPARED)) if row.has_word(index)]
        if not any(2 * sum(r.value(index) is not None for r in below) >= len(below) for index in words):
            break
        count += 1
    block.lead += block.data[:count]
    del block.data[:count]
