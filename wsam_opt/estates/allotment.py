"""From an estate to the election of its assets, and from an assignment to the keepsakes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

from wsam_opt.core.names import as_names, join_names
from wsam_opt.core.scaled import Scaled
from wsam_opt.election import Election
from wsam_opt.errors import InputError
from wsam_opt.estates.estate import Estate
from wsam_opt.rules import Apart, Bar, CountRule, Fix, Rule, SeatRule, Together


class Allotment:
    """What is to be handed out, which is all but the asset that is ``sold``.

    A keepsake is no seat. If it is kept together with an asset, that one takes on its rules.
    Otherwise the first of the keepsakes that are kept together leads them.
    """

    def __init__(self, estate: Estate, sold: str | None = None) -> None:
        self._estate = estate
        self.worth = {asset.name: asset.worth for asset in estate.assets if asset.name != sold}
        self._lead = {name: name for name in self.worth}
        self._fixed: dict[str, set[str]] = defaultdict(set)  # by leading keepsake
        self._barred: dict[str, set[str]] = defaultdict(set)
        self._apart: list[list[str]] = []
        self._join_keepsakes()
        self._rules = [*self._stated_rules()]
        self._rules += self._rules_from_keepsakes()

    def _groups(self, kind: type[Apart | Together]) -> list[list[str]]:
        rules = (rule for rule in self._estate.rules if isinstance(rule, kind))
        return [[name for name in rule.seats if name in self.worth] for rule in rules]

    def _join_keepsakes(self) -> None:
        joined: dict[str, list[str]] = {}
        for group in self._groups(Together):
            members = list(dict.fromkeys(m for name in group for m in joined.get(name, [name])))
            joined |= dict.fromkeys(members, members)
        for name, members in joined.items():
            if not self.worth[name]:
                self._lead[name] = max(members, key=self.worth.__getitem__)

    def _stated_rules(self) -> Iterator[Rule]:
        for rule in self._estate.rules:
            if isinstance(rule, SeatRule) and (lead := self._lead.get(rule.seat)):
                if self.worth[lead]:
                    yield type(rule)(lead, rule.party)
                else:
                    (self._fixed if isinstance(rule, Fix) else self._barred)[lead].add(rule.party)
            elif isinstance(rule, CountRule):
                names = self.worth if rule.among is None else as_names(rule.among)
                if among := [name for name in names if self.worth.get(name)]:
                    yield rule if rule.among is None else replace(rule, among=among)
                elif rule.side == "at least" and rule.count:
                    raise InputError(f'The rule "{rule}" has no asset of value to count. Drop it.')
        for group in self._groups(Together):
            leads = dict.fromkeys(self._lead[name] for name in group)
            if len(leads) > 1:
                yield Together(leads)
        for group in self._groups(Apart):
            self._apart.append([self._lead[name] for name in group])
            if len(set(self._apart[-1])) < len(group):
                raise InputError(
                    f"Some of {join_names(group)} are kept both apart and together. Drop one rule."
                )
            if len(valued := [name for name in self._apart[-1] if self.worth[name]]) > 1:
                yield Apart(valued)

    def _rules_from_keepsakes(self) -> Iterator[Rule]:
        for keepsake, people in self._fixed.items():
            for other in self._kept_from(keepsake):
                if self.worth[other]:
                    yield from (Bar(other, person) for person in sorted(people))
                else:
                    self._barred[other] |= people
        for keepsake, people in self._fixed.items():
            if len(people) > 1 or people & self._barred[keepsake]:
                raise InputError(
                    f'The rules on the keepsake "{keepsake}" contradict each other. It is fixed to '
                    f"{join_names(sorted(people))}: drop that, or what stands against it."
                )

    def _kept_from(self, name: str) -> list[str]:
        return [other for group in self._apart if name in group for other in group if other != name]

    @property
    def election(self) -> Election | None:
        """The assets of value as seats, and the dues as votes. None if there is no such asset."""
        estate, seats = self._estate, {name: worth for name, worth in self.worth.items() if worth}
        if not seats:
            return None
        due = estate.dues
        wishes = {who: [n for n in names if n in seats] for who, names in estate.wishes.items()}
        tagged = zip(estate.roster.seats, estate.roster.tags, strict=False)
        tags = {name: own for name, own in tagged if name in seats}
        election = Election(
            dict.fromkeys(due, 1), seats, rules=self._rules, wishes=wishes, tags=tags
        )
        votes = tuple(due.values())  # they may have more digits than a typed number
        return election._replaced(votes=votes, scaled=Scaled(votes, election.weights))

    def with_keepsakes(
        self, holders: Mapping[str, str]
    ) -> tuple[dict[str, str], dict[str, tuple[str, ...]]]:
        """Who gets each asset that is settled, and who wishes for each keepsake that is not."""
        given = dict(holders) | {lead: min(people) for lead, people in self._fixed.items()}
        wishers: dict[str, dict[str, None]] = defaultdict(dict)
        for person, names in self._estate.wishes.items():
            for lead in filter(None, map(self._lead.get, names)):
                if lead not in given and person not in self._barred.get(lead, ()):
                    wishers[lead][person] = None
        for lead, people in wishers.items():
            for other in self._kept_from(lead):
                people.pop(given.get(other, ""), None)
            if len(people) == 1:
                given[lead] = next(iter(people))
        leads = self._lead.items()
        return (
            {name: given[lead] for name, lead in leads if lead in given},
            {name: tuple(wishers[lead]) for name, lead in leads if lead not in given},
        )
