import { table } from "./memory";
export const P = table<f64>(32);
P[0] = 0.08;
P[1] = 0.015;
P[2] = 0.9999;
P[3] = 0; // restart: 0 glue, else luby unit
P[4] = 1.3;
P[5] = 50;
P[6] = 0; // save progress
P[7] = 1000;
P[8] = 20;
P[9] = 2;
P[10] = 0; // moms
P[11] = 0; // vivify share
P[12] = 0; // bump reasons
P[13] = 0; // shrink
P[14] = 0; // mode interval
P[15] = 1; // reuse
P[16] = 6;
export function tune(i: i32, v: f64): void {
  P[i] = v;
}
