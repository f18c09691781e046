// The panels beside the picture. Each is a function from a part of the frame to elements.

import { button, download, html, svg } from "./dom.js";
import { plain, withPowers } from "./text.js";

export function stripOf(strip, phase) {
  if (!strip) return [];
  const chips = strip.chips.map(([text, state, id]) =>
    html("span", { class: `chip ${phase >= strip.since ? state : ""}`, "data-node": id }, plain(text, false)));
  return [html("b", {}, strip.title), ...chips];
}

// `lines` are [id, name, colour]. What lies after `step` is drawn faintly, or not at all if it is `secret`.
export function chartOf(chart, lines, step, secret, width, height) {
  const [left, right, top, bottom] = [10 + 7 * Math.max(...chart.ticks.map((tick) => tick.length)), width - 58, 9, height - 19];
  const end = Math.max(secret ? step : chart.steps.at(-1), 1);
  const x = (number) => Math.round(4 * (left + ((right - left) * number) / end)) / 4;
  const y = (level) => Math.round(4 * (bottom - ((bottom - top) * level) / 1000)) / 4;
  const text = (words, px, py, anchor) => svg("text", { x: px, y: py, dy: "0.35em", "text-anchor": anchor, class: "s-caption" }, words);
  const parts = chart.ticks.flatMap((tick, i) => [
    svg("path", { d: `M${left},${y(500 * i)}H${right}`, class: "rule" }),
    text(tick, left - 6, y(500 * i), "end"),
  ]);
  parts.push(text("0", left, height - 7, "middle"), text(`step ${end.toLocaleString("en")}`, right, height - 7, "end"));
  parts.push(svg("path", { d: `M${x(step)},${top}V${bottom}`, class: "s-arc" }));
  const series = new Map(chart.series);
  const past = chart.steps.findLastIndex((number) => number <= step) + 1;
  const ends = [];
  for (const [id, name, colour] of lines.filter(([id]) => series.has(id))) {
    const levels = series.get(id);
    const points = levels.map((level, i) => `${x(chart.steps[i])},${y(level)}`);
    if (!secret) parts.push(svg("polyline", { points: points.join(" "), class: `line ahead c${colour}` }));
    parts.push(svg("polyline", { points: points.slice(0, past).join(" "), class: `line c${colour}` }));
    parts.push(svg("circle", { cx: x(chart.steps[past - 1]), cy: y(levels[past - 1]), r: 3, class: `dot c${colour}` }));
    ends.push({ name, colour, at: y(levels.at(secret ? past - 1 : -1)) });
  }
  if (ends.length * 12 <= height - 8) {
    ends.sort((a, b) => a.at - b.at).forEach((label, i) => {
      label.at = Math.min(Math.max(label.at, (ends[i - 1]?.at ?? -6) + 12), height - 12 * (ends.length - i) - 4);
      parts.push(svg("circle", { cx: right + 11, cy: label.at, r: 3, class: `dot c${label.colour}` }));
      parts.push(text(label.name, right + 17, label.at, "start"));
    });
  }
  return svg("svg", { class: "chart", viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": "Values over the steps" }, parts);
}

export function checksOf(checks) {
  if (!checks.length) return html("p", {}, "The checks compare a step with the one before.");
  return html("ul", { class: "checks" },
    checks.map(({ text, holds }) => html("li", { class: !holds && "failed" }, `${holds ? "✓" : "✗ Failed:"} ${text}`)));
}

export function answerOf(answer, table) {
  const save = () => download("solution.json", new Blob([answer.file], { type: "application/json" }));
  return [
    html("p", { class: answer.certified ? "" : "failed" }, html("b", {}, `${answer.certified ? "✓" : "!"} ${answer.verdict}`)),
    table,
    html("p", {}, withPowers(answer.steps), " ", answer.file && button("Download the solution", save, { class: "link" })),
  ];
}
