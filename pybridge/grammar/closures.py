"""The weight of the derivations that consume no words: empty constituents and chains of unit steps."""

from typing import Any

from pybridge.grammar.analysis import nullable, unit_steps
from pybridge.grammar.graphs import reach
from pybridge.grammar.model import Grammar, Symbol, grouped
from pybridge.grammar.semirings import Semiring, Terms


def empty_weights(grammar: Grammar, semiring: Semiring) -> dict[Symbol, Any]:
    """For each nullable category, the weight of all its derivations of the empty string."""
    empty = nullable(grammar)

    def terms(category: Symbol) -> Terms[Symbol]:
        return [(semiring.weight(r), r.rhs) for r in grammar.rules_for(category) if empty.issuperset(r.rhs)]

    return semiring.solve(empty, terms)


class UnitChains:
    def __init__(self, grammar: Grammar, semiring: Semiring, empty: dict[Symbol, Any]) -> None:
        self._semiring = semiring
        self._mothers: dict[Symbol, list[tuple[Symbol, Any]]] = {}
        for rule, position in unit_steps(grammar):
            siblings = rule.rhs[:position] + rule.rhs[position + 1 :]
            weight = semiring.total([(semiring.weight(rule), siblings)], empty)
            self._mothers.setdefault(rule.rhs[position], []).append((rule.lhs, weight))

    def above(self, bottom: Symbol) -> dict[Symbol, Any]:
        """Each category that derives just `bottom`, itself included, with the weight of doing so."""
        if bottom not in self._mothers:
            return {bottom: self._semiring.one}
        tops = reach([bottom], lambda lower: [mother for mother, _ in self._mothers.get(lower, ())])
        terms: dict[Symbol, list[tuple[Any, list[Symbol]]]] = grouped(
            (mother, (weight, [lower])) for lower in tops for mother, weight in self._mothers.get(lower, ())
        )
        terms.setdefault(bottom, []).append((self._semiring.one, []))
        return self._semiring.solve(tops, terms.__getitem__)
