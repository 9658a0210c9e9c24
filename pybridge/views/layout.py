"""Where each node of a tree goes, for the terminal and for SVG alike."""

from collections.abc import Callable
from dataclasses import dataclass, field

from pybridge.grammar.tree import Tree


@dataclass
class Box:
    text: str
    is_word: bool
    depth: int
    daughters: list["Box"] = field(default_factory=list)
    width: int = 0  # of all that is below it too
    left: int = 0
    centre: int = 0


def lay_out(
    tree: Tree, measure: Callable[[str], int], gap: int, shown: Callable[[str], str] = str
) -> list[Box]:
    """The boxes, level by level. A mother stands midway between her outer daughters."""
    boxes = [Box(shown(tree.label), False, 0)]
    nodes: list[Tree | str] = [tree]
    for node, box in zip(nodes, boxes):
        for child in (node.children or ["ε"]) if isinstance(node, Tree) else ():
            is_word = not isinstance(child, Tree)
            box.daughters.append(
                Box(shown(child.label if isinstance(child, Tree) else child), is_word, box.depth + 1)
            )
            nodes.append(child)
        boxes += box.daughters
    for box in reversed(boxes):  # first, each box within its mother's
        own, used = max(1, measure(box.text)), -gap
        for daughter in box.daughters:
            daughter.left, used = used + gap, used + gap + daughter.width
        centres = [daughter.left + daughter.centre for daughter in box.daughters] or [0]
        middle = (centres[0] + centres[-1]) // 2
        overhang = max(0, (own - 1) // 2 - middle)
        for daughter in box.daughters:
            daughter.left += overhang
        box.centre = middle + overhang
        box.width = max(used + overhang, box.centre - (own - 1) // 2 + own)
    for box in boxes:
        box.centre += box.left
        for daughter in box.daughters:
            daughter.left += box.left
    return boxes
