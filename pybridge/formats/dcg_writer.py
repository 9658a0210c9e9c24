"""A grammar as a DCG."""

from itertools import groupby

from pybridge.formats.names import assign_names
from pybridge.formats.prolog_extras import join_sections, operators, original_names, probabilities
from pybridge.grammar.analysis import skeleton, undefined
from pybridge.grammar.model import Category, Grammar, Rule, Symbol
from pybridge.grammar.terms import Struct, Term, Var
from pybridge.grammar.writeq import write_together

# With two more arguments, these would be predicates that Prolog protects or calls by itself.
_RESERVED = frozenset(
    [
        r"!",
        r",",
        r";",
        r"|",
        r"->",
        r"*->",
        r"\+",
        r"{}",
        r"[|]",
        r":",
        r":-",
        r"-->",
        r"=>",
        r"?=>",
        r"=",
        r"\=",
        r"==",
        r"\==",
        r"<",
        r">",
        r"=<",
        r">=",
        r"=:=",
        r"=\=",
        r"@<",
        r"@>",
        r"@=<",
        r"@>=",
        r"=..",
        r"is",
        r"arg",
        r"atom_chars",
        r"atom_codes",
        r"atom_concat",
        r"atom_length",
        r"bagof",
        r"call",
        r"catch",
        r"char_code",
        r"char_conversion",
        r"clause",
        r"close",
        r"compare",
        r"copy_term",
        r"current_char_conversion",
        r"current_op",
        r"current_prolog_flag",
        r"findall",
        r"functor",
        r"get_byte",
        r"get_char",
        r"get_code",
        r"keysort",
        r"length",
        r"message_queue_create",
        r"message_queue_property",
        r"mutex_create",
        r"mutex_property",
        r"number_chars",
        r"number_codes",
        r"numbervars",
        r"op",
        r"open",
        r"peek_byte",
        r"peek_char",
        r"peek_code",
        r"phrase",
        r"predicate_property",
        r"put_byte",
        r"put_char",
        r"put_code",
        r"read",
        r"read_term",
        r"set_prolog_flag",
        r"set_stream_position",
        r"setof",
        r"sort",
        r"stream_property",
        r"sub_atom",
        r"subsumes_term",
        r"term_variables",
        r"thread_create",
        r"thread_get_message",
        r"thread_peek_message",
        r"thread_property",
        r"thread_send_message",
        r"thread_signal",
        r"unify_with_occurs_check",
        r"with_mutex",
        r"write",
        r"write_canonical",
        r"write_term",
        r"writeq",
        r"exception",
        r"expand_answer",
        r"expand_query",
        r"file_search_path",
        r"forall",
        r"goal_expansion",
        r"message_hook",
        r"message_property",
        r"prolog_file_type",
        r"prolog_load_file",
        r"resource",
        r"term_expansion",
        r"thread_message_hook",
        r"category_name",
        r"word_name",
        r"probability",
        r"rule",
        r"--->",
        r".",
        r"end_of_file",
    ]
)


def nonterminal_names(grammar: Grammar) -> dict[Category, str]:
    return assign_names(skeleton(grammar).categories, lambda name, _: name in _RESERVED)


def as_term(symbol: Symbol, names: dict[Category, str]) -> Term:
    if isinstance(symbol, Category):
        return Struct(names[symbol.bare], symbol.args)
    return symbol if isinstance(symbol, Var) else Struct(symbol)


def write_dcg(grammar: Grammar) -> str:
    names = nonterminal_names(grammar)

    def written(rule: Rule) -> str:
        head, *texts = write_together([as_term(symbol, names) for symbol in (rule.lhs, *rule.rhs)])
        body = []
        for is_category, run in groupby(zip(rule.rhs, texts), lambda pair: isinstance(pair[0], Category)):
            joined = ", ".join(text for _, text in run)
            body.append(joined if is_category else f"[{joined}]")
        return f"{head} --> {', '.join(body) or '[]'}."

    def declared(category: Category) -> str:
        return f":- dynamic({write_together([Struct(names[category])])[0]} // {len(category.args)})."

    return join_sections(
        [
            [":- encoding(utf8).", ":- style_check(-discontiguous).", *map(declared, undefined(grammar))],
            [f"initial({write_together([as_term(grammar.start, names)])[0]})."],
            [written(rule) for rule in grammar.rules],
            original_names(names, set()),
            probabilities(grammar),
            operators(grammar),
        ]
    )
