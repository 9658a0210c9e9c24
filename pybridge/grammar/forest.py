"""A packed forest: every parse of a sentence, with shared parts stored once and unfolded on demand."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cache
from heapq import heappop, heappush
from itertools import count
from typing import Any, Literal, TypeAlias

from pybridge.grammar.building import partial_trees
from pybridge.grammar.derivations import spans
from pybridge.grammar.graphs import provable, reach
from pybridge.grammar.model import Rule
from pybridge.grammar.semirings import BEST, COUNT, ENDLESS, Semiring, log_weight
from pybridge.grammar.tree import Tree

Count: TypeAlias = int | Literal["infinite"]

# Whatever the parser calls the node, then the positions where it starts and ends.
Node: TypeAlias = tuple[Any, int, int]

# A way to build a node: a rule, and nodes for the categories among its daughters. A way without a rule
# hands its nodes on to the rule above, so that long rules can share their beginnings.
Way: TypeAlias = tuple[Rule | None, tuple[Node, ...]]

_PRIME = 2**61 - 1


class Forest:
    """A root, and the ways to build each node. Every node must have at least one tree."""

    def __init__(
        self,
        root: Node,
        ways: Callable[[Node], Sequence[Way]],
        may_cycle: bool = False,
        best_score: Callable[[Node], float] | None = None,
    ) -> None:
        self.root = root
        self.ways = cache(ways)
        self.may_cycle = may_cycle
        self._best_score = best_score

    @classmethod
    def of_trees(cls, trees: Iterable[Tree]) -> Forest:
        """Pack trees whose nodes know their rules. A tree that is given twice stays there twice."""
        numbers: dict[tuple[Way, int, int], int] = {}
        roots: list[Way] = []
        end = 0
        for tree in trees:
            built: list[Node] = []
            for node, (start, end), _ in spans(tree):
                parts = [built.pop() for child in node.children if isinstance(child, Tree)]
                way = (node._rule, tuple(parts[::-1]))
                built.append((numbers.setdefault((way, start, end), len(numbers)), start, end))
            roots.append((None, (built[0],)))
        ways = [way for way, _, _ in numbers]
        return cls((None, 0, end), lambda node: roots if node[0] is None else [ways[node[0]]])

    def weigh(self, semiring: Semiring) -> dict[Node, Any]:
        one, weight = semiring.one, semiring.weight
        return semiring.solve(
            [self.root], lambda node: [(weight(r) if r else one, parts) for r, parts in self.ways(node)]
        )

    def count(self) -> Count:
        return as_count(self.weigh(COUNT)[self.root])

    def fingerprint(self) -> int:
        """A number that two finite forests share, but for a tiny chance, only if they hold the same trees.

        Each use of a rule over a span gets a pseudo-random weight. A tree is the product of its
        weights, and the forest is the sum of its trees, so no tree has to be built.
        """

        def terms(node: Node) -> list[tuple[int, tuple[Node, ...]]]:
            return [(hash((r[:2], node[1:])) if r else 1, parts) for r, parts in self.ways(node)]

        modular = COUNT._replace(times=lambda a, b: a * b % _PRIME)
        return int(modular.solve([self.root], terms)[self.root] % _PRIME)

    def trees(self) -> Iterator[Tree]:
        """One tree at a time. Under a cycle: those in which no category dominates itself over one span."""
        return self._search(lambda node: [0.0] * len(self.ways(node)))

    def best_trees(self) -> Iterator[Tree]:
        """The same trees, most probable first."""
        best_score = self._best_score or self.weigh(BEST).__getitem__

        @cache
        def regrets(node: Node) -> list[float]:
            scores = [
                (log_weight(r) if r else 0) + sum(map(best_score, parts)) for r, parts in self.ways(node)
            ]
            best = max(scores)
            return [0.0 if score == best else best - score for score in scores]

        return self._search(regrets)

    def _search(self, regrets: Callable[[Node], list[float]]) -> Iterator[Tree]:
        """Grow leftmost derivations, always the one that has lost least against the best choices.

        Ties go to the newest, so without probabilities this is plain depth-first search. Goals and
        chosen rules are linked lists, which the alternatives share.
        """
        age = count()
        frontier: list[tuple[float, int, Any, Any]] = [(0.0, 0, (self.root, frozenset(), None), None)]
        while frontier:
            lost, _, goals, chosen = heappop(frontier)
            if goals is None:
                yield partial_trees(_unlink(chosen), "top-down")[0]
                continue
            node, above, later = goals
            for (rule, parts), regret in reversed(list(zip(self.ways(node), regrets(node)))):
                inside = above
                if self.may_cycle:
                    if rule and self._identity(node, rule) in above:
                        continue
                    inside = above | {self._identity(node, rule)} if rule else above
                goals = later
                for part in reversed(parts):
                    goals = (part, inside if part[1:] == node[1:] else frozenset(), goals)
                if not inside or all(self._avoids(p, inside) for p in parts if p[1:] == node[1:]):
                    heappush(frontier, (lost + regret, -next(age), goals, (rule, chosen) if rule else chosen))

    def _identity(self, node: Node, rule: Rule) -> Hashable:
        """What may not occur twice over one span."""
        return rule.lhs

    def _avoids(self, top: Node, banned: frozenset[Hashable]) -> bool:
        """Whether the node has a tree without the banned categories over its span: no search is wasted."""

        def options(node: Node) -> list[list[Node]]:
            return [
                [part for part in parts if part[1:] == top[1:]]
                for rule, parts in self.ways(node)
                if not rule or self._identity(node, rule) not in banned
            ]

        if [] in options(top):
            return True
        nodes = reach([top], lambda node: [part for parts in options(node) for part in parts])
        return top in provable((node, parts) for node in nodes for parts in options(node))


def as_count(value: Any) -> Count:
    return "infinite" if value is ENDLESS else int(value)


def _unlink(chosen: Any) -> list[Rule]:
    rules = []
    while chosen:
        rule, chosen = chosen
        rules.append(rule)
    return rules[::-1]
