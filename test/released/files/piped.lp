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
d :- 2{a; b; c}.
e :- f.
f :- e.
x_9 :- a, b.
e :- x_9.
g; h :- c.
:- not d.
:- not f.
:- a, b, not g.
:- g.
