:- module(wire, [reply_text/2, name_variables/2, message_text/2]).

/** <module> Replies as text

A reply has one line for each node, daughters first. Lists, numbers, text and compound terms become
Python lists, numbers, strings and tuples. Two wrappers say more:

  - numbers(Xs): nested lists of integers, sent in one piece
  - term(T): a Prolog term, to be rebuilt as one
*/

:- use_module(library(apply)).
:- use_module(library(lists)).

%!  reply_text(+Reply, -Text:string) is det.
reply_text(Reply, Text) :-
    with_output_to(string(Text), put_value(Reply)).

put_value(numbers(Numbers)) :-
    !,
    format('j~w~n', [Numbers]).
put_value(term(Term0)) :-
    !,
    (   cyclic_term(Term0)
    ->  throw(problem("an answer is a cyclic term"))
    ;   copy_term_nat(Term0, Term),
        name_variables([], Term),
        put_term(Term)
    ).
put_value(List) :-
    is_list(List),
    !,
    maplist(put_value, List),
    length(List, Length),
    format('l~d~n', [Length]).
put_value(Number) :-
    number(Number),
    !,
    format('j~w~n', [Number]).
put_value(Text) :-
    atomic(Text),
    !,
    format('s~q~n', [Text]).
put_value(Compound) :-
    put_compound(t, put_value, Compound).

put_term('$variable'(Name)) :-
    atom(Name),
    !,
    format('v~w~n', [Name]).
put_term(Atom) :-
    atom(Atom),
    !,
    format('a~q~n', [Atom]).
put_term(Constant) :-
    atomic(Constant),
    !,
    format('c~q~n', [Constant]).
put_term(Compound) :-
    put_compound(f, put_term, Compound).

put_compound(Kind, Put, Compound) :-
    compound_name_arguments(Compound, Name, Arguments),
    maplist(Put, Arguments),
    length(Arguments, Arity),
    format('~w~d ~q~n', [Kind, Arity, Name]).

%!  name_variables(+Bindings, ?Term) is det.
%   Bind each variable to its name. One without a name gets the first of _1, _2, ... that is free.
name_variables(Bindings, Term) :-
    maplist(name_variable, Bindings),
    term_variables(Term, Nameless),
    foldl(number_variable(Bindings), Nameless, 0, _).

name_variable(Name = '$variable'(Name)).

number_variable(Bindings, '$variable'(Name), Last, Number) :-
    First is Last + 1,
    between(First, inf, Number),
    atom_concat('_', Number, Name),
    \+ memberchk(Name = _, Bindings),
    !.

%!  message_text(+Exception, -Text:string) is det.
%   What Prolog would say about an exception, without the names of the runtime's modules.
message_text(problem(Text), Text) :-
    !.
message_text(error(existence_error(procedure, Qualified), _), Text) :-
    !,
    strip_module(Qualified, _, Indicator),
    format(string(Text), "unknown procedure ~q", [Indicator]).
message_text(error(Formal, Context), Text) :-
    !,
    (   nonvar(Context),
        Context = context(system:Culprit, _)
    ->  Shown = context(Culprit, _)
    ;   true
    ),
    message_to_string(error(Formal, Shown), Text).
message_text(Ball, Text) :-
    format(string(Text), "uncaught exception ~W", [Ball, [quoted(true), max_depth(8)]]).
