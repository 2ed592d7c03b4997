// Small inputs that hold every kind of statement, and ways to look at what was read.
import type { Program } from "../../src/model/program.js";

export const SMODELS = `1 2 2 1 3 4
2 5 3 1 2 2 3 4
3 2 3 4 0 0
5 6 3 2 1 2 3 2 0
8 2 7 8 1 0 5
1 1 1 0 6
91 9 2
91 10 1
6 0 2 1 3 4 5 7
6 0 1 0 2 1
91 11 0
92 12
0
2 a
3 p("x y",1)
4 é
0
B+
2
0
B-
1
0
1
`;

export const ASPIF = `asp 1 0 0
1 0 1 1 0 2 -2 3
1 1 2 2 3 0 0
1 0 0 1 3 2 1 2 -2 2
1 0 2 4 5 1 -1 1 3 0
1 1 0 0 1 1
5 6 0
5 7 1
6 2 1 -4
2 -1 2 1 -3 -2 4
3 2 1 2
4 1 a 1 1
4 6 é "b" 2 1 -2
4 0  0
7 1 2 -3 4 1 -1
10 a remark
5 8 2
5 9 3
0
`;

export const TEXT = `%#atom 9 c
a :- b, not c. % a remark
{b; p("é %.", (1,), -2)}.
%* a block
%* nested *% *%
c | x_4 :- 2{a=2; not b}.
:- not not a, -b.
#external e. [free]
#assume{a}.
#minimize{a=-1; b}@2.
:~ a, b. [1@2, t]
#heuristic a : b. [1@0, sign]
#project{a}.
#show t(1) : a.
%#output "odd \\x22" : not a.
`;

export const PROOF = `b 6 3 0
c 6 1 0
s 1 10 6 0
e 14 1 -2 0
w 15 0 1 0 -2 3 0
u 2 1 2 1 -3 0
l 1 20 3 400 0
l 20 1 3 400 0
l 3 1 20 400 0
l 400 1 20 3 0
a -6 1 0
d -6 10
a 2147483647 0
d 2147483647 0
a 0
`;

/** All that a program holds, as plain data. */
export function contents(program: Program) {
  const { directives } = program;
  return {
    rules: [...program.rules()],
    flags: [...program.flags],
    assumptions: [...program.assumptions],
    directives: Array.from({ length: directives.count }, (_, i) => [
      directives.kind(i),
      [...directives.numbers(i)],
      [...directives.literals(i)],
      Buffer.from(directives.text(i)).toString("latin1"),
    ]),
  };
}

export async function* inPieces(input: string | Uint8Array, size: number) {
  const bytes = Buffer.from(input);
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}
