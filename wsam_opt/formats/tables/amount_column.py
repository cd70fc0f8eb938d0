"""Which column holds the votes or the weights: what the headers say, held against the figures."""

from __future__ import annotations

from collections.abc import Sequence

from wsam_opt.formats.cells.headers import NAMING, has_any, has_word
from wsam_opt.formats.cells.labels import DEBTS
from wsam_opt.formats.cells.vocabulary import label_words, mentions_total
from wsam_opt.formats.grids.grid import column_letters
from wsam_opt.formats.listings.debts import USE_ESTATE
from wsam_opt.formats.options import column_option
from wsam_opt.formats.tables.blocks import Column, is_year
from wsam_opt.formats.tables.roles import Rank, Roles, Unsettled, best, listed, rank

# The rank of each tier of each meaning. Two columns of the best rank are left to the user.
_OF_A_CLAIM = {
    "votes": (0, 1),
    "members": (1,),
    "seats": (1,),
    "share": (2, 3),
    "weight": (2, 3, 4),
}
_OF_A_THING = {
    "weight": (0, 1, 2),
    "members": (1,),
    "seats": (1,),
    "share": (3, 4),
    "votes": (4, 4),
}
_PLAIN: Rank = (0, False)
_UNKNOWN: Rank = (9, True)
_MOST_BALLOTS = 3
_MOST_PIECES = 10_000


def choose_amount(roles: Roles) -> None:
    """And the quantity, where the figures show one."""
    field = roles.kind.amount
    is_named = field in roles.chosen
    if not roles.kind.claims and roles.block.header and _take_product(roles):
        return
    if not is_named:
        if not (not roles.kind.claims and _take_net(roles)) and not _take_by_header(roles):
            _take_by_content(roles)
        if not roles.kind.claims:
            _refuse_unmet_debts(roles)
    if not roles.kind.claims:
        _settle_quantity(roles)


def _rank(roles: Roles, column: Column) -> Rank | None:
    return rank(column, _OF_A_CLAIM if roles.kind.claims else _OF_A_THING)


def is_ballot_number(roles: Roles, column: Column) -> bool:
    """ "Stimme" over nothing but 1 and 2 says which vote is counted, and not how many there are."""
    words = label_words(str(column.header))
    is_singular = len(words) == 1 and has_word(column.header, "occasion")
    return is_singular and roles.arithmetic.are_counts(column, _MOST_BALLOTS)


def _take_by_header(roles: Roles) -> bool:
    field, figures = roles.kind.amount, roles.figures
    ballots = [c for c in figures if len(figures) > 1 and is_ballot_number(roles, c)]
    ranked = [(_rank(roles, c), c) for c in roles.unused if c.header != "" and c not in ballots]
    # A column headed "votes" is the votes even if it is full of faults.
    found = best([(r, c) for r, c in ranked if r and (c.is_numeric or r == _PLAIN)])
    found = found or best([(r, c) for r, c in ranked if r and not r[1] and not figures])
    if len(found) > 1:
        found = _sum_of_the_others(roles, found) or found
    if len(found) > 1:
        raise Unsettled(_several_amounts(roles, found))
    if not found:
        return False
    column = roles.chosen[field] = found[0]
    others = [c for c in roles.figures if roles.kind.claims or not has_word(c.header, "count")]
    is_doubtful = roles.kind.claims and _check_constant(roles, column, others)
    if others and (is_doubtful or _rank(roles, column) != _PLAIN):
        roles.say_taken(field, others)
    return True


def _check_constant(roles: Roles, column: Column, others: Sequence[Column]) -> bool:
    """Whether one small number for all, beside a column that differs, may be a label."""
    arithmetic = roles.arithmetic
    if not (arithmetic.is_constant(column) and arithmetic.are_counts(column, _MOST_BALLOTS)):
        return False
    rivals = [c for c in others if c.header != "" and not arithmetic.is_constant(c)]
    rivals = [c for c in rivals if not all(map(is_year, c.sample))]
    large = [c for c in rivals if max(arithmetic.numbers(c), default=0) >= 100]
    is_own_word = str(column.header).casefold() == roles.kind.amount
    counts = [c for c in rivals if has_word(c.header, "count") or (c in large and not is_own_word)]
    if counts and has_word(column.header, "votes", tier=0):
        raise Unsettled(
            f"{column} is the same in every row, so it may be the number of a ballot. "
            + _several_amounts(roles, [*counts, column])
        )
    return bool(large)


