// A dot plot of time over Node's, on a log scale. It has no background, and its colours are of middle brightness,
// because a page's theme need not be the one that an embedded image is told of.

import { MEAN, meanRatios, ratios, type Results } from "./results.ts";

const WIDTH = 720;
const LEFT = 150;
const RIGHT = WIDTH - 30;
const TOP = 62;
const ROW = 18;
const INK = "#7a818b";
const COLOURS = ["#2f81f7", "#e07b16", "#2da44e", "#bf5fd6", "#e5534b"];
/** Shapes tell the contenders apart without colour: a disc, a diamond, a triangle and a square. */
const SHAPES = [
  "m-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0",
  "m0-5.5l5.5 5.5-5.5 5.5-5.5-5.5",
  "m0-5l5 9h-10",
  "m-4-4h8v8h-8",
];

interface Line {
  readonly label: string;
  readonly ratios: readonly number[];
  readonly isMean?: boolean;
}

export function drawChart({ contenders, groups }: Pick<Results, "contenders" | "groups">): string {
  const lines = groups.flatMap((group): Line[] => [
    { label: "", ratios: [] },
    ...group.rows.map(({ name, costs }) => ({ label: name, ratios: ratios(costs, "seconds").slice(1) })),
    { label: MEAN, ratios: meanRatios(group, "seconds").slice(1), isMean: true },
  ]);
  const powers = lines.flatMap((line) => line.ratios.map(Math.log2));
  const low = Math.floor(Math.min(-1, ...powers));
  const high = Math.ceil(Math.max(1, ...powers));
  const xOf = (power: number): number => Math.round(LEFT + ((power - low) / (high - low)) * (RIGHT - LEFT));
  const bottom = TOP + (lines.length - 1) * ROW;
  const height = bottom + 26;

  const axis = Array.from({ length: high - low + 1 }, (_, index) => low + index).flatMap((power) => [
    `<path d="M${xOf(power)} ${TOP - 12}V${bottom}" stroke="${INK}" opacity="${power === 0 ? 1 : 0.3}"/>`,
    text(xOf(power), bottom + 14, tickLabel(power), ' text-anchor="middle"'),
  ]);
  const rows = lines.slice(1).flatMap(({ label, ratios, isMean }, index) => {
    if (ratios.length === 0) return [];
    const y = TOP + index * ROW;
    return [
      text(LEFT - 14, y, label, ` text-anchor="end"${isMean ? ' font-weight="bold"' : ""}`),
      `<path d="M${LEFT} ${y}H${RIGHT}" stroke="${INK}" opacity="0.15"${isMean ? ` stroke-width="${ROW - 2}"` : ""}/>`,
      ...ratios.map((ratio, contender) => marker(xOf(Math.log2(ratio)), y, contender)),
    ];
  });
  const spacing = Math.min(110, Math.floor((RIGHT - LEFT) / (contenders.length - 1)));
  const legend = contenders
    .slice(1)
    .flatMap((name, index) => [
      marker(LEFT + 5 + index * spacing, 34, index),
      text(LEFT + 16 + index * spacing, 34, name),
    ]);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" font-family="system-ui, sans-serif" font-size="13" fill="${INK}">`,
    text(LEFT, 12, "Time as a ratio to Node's (log scale, left is faster)", ' font-weight="bold"'),
    ...legend,
    ...axis,
    ...rows,
    "</svg>\n",
  ].join("\n");
}

function tickLabel(power: number): string {
  if (power === 0) return "1 (Node)";
  return power < 0 ? `1/${2 ** -power}` : String(2 ** power);
}

function marker(x: number, y: number, contender: number): string {
  return `<path d="M${x} ${y}${SHAPES[contender % SHAPES.length]}z" fill="${COLOURS[contender % COLOURS.length]}"/>`;
}

function text(x: number, y: number, content: string, attributes = ""): string {
  const escaped = content.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
  return `<text x="${x}" y="${y + 4}"${attributes}>${escaped}</text>`;
}
