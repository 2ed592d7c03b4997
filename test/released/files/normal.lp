% Proofs go by atom numbers: x_N is atom N, and "%#atom N name" gives a name its number.
%#atom 1 a
%#atom 2 b
%#atom 3 c
%#atom 4 d
%#atom 5 e
%#atom 6 f
%#atom 7 g
%#atom 8 h
{a; b; c}.
x_9 :- b.
x_9 :- c.
x_10 :- b, c.
d :- a, x_9.
d :- x_10.
e :- f.
f :- e.
e :- a, b.
g; h :- c.
:- not d.
:- not f.
:- a, b, not g.
:- g.
