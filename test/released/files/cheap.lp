{a; b; c}.
:- not a, not b.
:- not b, not c.
#minimize{a=1; b=3; c=1}@0.
