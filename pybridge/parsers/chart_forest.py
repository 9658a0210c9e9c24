"""The packed forest, recovered from a chart only as far as trees are asked for.

A node is (symbol, start, end) for a constituent, and (~prefix, start, end) for the beginning of a rule.
"""

from collections.abc import Iterator
from functools import cache

from pybridge.grammar.analysis import cyclic_rules
from pybridge.grammar.forest import Forest, Node, Way
from pybridge.grammar.model import Grammar, Rule, grouped, per_grammar
from pybridge.grammar.semirings import BEST
from pybridge.parsers.chart import Chart
from pybridge.parsers.chart_index import chart_index

Endings = dict[int, list[tuple[int, Rule | None]]]  # by last symbol: the prefix before it, and the rule


@per_grammar
def _endings(grammar: Grammar) -> dict[int, Endings]:
    index = chart_index(grammar)
    by_mother = grouped(
        (mother, (index.last[prefix], (index.parent[prefix], rule)))
        for prefix, rules in index.completes.items()
        for mother, rule in rules
    )
    return {mother: grouped(pairs) for mother, pairs in by_mother.items()}  # type: ignore[misc]


class _Recovery:
    def __init__(self, grammar: Grammar, chart: Chart) -> None:
        self.chart, self.weights, self.index = chart, chart.weights, chart.weights.index
        self.endings = _endings(grammar)
        self.ends = grouped((i, k) for k, column in enumerate(chart.items) for i in column)
        self.ways = cache(self._ways)

    def _ways(self, node: Node) -> list[Way]:
        key, i, j = node
        if key < 0:
            return list(self.splits({self.index.last[~key]: [(self.index.parent[~key], None)]}, i, j))
        endings = self.endings.get(key, {})
        ways: list[Way] = [(rule, ()) for _, rule in endings.get(-1, ()) if i == j]
        if j == i + 1:
            ways += [
                (rule, ())
                for mother, rule in self.index.lexicon.get(self.chart.words[i], ())
                if mother == key
            ]
        return ways + list(self.splits(endings, i, j))

    def splits(self, endings: Endings, i: int, j: int) -> Iterator[Way]:
        """Each way to end a rule at j: a prefix from i to k, then a last symbol from k to j."""
        column = self.chart.constituents[j]
        # Either list holds every midpoint. On a long list of words, one of them is short.
        midpoints = min(self.ends.get(i, []), column, key=len)
        for k in sorted({i, j, *(k for k in midpoints if i < k < j)}, reverse=True):
            for symbol in column.get(k, ()) if k < j else self.weights.empty:
                for prefix, rule in endings.get(symbol, ()):
                    if self.covers(prefix, i, k, j):
                        before = [(~prefix, i, k)] if prefix else []
                        last = [] if isinstance(self.index.symbols[symbol], str) else [(symbol, k, j)]
                        yield rule, (*before, *last)

    def covers(self, prefix: int, i: int, k: int, j: int) -> bool:
        if i == k:
            return prefix in self.weights.empty_prefixes
        if k < j:
            return prefix in self.chart.items[k].get(i, ())
        return bool(prefix and self.ways((~prefix, i, k)))  # the chart keeps only items that wait for a word

    def best_score(self, node: Node) -> float:
        key, i, j = node
        if key >= 0:
            return float(self.weights.empty[key] if i == j else self.chart.constituents[j][i][key])
        if i < j and ~key in self.chart.items[j].get(i, ()):
            return float(self.chart.items[j][i][~key])
        return max(sum(map(self.best_score, parts)) for _, parts in self.ways(node))


def chart_forest(grammar: Grammar, chart: Chart) -> Forest:
    recovery = _Recovery(grammar, chart)
    best_score = recovery.best_score if chart.weights.semiring is BEST else None
    root = (recovery.index.start, 0, len(chart.words))
    return Forest(root, recovery.ways, bool(cyclic_rules(grammar)), best_score)
