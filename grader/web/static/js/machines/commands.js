// What can be done to a drawing. Buttons, keys and gestures all end here, and each command says what it did.

import { replyAbout } from "./asking.js";
import { distance } from "./geometry.js";
import { changed, described, find, isState, laidOutLike, renamed, withArrow, withState, without } from "./model.js";
import { labelLines } from "./text.js";

const LONGEST_NAME = 60;
const EXAMPLES = { finite: "a, b", pushdown: "a, Z → AZ", turing: "a → b, R" };

/** The first place in the rows of the view that is clear of other states. Every other row runs backwards. */
function freePlace({ picture, machine, rules }) {
  const [{ x, y, width }, step] = [picture.view, rules.sort === "finite" ? 115 : 170];
  const inRow = Math.max(2, Math.floor((width - 100) / step) + 1);
  for (let n = 0; ; n++) {
    const row = Math.floor(n / inRow);
    const at = { x: x + 60 + (row % 2 ? inRow - 1 - (n % inRow) : n % inRow) * step, y: y + 110 + row * 130 };
    if (machine.states.every((state) => distance(state, at) > 90)) return at;
  }
}

export function addState(editor, at = freePlace(editor)) {
  const machine = withState(editor.machine, at);
  const state = machine.states.at(-1);
  editor.apply(machine, state, `Added ${state.name}${state.start ? ", the start state" : ""}.`);
}

export function remove(editor) {
  const { machine, selected } = editor;
  const rest = without(machine, selected);
  if (isState(selected)) editor.apply(rest, null, `Deleted ${selected.name} and its arrows.`);
  else editor.apply(rest, { name: selected.source }, `Deleted the arrow from ${selected.source} to ${selected.target}.`);
}

function toggle(mark, editor) {
  const { selected, rules } = editor;
  let { machine } = editor;
  if (mark === "start" && !rules.several_starts) machine = { ...machine, states: machine.states.map((state) => ({ ...state, start: false })) };
  const others = mark === "start" ? {} : { accepting: false, rejecting: false };
  const told = `${selected.name} is ${selected[mark] ? "no longer" : "now"} ${mark === "start" ? "a start state" : mark}.`;
  editor.apply(changed(machine, selected, { ...others, [mark]: !selected[mark] }), selected, told);
}

/** As the readers would see it. A phone's keyboard types q’ for q'. */
const plainName = (text) =>
  text.replace(/[‘’′]/g, "'").replace(/[“”]/g, '"').normalize("NFKC").replace(/\p{Cf}/gu, "").replace(/\s+/g, " ").trim();

function rename(editor) {
  const state = editor.selected;
  editor.input.open({ at: editor.picture.pixelsTo(state), title: `Name of ${state.name}`, text: state.name }, (text) => {
    const name = text && plainName(text);
    if (!name || name === state.name) return editor.say(`${state.name} keeps its name.`);
    if (name.length > LONGEST_NAME) return editor.say(`A name has at most ${LONGEST_NAME} characters.`);
    if (find(editor.machine, { name })) return editor.say(`There is already a state ${name}.`);
    editor.apply(renamed(editor.machine, state, name), { name }, `Renamed ${state.name} to ${name}.`);
  });
}

/** Asks for the labels of the arrow between `ends`. `base` has its states, and perhaps not yet the arrow. */
export function label(editor, ends, { base = editor.machine, adds = false } = {}) {
  const { picture, rules } = editor;
  const [old, hasLines] = [find(base, ends), rules.sort !== "finite"];
  const machine = old ? base : withArrow(base, { ...ends, labels: ["?"] });
  editor.tryOut(machine, ends);
  const text = old ? labelLines(old, rules.sort).join("\n") + (adds ? (hasLines ? "\n" : ", ") : "") : "";
  const at = picture.pixelsTo(picture.shapeOf(ends).label);
  const title = `Label from ${ends.source} to ${ends.target}, such as ${EXAMPLES[rules.sort]}`;
  const appends = adds || old?.labels.length > 1;
  editor.input.open({ at, title, text, example: EXAMPLES[rules.sort], isLabel: true, hasLines, appends }, (typed) => {
    const labels = typed?.split("\n").map((line) => line.trim().replace(/(?<=.),$/, "")).filter(Boolean);
    if (labels?.length) {
      const labelled = changed(machine, ends, { labels });
      editor.apply(labelled, ends, described(labelled, find(labelled, ends)));
    } else if (old && labels) editor.apply(without(base, old), { name: ends.source }, "Deleted the arrow, which had no label left.");
    else editor.apply(editor.machine, old ?? { name: ends.source }, old ? "The label stays." : "No arrow was added: it needs a label.");
  });
}

