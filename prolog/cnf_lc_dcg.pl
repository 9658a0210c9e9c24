/*  Left-corner recognition in Chomsky normal form, as a DCG

The program of cnf_lc_diff_list.pl, with the two list arguments left to the DCG notation.

    $ swipl dragon.pl cnf_lc_dcg.pl
    ?- phrase(recognise(s), [the,boy,saw,a,dragon]).
*/

:- op(1100, xfx, --->).

%!  recognise(?Phrase)// is nondet.
%   Succeeds once for each parse as a Phrase.
recognise(Phrase) -->
    [Word],
    { Category ---> [Word] },
    lc(Category, Phrase).

%!  lc(+Sub, ?Super)// is nondet.
%   The words that make a Super of a Sub.
lc(Phrase, Phrase) -->
    [].
lc(Sub, Super) -->
    { Mother ---> [Sub,Right] },
    recognise(Right),
    lc(Mother, Super).
