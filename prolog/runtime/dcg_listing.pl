:- module(dcg_listing, [list_rules/5]).

/** <module> Translated DCG rules, as text for people to read */

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(listing)).
:- use_module(source).
:- ensure_loaded('../dcg_styles').

%!  list_rules(+Rules, +Operators, +Style, +Detail, -Listings) is det.
%   Rules are texts. Each listing is listing(Clause, Obstacle, Steps), malformed(Why, Culprit) or
%   inexpressible(Construct). Steps are given if Detail is `steps`.
list_rules(Rules, Operators, Style, Detail, Listings) :-
    with_operators(Operators, Module, maplist(dcg_listing:listed(Module, Style, Detail), Rules, Listings)).

listed(Module, Style, Detail, Text, Listing) :-
    term_string(Rule, Text, [variable_names(Bindings)]),
    exclude(anonymous, Bindings, Authors),
    catch(listing_of(Rule, Authors, Module, Style, Detail, Listing), Error, refusal(Error, Authors, Listing)).

anonymous(Name = _) :-
    atom_concat('_', Number, Name),
    atom_number(Number, _).

refusal(malformed(Why, Culprit), _, malformed(Why, Text)) :-
    !,
    term_variables(Culprit, Variables),
    maplist(=('$VAR'('_')), Variables),
    format(string(Text), "~p", [Culprit]).
refusal(inexpressible(Construct), _, inexpressible(Construct)) :-
    !.
refusal(Error, _, _) :-
    throw(Error).

listing_of(Rule, Authors, Module, Style, Detail, listing(Text, Obstacle, Steps)) :-
    translate_rule(Rule, Plain),                % whatever the style, a malformed rule is named as such
    styled(Style, Rule, Plain, Clause, Obstacle),
    position_names(Style, Clause, Authors, Names),
    with_output_to(string(Text),
                   portray_clause(current_output, Clause, [variable_names(Names), module(Module)])),
    (   Detail == steps
    ->  position_names('difference-list', Plain, Authors, PlainNames),
        findall(Step, ( rule_step(Rule, Plain, Raw), step_text(Raw, PlainNames, Module, Step) ), Steps)
    ;   Steps = []
    ).

styled('difference-list', _, Clause, Clause, none).
styled(append, Rule, _, Clause, none) :-
    append_rule(Rule, Clause).
styled(folded, Rule, _, Clause, Obstacle) :-
    folded_rule(Rule, Clause, Obstacle).

%   The new variables are S0, S1, ... from left to right, and the head's last is S. If the author has
%   taken any of these names, another letter serves.
position_names(Style, Clause, Authors, Names) :-
    (   Clause = (Head :- _)
    ->  true
    ;   Head = Clause
    ),
    functor(Head, _, Arity),
    arg(Arity, Head, Last),
    term_variables(Authors, Own),
    term_variables(Own-Last-Clause, All),
    append(Own, [Last|Others], All),
    term_singletons(Clause, Singletons),
    exclude(among(Singletons), Others, Positions),
    free_stem(Authors, Stem),
    (   Style \== append,
        Start is Arity - 1,
        arg(Start, Head, First),
        var(First)
    ->  From = 0
    ;   From = 1
    ),
    foldl(numbered_name(Stem), Positions, Numbered, From, _),
    append(Authors, [Stem = Last|Numbered], Names).

among(Variables, Variable) :-
    member(Other, Variables),
    Other == Variable,
    !.

free_stem(Authors, Stem) :-
    between(1, inf, Length),
    member(Letter, ['S', 'L', 'P']),
    length(Letters, Length),
    maplist(=(Letter), Letters),
    atomic_list_concat(Letters, Stem),
    \+ ( member(Name = _, Authors),
         atom_concat(Stem, Digits, Name),
         ( Digits == '' ; atom_number(Digits, _) )
       ),
    !.

numbered_name(Stem, Variable, Name = Variable, Number, Next) :-
    atom_concat(Stem, Number, Name),
    Next is Number + 1.

%!  rule_step(+Rule, +Clause, -Step) is nondet.
%   Each part of the rule, as step(Depth, Construct, Part, S0, S, Goal).
rule_step((Left --> Body), (Head :- Goal), Step) :-
    Head =.. Parts,
    append(_, [S0, S], Parts),
    (   Left = (Category, Pushback)
    ->  Goal = (Found, Restore),
        translate_body(Body, S0, S1, Found),
        (   Step = step(0, head, Category, S0, S, Head)
        ;   body_step(Body, S0, S1, Found, 0, Step)
        ;   Step = step(0, pushback, Pushback, S1, S, Restore)
        )
    ;   (   Step = step(0, head, Left, S0, S, Head)
        ;   body_step(Body, S0, S, Goal, 0, Step)
        )
    ).

%   Translating a part again, against the goal that it became, finds where it ends.
body_step(Body, S0, S, Goal, Depth, Step) :-
    construct(Body, Construct),
    Deeper is Depth + 1,
    (   Step = step(Depth, Construct, Body, S0, S, Goal)
    ;   part(Construct, Body, S0, S, Goal, part(Part, From, To, PartGoal)),
        (   construct(Part, Construct),
            memberchk(Construct, [sequence, choice])
        ->  body_step(Part, From, To, PartGoal, Depth, Step),
            \+ arg(1, Step, Depth)              % a, b, c is told as one sequence
        ;   body_step(Part, From, To, PartGoal, Deeper, Step)
        )
    ).

part(Construct, Body, S0, S, Goal, Part) :-
    memberchk(Construct, [sequence, condition, choice]),
    Body =.. [_, A, B],
    Goal =.. [_, GoalA, GoalB],
    (   Construct == choice
    ->  member(Part, [part(A, S0, S, GoalA), part(B, S0, S, GoalB)])
    ;   translate_body(A, S0, S1, GoalA),
        member(Part, [part(A, S0, S1, GoalA), part(B, S1, S, GoalB)])
    ).
part(negation, \+ A, S0, _, (\+ Goal, _), part(A, S0, End, Goal)) :-
    translate_body(A, S0, End, Goal).

step_text(step(Depth, Construct, Part, S0, S, Goal), Names, Module, [Depth, Construct|Texts]) :-
    maplist(bind_name, Names),
    term_variables(Part-S-Goal, Nameless),
    maplist(=('$VAR'('_')), Nameless),
    maplist(term_text(Module), [Part, S0, S, Goal], Texts).

bind_name(Name = '$VAR'(Name)).

term_text(Module, Term, Text) :-
    format(string(Text), "~W",
           [Term, [quoted(true), numbervars(true), spacing(next_argument), module(Module)]]).