/** Gives an arrow that is being aimed its loose end: a state, or a free place for a new one. */
export function land(editor, { arrow, end }, state, at) {
  const base = state ? editor.machine : withState(editor.machine, at);
  const aimed = { ...arrow, [end]: (state ?? base.states.at(-1)).name };
  editor.aim = null;
  if (!arrow.labels) label(editor, aimed, { base, adds: true });
  else if (aimed[end] === arrow[end]) editor.select(arrow);
  else editor.apply(withArrow(without(base, arrow), aimed), aimed, described(base, aimed));
}

function aim(editor, arrow, end) {
  editor.aim = { arrow, end };
  editor.select({ name: arrow[end] ?? arrow.source }, `Choose the state where the arrow ${end === "target" ? "ends" : "begins"}: press it, or use the arrow keys and Enter.`);
}

export function bendBy(editor, steps) {
  const { selected, machine, picture } = editor;
  const [isLoop, old] = [selected.source === selected.target, picture.shapeOf(selected).bend];
  const bend = isLoop ? (old + 45 * steps) % 360 : old + 30 * steps;
  editor.apply(changed(machine, selected, { bend }), selected, isLoop ? "Turned the loop." : `Bent the arrow to its ${steps > 0 ? "left" : "right"}.`);
}

async function tidy(editor) {
  const text = editor.answer.field.value;
  const { machine, error } = await replyAbout(editor.root, text, { tidy: "" });
  if (error) return editor.say(`Not tidied. ${error.message}`);
  if (text !== editor.answer.field.value || editor.input.isOpen) return editor.say("Not tidied, since the drawing has changed.");
  editor.apply(laidOutLike(editor.machine, machine), editor.selected, "Tidied the layout.");
  editor.picture.fit();
}

function travel(editor, direction, told) {
  editor.answer[direction]();
  if (!editor.picture.showsAll) editor.picture.fit();
  editor.say(told);
}

const always = (editor) => editor.answer.isInStep;
const onItem = (editor) => always(editor) && Boolean(editor.selected) && !editor.aim;
const onState = (editor) => onItem(editor) && isState(editor.selected);
const onArrow = (editor) => onItem(editor) && !isState(editor.selected);

/** By the name in a button's data-command: when it applies, and what it does. */
export const COMMANDS = {
  add: [always, (editor) => addState(editor)],
  undo: [({ answer }) => answer.canUndo, (editor) => travel(editor, "undo", "Undone.")],
  redo: [({ answer }) => answer.canRedo, (editor) => travel(editor, "redo", "Redone.")],
  tidy: [(editor) => always(editor) && editor.machine.states.length > 0, tidy],
  connect: [onState, (editor) => aim(editor, { source: editor.selected.name }, "target")],
  start: [onState, (editor) => toggle("start", editor)],
  accepting: [onState, (editor) => toggle("accepting", editor)],
  rejecting: [(editor) => onState(editor) && editor.rules.sort === "turing", (editor) => toggle("rejecting", editor)],
  rename: [onState, rename],
  label: [onArrow, (editor) => label(editor, editor.selected)],
  target: [onArrow, (editor) => aim(editor, editor.selected, "target")],
  source: [onArrow, (editor) => aim(editor, editor.selected, "source")],
  straighten: [
    (editor) => onArrow(editor) && editor.selected.bend !== null,
    (editor) => editor.apply(changed(editor.machine, editor.selected, { bend: null }), editor.selected, "The arrow finds its own way."),
  ],
  delete: [onItem, remove],
  cancel: [({ aim }) => Boolean(aim), (editor) => editor.cancelAim()],
};

/** Runs the first of these commands that applies, and returns whether one did. */
export function perform(editor, ...names) {
  const [, action] = names.map((name) => COMMANDS[name]).find(([applies]) => applies(editor)) ?? [];
  action?.(editor);
  return Boolean(action);
}
