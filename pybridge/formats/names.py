"""Names for symbols that cannot be written as they are."""

from collections.abc import Callable, Iterable

from pybridge.grammar.model import Category


def fresh(name: str, is_taken: Callable[[str], bool]) -> str:
    number, candidate = 0, name
    while is_taken(candidate):
        number += 1
        candidate = f"{name}_{number}"
    return candidate


def assign_names(
    categories: Iterable[Category], is_reserved: Callable[[str, int], bool] = lambda name, arity: False
) -> dict[Category, str]:
    """A distinct name for each bare category. The author's own come first, and change only if reserved."""
    categories = list(categories)
    names = {c: c.name for c in categories if not c.parts and not is_reserved(c.name, len(c.args))}
    taken = set(names.values())

    def free_name(category: Category) -> str:
        return fresh(category.label, lambda name: name in taken or is_reserved(name, len(category.args)))

    for category in categories:
        if category not in names:
            names[category] = free_name(category)
            taken.add(names[category])
    return names