def _take_by_content(roles: Roles) -> None:
    kind, figures, header = roles.kind, roles.figures, roles.block.header
    reason = ""
    if header is None:
        figures = [c for c in figures if not all("%" in str(x) for x in c.sample)] or figures
        # With half its numbers faulty, the second of two columns is still the amounts.
        if not figures and len(roles.unused) == 2 and not roles.unused[0].is_numeric:
            figures = roles.unused[1:]
    elif len(figures) > 1:
        labels = [
            c for c in figures if roles.arithmetic.is_constant(c) or is_ballot_number(roles, c)
        ]
        if total := _sum_of_the_others(roles, figures):
            figures, reason = total, "it is the sum of the other columns"
        elif len(labels) == len(figures) - 1 and kind.claims:
            figures = [column for column in figures if column not in labels]
            reason = f"what stands under {listed(labels)} hardly differs from row to row"
    if len(figures) > 1:
        raise Unsettled(_several_amounts(roles, figures))
    if not figures:
        raise Unsettled(
            f"no column holds the {kind.amount} (found: {listed(roles.block.columns)}). Give one "
            f'row for each {kind.one} under the header "name" and "{kind.amount}", or name the '
            f"column with {column_option(kind, kind.amount)}, or the separator with --separator."
        )
    roles.chosen[kind.amount] = figures[0]
    if header is None:
        return
    if not reason:
        if not any(has_any(cell, NAMING) or has_word(cell, "area") for cell in header.cells):
            raise Unsettled(
                f"{header} is neither a known header nor a {kind.one} with a number. Give it "
                f"its {kind.amount}, or if it is the header, name the column with "
                f"{column_option(kind, kind.amount)} {column_letters(figures[0].position)}."
            )
        roles.notice(f"{header} is taken as the header.")
    roles.say_taken(kind.amount, reason=reason)


def _sum_of_the_others(roles: Roles, columns: Sequence[Column]) -> list[Column]:
    """The column that adds up the others, if it is headed as a total or comes last."""
    return [
        column
        for column in columns[:60]
        if (mentions_total(column.header) or (column is columns[-1] and roles.kind.claims))
        and roles.arithmetic.is_sum(column, [other for other in columns if other is not column])
    ][:1]


def _several_amounts(roles: Roles, columns: Sequence[Column]) -> str:
    kind, block = roles.kind, roles.block
    remedy = ""
    if block.grid.separator == "," and block.header is None:
        remedy = " If they are parts of one number, put it in double quotes."
    return (
        f"{listed(columns)} could each be the {kind.amount}. Name one with "
        f"{column_option(kind, kind.amount)}, by its header or its letter.{remedy}"
    )


def _take_product(roles: Roles) -> bool:
    """A count, a price and their product: the line's total is shared among its pieces."""
    field, arithmetic = roles.kind.amount, roles.arithmetic
    named, counted = roles.chosen.get(field), roles.chosen.get("quantity")
    if not counted and any(_rank(roles, column) == _PLAIN for column in roles.figures):
        return False  # "weight" is that of a seat, however it was worked out
    columns = [column for column in (counted, named) if column]
    columns += [c for c in roles.figures if str(c.header).casefold() != "name"]
    products = [
        (count, price, total)
        for count, price, total in arithmetic.products(columns)
        if counted in (None, count) and named in (None, price, total)
    ]
    for count, price, total in sorted(
        products, key=lambda found: max(arithmetic.numbers(found[0]))
    ):
        rivals = [c for c in roles.figures if c not in (price, total)]
        own = min(_rank(roles, column) or _UNKNOWN for column in (price, total))
        if named is None and any((_rank(roles, c) or _UNKNOWN) < own for c in rivals):
            continue  # the product is about something else
        # Square metres times their price make one house. Things that are counted come singly too.
        is_count = counted or has_word(count.header, "count")
        is_count = is_count or (
            1 in arithmetic.numbers(count)
            and arithmetic.are_counts(count, _MOST_PIECES)
            and not _rank(roles, count)
            and named is None
        )
        if not is_count:
            roles.notice(
                f"{total} is {count} times {price}, and each row is one {roles.kind.one}. If "
                f"{count} counts pieces that may be shared out singly, give --quantity-column."
            )
            return False
        roles.chosen["quantity"], roles.chosen[field] = count, named or total
        roles.is_per_line = roles.chosen[field] is total
        roles.notice(
            f"{total} is {count} times {price}, so {count} is taken as the quantity, and each "
            f"piece is a {roles.kind.one} of its own."
        )
        return True
    return False


