// Writes a drawing as the text of an answer. Only the server reads such a text.
// The shape is that of grader/notation/machines/writing.py, and the last lines that of notation/layouts.py.

const LAYOUT_LINE = /^# layout: (?:[A-Za-z0-9%:]+=-?\d+(?:,-?\d+)? *)+$\n?/gm;
const LINE_LENGTH = 100;

function quoted(name) {
  if (/^[A-Za-z0-9]+'*$/.test(name) && name.toLowerCase() !== "none") return name;
  return name.replace(/[^']+|'+/g, (piece) => (piece[0] === "'" ? `"${piece}"` : `'${piece}'`));
}

const names = (states) => states.map(({ name }) => quoted(name)).join(", ") || "none";

/** A finite automaton's labels share a line, in the text as in the drawing. */
export const labelLines = ({ labels }, sort) => (sort === "finite" ? [labels.join(", ")] : labels);

export const arrowLines = (arrow, sort) =>
  labelLines(arrow, sort).map((label) => `${quoted(arrow.source)} -> ${quoted(arrow.target)}: ${label}`);

/** All that the machine means, without its layout. */
export function statements({ states, arrows, settings }, sort) {
  if (!states.length) return "";
  const [starts, accepting, rejecting] = ["start", "accepting", "rejecting"].map((mark) => states.filter((state) => state[mark]));
  const joined = new Set(arrows.flatMap(({ source, target }) => [source, target]));
  return [
    ...(joined.size < states.length || !starts.length ? [`states: ${names(states)}`] : []),
    `start: ${names(starts)}`,
    `final: ${names(accepting)}`,
    ...(rejecting.length ? [`reject: ${names(rejecting)}`] : []),
    ...settings,
    ...arrows.flatMap((arrow) => arrowLines(arrow, sort)),
  ].join("\n");
}

export const withoutLayout = (text) => text.replace(LAYOUT_LINE, "").trimEnd();

/** The author's own comment lines, which outlast a rewriting. */
export const comments = (text) => withoutLayout(text).match(/^ *(?:#|\/\/) .*$/gm) ?? [];

const escaped = (name) =>
  name.replace(/[^A-Za-z0-9]+/g, (odd) =>
    Array.from(new TextEncoder().encode(odd), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`).join(""),
  );

export function withLayout(text, { states, arrows }) {
  const entries = [
    ...states.map(({ name, x, y }) => `${escaped(name)}=${x},${y}`),
    ...arrows.filter(({ bend }) => bend !== null).map(({ source, target, bend }) => `${escaped(source)}:${escaped(target)}=${bend}`),
  ];
  const lines = [];
  for (const entry of entries) {
    if (!lines.length || lines.at(-1).length + entry.length > LINE_LENGTH) lines.push("# layout:");
    lines[lines.length - 1] += ` ${entry}`;
  }
  return [withoutLayout(text), ...lines].filter(Boolean).map((line) => `${line}\n`).join("");
}
