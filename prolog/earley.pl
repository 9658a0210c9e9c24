/*  Earley's algorithm, with back-pointers

A state is a dotted rule over a span. Each new state is at once predicted from, scanned or completed.
It takes any context-free grammar. A state is kept only if what it needs next may start there.

    $ swipl dragon.pl earley.pl
    ?- earley_parse([the,boy,saw,a,dragon]), listing(state).
*/

:- op(1100, xfx, --->).

%!  state(?Id, ?Mother, ?Found, ?Needed, ?From, ?To) is nondet.
%   Found lies before the dot, last symbol first, and Needed after it.
:- dynamic state/6.

%!  back_pointer(?Id, ?Previous, ?Daughter) is nondet.
%   State Id came from state Previous by moving the dot over Daughter: a state, or word(Word).
:- dynamic back_pointer/3.

:- dynamic word/3, predicted/2, waiting/3, known/2, empty/3, may_start/2.

%!  earley_parse(+Words) is semidet.
%   The states stay until the next call.
earley_parse(Words) :-
    clear_chart,
    enter_words(Words, 0, End),
    predict(s, 0),
    forall(word(Word, From, To), scan(Word, From, To)),
    once(state(_, s, _, [], 0, End)).

clear_chart :-
    retractall(state(_, _, _, _, _, _)),
    retractall(back_pointer(_, _, _)),
    retractall(word(_, _, _)),
    retractall(predicted(_, _)),
    retractall(waiting(_, _, _)),
    retractall(known(_, _)),
    retractall(may_start(_, _)),
    retractall(empty(_, _, _)),
    flag(states, _, 0).

enter_words([], End, End) :-
    forall((Empty ---> []), starts_at(End, Empty)).
enter_words([Word|Words], From, End) :-
    To is From + 1,
    assertz(word(Word, From, To)),
    starts_at(From, Word),
    forall((Empty ---> []), starts_at(From, Empty)),
    enter_words(Words, To, End).

%   What may start at a position: its word, an empty category, and whatever begins with one of these.
starts_at(At, Symbol) :-
    (   may_start(Symbol, At)
    ->  true
    ;   assertz(may_start(Symbol, At)),
        findall(Mother, (Mother ---> [Symbol|_]), Mothers),
        sort(Mothers, Distinct),
        maplist(starts_at(At), Distinct)
    ).

promising([], _).
promising([Next|_], At) :-
    may_start(Next, At).

predict(Category, At) :-
    (   predicted(Category, At)
    ->  true
    ;   assertz(predicted(Category, At)),
        forall(( (Category ---> Daughters), promising(Daughters, At) ),
               add_state(Category, [], Daughters, At, At, _))
    ).

scan(Word, From, To) :-
    forall(waiting(Word, From, Waiting),
           advance(Waiting, word(Word), To)).

complete(Id, Category, From, To) :-
    forall(waiting(Category, From, Waiting),
           advance(Waiting, Id, To)).

advance(Previous, Daughter, To) :-
    state(Previous, Mother, Found, [Next|Needed], From, _),
    (   promising(Needed, To)
    ->  add_state(Mother, [Next|Found], Needed, From, To, Id),
        assertz(back_pointer(Id, Previous, Daughter))
    ;   true
    ).

%   The hash only makes the test for a known state quick.
add_state(Mother, Found, Needed, From, To, Id) :-
    term_hash(state(Mother, Found, Needed, From, To), Hash),
    (   known(Hash, Id),
        state(Id, Mother, Found, Needed, From, To)
    ->  true
    ;   flag(states, Id, Id + 1),
        assertz(known(Hash, Id)),
        assertz(state(Id, Mother, Found, Needed, From, To)),
        process(Needed, Id, Mother, From, To)
    ).

process([], Id, Mother, From, To) :-
    (   From == To
    ->  assertz(empty(Mother, To, Id))
    ;   true
    ),
    complete(Id, Mother, From, To).
process([Next|_], Id, _, _, To) :-
    assertz(waiting(Next, To, Id)),
    forall(empty(Next, To, Empty),              % completed before this state came to wait for it
           advance(Id, Empty, To)),
    predict(Next, To).