def _settle_quantity(roles: Roles) -> None:
    """Without a product, the header has to say whether an amount is that of one piece."""
    amount, count = roles.chosen[roles.kind.amount], roles.chosen.get("quantity")
    if (count := count or _take_count(roles, amount)) is None:
        return
    is_plain = _rank(roles, amount) == _PLAIN or has_word(amount.header, "each")
    beside_a_price = not is_plain and any(has_word(c.header, "each") for c in roles.figures)
    roles.is_per_line = mentions_total(amount.header) or beside_a_price
    if roles.is_per_line:
        roles.notice(f"{amount} is divided by {count}, for the {roles.kind.amount} of one piece.")
    elif not is_plain and max(roles.arithmetic.numbers(count), default=1) > 1:
        roles.notice(
            f"{amount} is taken as that of one piece, and {count} as the number of pieces. If "
            'it is that of them all, head it "total value".'
        )


def _take_count(roles: Roles, amount: Column) -> Column | None:
    """ "Number" may as well head a catalogue's numbers, but those never repeat."""
    for column in roles.figures:
        is_count = len(label_words(str(column.header))) == 1 and has_word(column.header, "count")
        if is_count and roles.arithmetic.are_counts(column, _MOST_PIECES):
            numbers = roles.arithmetic.numbers(column)
            is_catalogue = numbers == sorted(set(numbers)) or 1 not in numbers
            is_catalogue = is_catalogue or len(set(numbers)) == len(numbers) > 3
            if not is_catalogue and _rank(roles, amount) != _PLAIN:
                roles.chosen["quantity"] = column
                roles.say_taken("quantity")
                return column
            roles.notice(
                f"{column} is not used, so each row is one {roles.kind.one}. If it says how many "
                f"there are, give --quantity-column {column}."
            )
    return None


def _is_debt(column: Column) -> bool:
    return not DEBTS.isdisjoint(str(column.header).casefold().replace("(", " ").split())


def _take_net(roles: Roles) -> bool:
    """A value, a deduction and what is left. Land and buildings make a value in the same way."""
    field, arithmetic = roles.kind.amount, roles.arithmetic
    if any(_rank(roles, column) == _PLAIN for column in roles.figures):
        return False
    for gross, less, net in arithmetic.differences(roles.figures):
        if (has_word(net.header, "net") or _is_debt(less)) and not _is_debt(net):
            roles.chosen[field] = net
            roles.say_taken(field, [gross], f"it is what is left after {less}")
            return True
    for gross, less, net in arithmetic.differences(roles.figures):
        is_in_order = gross.position < less.position < net.position
        is_size = has_any(gross.header, ("members", "seats")) or arithmetic.are_counts(gross, 999)
        if is_in_order and arithmetic.has_gaps(less) and not is_size:
            raise Unsettled(
                f"{net} is {gross} less {less}. {_several_amounts(roles, [net, gross])}"
            )
    return False


def _refuse_unmet_debts(roles: Roles) -> None:
    column = roles.chosen[roles.kind.amount]
    if has_word(column.header, "net") or _rank(roles, column) == _PLAIN:
        return
    spare = [other for other in roles.figures if any(roles.arithmetic.numbers(other))]
    if nets := [other for other in spare if has_word(other.header, "net")]:
        raise Unsettled(_several_amounts(roles, [*nets, column]))
    debts = [other for other in spare if _is_debt(other)]
    if debts and not any(
        net is column for *_, net in roles.arithmetic.differences([column, *spare])
    ):
        raise Unsettled(
            f"{listed(debts)} would not be taken off {column}. {USE_ESTATE} If {column} is what "
            f"counts, give {column_option(roles.kind, roles.kind.amount)} {column}."
        )
