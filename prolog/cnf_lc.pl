/*  Left-corner recognition in Chomsky normal form

Finds a phrase's first word bottom-up, then each right daughter top-down.
It guesses where a daughter ends by splitting the words with append/3.

    $ swipl dragon.pl cnf_lc.pl
    ?- recognise(s, [the,boy,saw,a,dragon]).
*/

:- op(1100, xfx, --->).

%!  recognise(?Phrase, +Words) is nondet.
%   Succeeds once for each parse of Words as a Phrase.
recognise(Phrase, [Word|Words]) :-
    (Category ---> [Word]),
    lc(Category, Phrase, Words).

%!  lc(+Sub, ?Super, +Words) is nondet.
%   A Sub, followed by Words, makes a Super.
lc(Phrase, Phrase, []).
lc(Sub, Super, Words) :-
    (Mother ---> [Sub,Right]),
    append(RightWords, Rest, Words),
    recognise(Right, RightWords),
    lc(Mother, Super, Rest).
