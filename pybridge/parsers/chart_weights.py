"""The chart parser's tables under one semiring, each entry computed when it is first needed.

Whatever consumes no words is folded into these weights: empty constituents, and chains of unit steps
with their cycles. So the parser itself only ever joins stretches of words.
"""

from collections.abc import Callable
from typing import Any, TypeVar

from pybridge.grammar.closures import UnitChains, empty_weights
from pybridge.grammar.model import Grammar, Symbol, per_grammar
from pybridge.grammar.semirings import Semiring
from pybridge.parsers.chart_index import chart_index

K = TypeVar("K")
V = TypeVar("V")

Weighted = list[tuple[int, Any]]  # symbols or prefixes, each with a weight


class Lazy(dict[K, V]):
    def __init__(self, compute: Callable[[K], V]) -> None:
        self._compute = compute

    def __missing__(self, key: K) -> V:
        self[key] = value = self._compute(key)
        return value


class ChartWeights:
    def __init__(self, grammar: Grammar, semiring: Semiring) -> None:
        self.index = index = chart_index(grammar)
        self.semiring = semiring
        empty = empty_weights(grammar, semiring)
        self.empty = {index.number[category]: weight for category, weight in empty.items()}
        self._chains = UnitChains(grammar, semiring, empty)
        self.empty_prefixes = dict(self.skipping(0))
        self.above: Lazy[int, Weighted] = Lazy(lambda symbol: self._above(index.symbols[symbol]))
        self.above_word: Lazy[str, Weighted] = Lazy(self._above)
        self.starts: Lazy[int, Weighted] = Lazy(self._starts)
        self.skips: Lazy[int, Weighted] = Lazy(lambda prefix: self.skipping(prefix)[1:])
        self.completes = {
            prefix: [(mother, semiring.weight(rule)) for mother, rule in rules]
            for prefix, rules in index.completes.items()
        }

    def skipping(self, prefix: int) -> Weighted:
        """The prefix, and all that it becomes by empty daughters alone."""
        reached = [(prefix, self.semiring.one)]
        for shorter, weight in reached if self.empty else ():
            for symbol, longer in self.index.branches[shorter].items():
                if symbol in self.empty:
                    reached.append((longer, self.semiring.times(weight, self.empty[symbol])))
        return reached

    def _above(self, symbol: Symbol) -> Weighted:
        """The symbol, and each category that derives just it."""
        number = self.index.number
        return [(number[top], weight) for top, weight in self._chains.above(symbol).items() if top in number]

    def _starts(self, symbol: int) -> Weighted:
        """The prefixes in which the symbol is the only daughter that covers words."""
        branches, times = self.index.branches, self.semiring.times
        return [
            (longer, times(weight, skipped))
            for prefix, weight in self.empty_prefixes.items()
            if symbol in branches[prefix]
            for longer, skipped in self.skipping(branches[prefix][symbol])
        ]


@per_grammar
def chart_weights(grammar: Grammar) -> Lazy[Semiring, ChartWeights]:
    return Lazy(lambda semiring: ChartWeights(grammar, semiring))
