/*  Left-corner recognition in Chomsky normal form, with difference lists

The program of cnf_lc.pl without the guessing: each daughter hands on the words that it has left.

    $ swipl dragon.pl cnf_lc_diff_list.pl
    ?- recognise(s, [the,boy,saw,a,dragon], []).
*/

:- op(1100, xfx, --->).

%!  recognise(?Phrase, +S0, ?S) is nondet.
%   Succeeds once for each parse of the words from S0 to S as a Phrase.
recognise(Phrase, [Word|S0], S) :-
    (Category ---> [Word]),
    lc(Category, Phrase, S0, S).

%!  lc(+Sub, ?Super, +S0, ?S) is nondet.
%   A Sub, followed by the words from S0 to S, makes a Super.
lc(Phrase, Phrase, S, S).
lc(Sub, Super, S0, S) :-
    (Mother ---> [Sub,Right]),
    recognise(Right, S0, S1),
    lc(Mother, Super, S1, S).
