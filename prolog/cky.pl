/*  CKY recognition in Chomsky normal form

Records each category that covers each span, so that no span is analysed twice.
Positions lie between the words: the first word is the span from 0 to 1.

    $ swipl dragon.pl cky.pl
    ?- recognize([the,boy,saw,a,dragon], s), listing(chart).
*/

:- op(1100, xfx, --->).

%!  chart(?From, ?To, ?Category) is nondet.
:- dynamic chart/3.

%!  recognize(+Words, ?Category) is nondet.
%   Words make a Category. The chart stays until the next call.
recognize(Words, Category) :-
    retractall(chart(_, _, _)),
    fill_chart(Words, 0, End),
    chart(0, End, Category).

%!  fill_chart(+Words, +Start, -End) is det.
%   For each word, fill the cells that end just after it, shortest first.
fill_chart([], End, End).
fill_chart([Word|Words], Previous, End) :-
    J is Previous + 1,
    lexical_chart_fill(Word, Previous, J),
    I is J - 2,
    syntactic_chart_fill(I, J),
    fill_chart(Words, J, End).

%!  lexical_chart_fill(+Word, +I, +J) is det.
lexical_chart_fill(Word, I, J) :-
    forall((Category ---> [Word]),
           add_to_chart(I, J, Category)).

%!  syntactic_chart_fill(+I, +J) is det.
%   Fill the cells from I, I-1, ... 0 to J, over every midpoint K.
syntactic_chart_fill(-1, _).
syntactic_chart_fill(I, J) :-
    I >= 0,
    forall(( chart(I, K, Left),
             \+ \+ chart(K, J, _),              % beside an empty cell, no rule need be tried
             (Mother ---> [Left,Right]),
             chart(K, J, Right)
           ),
           add_to_chart(I, J, Mother)),
    Before is I - 1,
    syntactic_chart_fill(Before, J).

add_to_chart(I, J, Category) :-
    (   chart(I, J, Category)
    ->  true
    ;   assertz(chart(I, J, Category))
    ).
