/*  How a DCG rule becomes a clause

Each part of a rule covers a stretch of the sentence, given by two lists: S0 holds the words from its
start on, and S those that are left after it. Translating a rule just makes these lists explicit.

    $ swipl dcg_translate.pl
    ?- translate_rule((s --> np, vp), Clause).
    Clause = (s(S0,S) :- np(S0,S1), vp(S1,S)).

The translation is steadfast: S is only ever unified last. Moving `S0 = S` in front of a cut, or into
the head, would let a caller who has already fixed S slip past that cut.
*/

%!  translate_rule(+Rule, -Clause) is det.
%   Throws malformed(Why, Culprit) if Rule is none.
translate_rule((Left --> Body), (Head :- Goal)) :-
    (   nonvar(Left),
        Left = (Category, Pushback)             % pushback: these words go back in front of what is left
    ->  translate_head(Category, S0, S, Head),
        translate_body(Body, S0, S1, Found),
        words(Pushback, S1, Words),
        Goal = (Found, S = Words)
    ;   translate_head(Left, S0, S, Head),
        translate_body(Body, S0, S, Goal)
    ).

translate_head(Category, S0, S, Head) :-
    construct(Category, Construct),
    (   Construct == category
    ->  add_arguments(Category, [S0, S], Head)
    ;   throw(malformed("a rule's head must be a category", Category))
    ).

%!  translate_body(+Body, ?S0, ?S, -Goal) is det.
%   Goal is true if Body covers the words from S0 up to S.
translate_body(Body, S0, S, Goal) :-
    construct(Body, Construct),
    goal(Construct, Body, S0, S, Goal).

%!  goal(+Construct, +Body, ?S0, ?S, -Goal) is det.
%   One clause for each construct.
goal(category, Category, S0, S, Goal) :-
    add_arguments(Category, [S0, S], Goal).
goal(empty, [], S0, S, S0 = S).
goal(words, List, S0, S, S0 = Words) :-
    words(List, S, Words).
goal(string, String, S0, S, S0 = Codes) :-
    words(String, S, Codes).
goal(sequence, (A, B), S0, S, (GoalA, GoalB)) :-
    translate_body(A, S0, S1, GoalA),
    translate_body(B, S1, S, GoalB).
goal(choice, Choice, S0, S, (GoalA ; GoalB)) :-
    Choice =.. [_, A, B],                       % written with ; or with |
    translate_body(A, S0, S, GoalA),
    translate_body(B, S0, S, GoalB).
goal(condition, Conditional, S0, S, Goal) :-
    Conditional =.. [Arrow, If, Then],          % written with -> or with *->
    translate_body(If, S0, S1, GoalIf),
    translate_body(Then, S1, S, GoalThen),
    Goal =.. [Arrow, GoalIf, GoalThen].
goal(negation, \+ A, S0, S, (\+ GoalA, S0 = S)) :-
    translate_body(A, S0, _, GoalA).
goal(prolog, {Goal}, S0, S, (Goal, S0 = S)).
goal(cut, !, S0, S, (!, S0 = S)).
goal(call, Call, S0, S, Goal) :-
    add_arguments(Call, [S0, S], Goal).
goal(variable, Body, S0, S, phrase(Body, S0, S)).
goal(module, Module:Body, S0, S, Module:Goal) :-
    translate_body(Body, S0, S, Goal).
goal(no_goal, {}, S0, S, S0 = S).

%!  construct(+Body, -Construct) is det.
construct(Body, Construct) :-
    (   var(Body)
    ->  Construct = variable
    ;   shape(Body, Known)
    ->  Construct = Known
    ;   callable(Body)
    ->  Construct = category
    ;   throw(malformed("a number cannot be a body or a head; as a word it belongs in a list", Body))
    ).

shape([], empty).
shape([_|_], words).
shape(String, string) :-
    string(String).
shape((_, _), sequence).
shape((_ ; _), choice).
shape('|'(_, _), choice).
shape((_ -> _), condition).
shape((_ *-> _), condition).
shape(\+ _, negation).
shape({_}, prolog).
shape({}, no_goal).
shape(!, cut).
shape(_:_, module).
shape(Call, call) :-
    compound(Call),
    compound_name_arity(Call, call, _).

%!  words(+Terminals, ?Rest, -List) is det.
%   List is the words, or the codes of a string, followed by Rest.
words(Terminals, Rest, List) :-
    (   string(Terminals)
    ->  string_codes(Terminals, Codes),
        append(Codes, Rest, List)
    ;   is_list(Terminals)
    ->  append(Terminals, Rest, List)
    ;   throw(malformed("words must stand in a proper list", Terminals))
    ).

add_arguments(Term0, Extra, Term) :-
    Term0 =.. Parts0,
    append(Parts0, Extra, Parts),
    Term =.. Parts.
