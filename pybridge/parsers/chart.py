"""A left-corner chart parser for any context-free grammar, after Moore (2000).

An *item* is a rule prefix over a span, and a *constituent* is a symbol over a span. Each holds the weight
of all its derivations, so one pass counts the parses, or finds the best, or adds up their probabilities.
Three filters keep the chart small:

- a category is built only where it is a left corner of something predicted;
- and only if the next word can follow it;
- an item waits only for symbols that can begin with the next word.
"""

from heapq import heappop, heappush
from typing import Any

from pybridge.parsers.chart_index import ANYTHING
from pybridge.parsers.chart_weights import ChartWeights
from pybridge.parsers.protocol import Task

Cell = dict[int, Any]  # weights by symbol, or by prefix
Column = dict[int, Cell]  # the cells that end at one position, by where they start
Waiting = dict[int, list[tuple[int, int, Any]]]  # by needed symbol: the longer prefix, its start, its weight


class Chart:
    """With `open_end`, any word may follow the last. With `unfiltered`, every constituent is found."""

    def __init__(
        self, weights: ChartWeights, task: Task, open_end: bool = False, unfiltered: bool = False
    ) -> None:
        self.weights, self.words = weights, task.words
        self.waiting: list[Waiting] = [{}]
        lookahead, later = weights.index.lookahead, task.words[1:]
        self._lookaheads = [ANYTHING] * len(later) if unfiltered else list(map(lookahead, later))
        self._lookaheads.append(ANYTHING if open_end or unfiltered else lookahead(None))
        self._always_wanted = -1 if unfiltered else 0
        self.items: list[Column] = [{}]
        self.constituents: list[Column] = [{}]
        self._fill(task)

    def weight(self) -> Any:
        """That of the whole sentence, or None if it has no parse."""
        start = self.weights.index.start
        if not self.words:
            return self.weights.empty.get(start)
        is_finished = len(self.constituents) > len(self.words)
        return self.constituents[-1].get(0, {}).get(start) if is_finished else None

    def _fill(self, task: Task) -> None:
        weights, words, index = self.weights, self.words, self.weights.index
        plus, times = weights.semiring.plus, weights.semiring.times
        bit, branches, mothers, outlook = index.bit, index.branches, index.mothers, index.outlook
        completes, above, starts, skips = weights.completes, weights.above, weights.starts, weights.skips
        has_empty = bool(weights.empty)
        waiting = self.waiting
        predicted = [index.corners[index.start] | self._always_wanted]

        for j, word in enumerate(words, 1):
            begins, follows, either = self._lookaheads[j - 1]
            items: Column = {j - 1: {}}
            constituents: Column = {}
            now_waiting: Waiting = {}
            agenda = [1 - j]  # starts, latest first: a span is finished once all shorter ones are
            while agenda:
                task.budget.check_clock()
                i = -heappop(agenda)
                row, wanted = items[i], predicted[i]
                fitting = wanted & follows

                if i == j - 1:
                    cell = {
                        symbol: weight for symbol, weight in weights.above_word[word] if fitting & bit[symbol]
                    }
                else:
                    cell, finished = {}, {}
                    for prefix, weight in row.items():
                        for mother, own in completes.get(prefix, ()):
                            if fitting & bit[mother]:
                                value = times(weight, own)
                                finished[mother] = (
                                    plus(finished[mother], value) if mother in finished else value
                                )
                    for mother, weight in finished.items():
                        for top, own in above[mother]:
                            if fitting & bit[top]:
                                value = times(weight, own)
                                cell[top] = plus(cell[top], value) if top in cell else value
                if cell:
                    constituents[i] = cell

                for symbol, weight in cell.items():
                    for prefix, h, before in waiting[i].get(symbol, ()):
                        if outlook[prefix] & either:
                            if h not in items:
                                items[h] = {}
                                heappush(agenda, -h)
                            target, value = items[h], times(before, weight)
                            target[prefix] = plus(target[prefix], value) if prefix in target else value
                    for prefix, own in starts[symbol]:
                        if outlook[prefix] & begins and mothers[prefix] & wanted:
                            value = times(weight, own)
                            row[prefix] = plus(row[prefix], value) if prefix in row else value

                for prefix, weight in row.items():
                    if outlook[prefix] & begins:
                        for symbol, longer in branches[prefix].items():
                            if begins & bit[symbol] and mothers[longer] & wanted:
                                now_waiting.setdefault(symbol, []).append((longer, i, weight))
                                for skipped, own in skips[longer] if has_empty else ():
                                    now_waiting[symbol].append((skipped, i, times(weight, own)))

            self.items.append(items)
            self.constituents.append(constituents)
            waiting.append(now_waiting)
            expected = self._always_wanted
            for symbol in now_waiting:
                expected |= index.corners[symbol]
            if not expected:
                return
            predicted.append(expected)
