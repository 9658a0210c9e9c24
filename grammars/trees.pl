% Each category builds its own tree in an argument.
s(s(NP, VP)) --> np(NP), vp(VP).

np(np(Det, N)) --> det(Det), n(N).
np(np(Det, N, PP)) --> det(Det), n(N), pp(PP).

vp(vp(V, NP)) --> v(V), np(NP).
vp(vp(V, NP, PP)) --> v(V), np(NP), pp(PP).

pp(pp(P, NP)) --> p(P), np(NP).

det(det(the)) --> [the].
det(det(a)) --> [a].
n(n(owl)) --> [owl].
n(n(mouse)) --> [mouse].
n(n(barn)) --> [barn].
v(v(saw)) --> [saw].
p(p(in)) --> [in].
