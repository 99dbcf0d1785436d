// The keys of the drawing. It is one stop for Tab, and the arrow keys go through its states and arrows.

import { bendBy, land, perform } from "./commands.js";
import { changed, isState } from "./model.js";

const STEP = 20;
const DIRECTIONS = { ArrowLeft: [-1, 0, "left"], ArrowRight: [1, 0, "right"], ArrowUp: [0, -1, "up"], ArrowDown: [0, 1, "down"] };
const KEYS = {
  n: ["add"],
  c: ["connect"],
  s: ["start"],
  a: ["accepting"],
  x: ["rejecting"],
  r: ["target"],
  f: ["source"],
  0: ["straighten"],
  t: ["tidy"],
  enter: ["rename", "label"],
  f2: ["rename", "label"],
  delete: ["delete"],
  backspace: ["delete"],
  escape: ["cancel"],
};

const next = (items, item, step) => items.at((Math.max(items.indexOf(item), step < 0 ? 0 : -1) + step) % items.length);

/** Left and right go through the states. Up and down go through a state and the arrows that leave it. */
function browse(editor, [across, down]) {
  const { machine, selected, aim } = editor;
  const state = machine.states.find(({ name }) => name === (selected?.name ?? selected?.source));
  if (across || aim || !state) return editor.select(next(machine.states, state, across || down));
  editor.select(next([state, ...machine.arrows.filter(({ source }) => source === state.name)], selected, down));
}

function nudge(editor, [across, down, direction]) {
  const { machine, selected } = editor;
  if (!isState(selected)) return bendBy(editor, across || -down);
  const place = { x: selected.x + across * STEP, y: selected.y + down * STEP };
  editor.apply(changed(machine, selected, place), selected, `Moved ${selected.name} ${direction}.`);
}

/** Returns whether the key meant something. */
function press(editor, { key, shiftKey, ctrlKey, metaKey, altKey }) {
  const [letter, direction] = [key.toLowerCase(), DIRECTIONS[key]];
  if (altKey) return false;
  if (ctrlKey || metaKey) return ["z", "y"].includes(letter) && (perform(editor, letter === "y" || shiftKey ? "redo" : "undo") || true);
  if (direction && shiftKey && editor.selected && editor.answer.isInStep && !editor.aim) nudge(editor, direction);
  else if (direction && editor.machine.states.length) browse(editor, direction);
  else if (key === "Enter" && editor.aim && editor.selected) land(editor, editor.aim, editor.selected);
  else return perform(editor, ...(KEYS[letter] ?? []));
  return true;
}

export function listenToKeys(editor) {
  editor.canvas.addEventListener("keydown", (event) => press(editor, event) && event.preventDefault());
}
