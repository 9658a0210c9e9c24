% Number agreement. "sheep" is both singular and plural, so some sentences have two answers.
s(Number) --> np(Number), vp(Number).

np(Number) --> det(Number), n(Number).
np(pl) --> n(pl).

vp(Number) --> iv(Number).
vp(Number) --> tv(Number), np(_).

det(_) --> [the].
det(sg) --> [a].

n(sg) --> [dog] ; [sheep].
n(pl) --> [dogs] ; [sheep].

iv(sg) --> [sleeps].
iv(pl) --> [sleep].
iv(_) --> [slept].

tv(sg) --> [sees].
tv(pl) --> [see].
