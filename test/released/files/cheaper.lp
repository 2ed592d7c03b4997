% Proofs go by atom numbers: x_N is atom N, and "%#atom N name" gives a name its number.
%#atom 1 a
%#atom 2 b
%#atom 3 c
{a; b; c}.
:- not a, not b.
:- not b, not c.
x_4 :- 2{a=1; b=2; c=1}.
:- x_4.
#minimize{a=1; b=3; c=1}@0.
