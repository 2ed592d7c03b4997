// Our time against drat-trim's, as an SVG with logarithmic axes.
import type { Timing } from "./checking.js";

const SIZE = 420;
const MARGIN = 56;
const [LOW, HIGH] = [0.1, 300];

const SERIES = [
  {
    ours: "trim1",
    theirs: "backward",
    colour: "#0072b2",
    fill: "#0072b2",
    label: "trim, 1 thread, against -l",
  },
  { ours: "trim2", theirs: "backward", colour: "#0072b2", fill: "none", label: "trim, 2 threads" },
  {
    ours: "check1",
    theirs: "forward",
    colour: "#d55e00",
    fill: "#d55e00",
    label: "check, 1 thread, against -f",
  },
  { ours: "check2", theirs: "forward", colour: "#d55e00", fill: "none", label: "check, 2 threads" },
] as const;

function along(seconds: number): number {
  const clamped = Math.min(HIGH, Math.max(LOW, seconds));
  return Math.round((SIZE * Math.log(clamped / LOW)) / Math.log(HIGH / LOW));
}

export function plot(timings: readonly Timing[]): string {
  const x = (seconds: number): number => MARGIN + along(seconds);
  const y = (seconds: number): number => MARGIN / 2 + SIZE - along(seconds);
  const line = (x1: number, y1: number, x2: number, y2: number, colour: string): string =>
    `<line x1="${x(x1)}" y1="${y(y1)}" x2="${x(x2)}" y2="${y(y2)}" stroke="${colour}"/>`;
  const text = (left: number, top: number, anchor: string, words: string | number): string =>
    `<text x="${left}" y="${top}" text-anchor="${anchor}">${words}</text>`;
  const grid = [0.1, 1, 10, 100].flatMap((tick) => [
    line(tick, LOW, tick, HIGH, "#ddd"),
    line(LOW, tick, HIGH, tick, "#ddd"),
    text(x(tick), y(LOW) + 16, "middle", tick),
    text(x(LOW) - 6, y(tick) + 4, "end", tick),
  ]);
  const points = SERIES.flatMap(({ ours, theirs, colour, fill, label }, row) => {
    const dot = (left: number, top: number, title: string): string =>
      `<circle cx="${left}" cy="${top}" r="4" stroke="${colour}" fill="${fill}"><title>${title}</title></circle>`;
    const top = y(HIGH) + 16 + 18 * row;
    return [
      dot(x(LOW) + 14, top - 4, label),
      text(x(LOW) + 26, top, "start", label),
      ...timings.map(({ log, runs }) =>
        dot(x(runs[theirs].seconds), y(runs[ours].seconds), log.name),
      ),
    ];
  });
  const side = SIZE + 1.5 * MARGIN;
  return `${[
    `<svg xmlns="http://www.w3.org/2000/svg" width="${side}" height="${side}" font-family="sans-serif" font-size="12">`,
    "<title>Wall time of drupe-tool against drat-trim</title>",
    `<rect width="${side}" height="${side}" fill="white"/>`,
    ...grid,
    line(LOW, LOW, HIGH, HIGH, "#555"),
    text(x(HIGH) - 16, y(HIGH) + 10, "end", "equal time"),
    ...points,
    text(x(LOW) + SIZE / 2, y(LOW) + 38, "middle", "drat-trim (seconds)"),
    `<g transform="rotate(-90)">${text(SIZE / 2 - y(LOW), 16, "middle", "drupe-tool (seconds)")}</g>`,
    "</svg>",
  ].join("\n")}\n`;
}
