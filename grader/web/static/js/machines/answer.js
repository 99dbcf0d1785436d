// Keeps a text box and its drawing in step, with Undo and Redo for both. The text is the answer.
// An edit of the drawing is written into the box at once. Typed text is drawn when the server has read it.

import { askAbout } from "./asking.js";
import { EMPTY, find, laidOutLike } from "./model.js";
import { arrowLines, comments, statements, withLayout, withoutLayout } from "./text.js";

const PAUSE_MS = 300;
const RETRY_MS = 5000;

/** It sends the event "change", and "replace" before it when the drawing is a new one. */
export class DrawnAnswer extends EventTarget {
  machine;
  /** Why the typed text has no drawing, or "". */
  obstacle = "";
  #drawnText = null; // the text that `machine` stands for
  #wasTyped = false;
  #past = [];
  #future = [];
  #timer;
  #requests = 0;

  constructor(root, field, rules) {
    super();
    Object.assign(this, { root, field, rules, sort: rules.sort });
    this.machine = this.#blank;
    field.addEventListener("input", ({ detail }) => detail !== this && this.#typed());
    this.#readIn(0);
  }

  get #blank() {
    const saysAcceptance = this.sort === "pushdown" && !this.rules.acceptance;
    return { ...EMPTY, settings: saysAcceptance ? ["accept by: final state"] : [] };
  }

  /** False while the text is ahead of the drawing, which must then not be edited. */
  get isInStep() {
    return this.field.value === this.#drawnText;
  }

  get canUndo() {
    return this.#past.length > 0;
  }

  get canRedo() {
    return this.#future.length > 0;
  }

  /** Takes an edited drawing. If only its layout differs, the text that was typed stays as it is.
      Returns whether it replaced a text in its author's own notation. */
  edit(machine) {
    if (!this.isInStep) return false;
    const [old, before, written] = [this.field.value, statements(this.machine, this.sort), statements(machine, this.sort)];
    const isOnlyMoved = written === before;
    const text = withLayout(isOnlyMoved ? old : [...comments(old), written].join("\n"), machine);
    if (text === old) return false;
    this.#remember({ text: old, machine: this.machine });
    this.#put({ text, machine: { ...machine, faults: this.machine.faults } });
    if (isOnlyMoved) return false;
    this.#readIn(PAUSE_MS);
    const wasOwn = this.#wasTyped && Boolean(before) && !old.includes(before);
    this.#wasTyped = false;
    return wasOwn;
  }

  undo() {
    this.#travel(this.#past, this.#future);
  }

  redo() {
    this.#travel(this.#future, this.#past);
  }

  /** Locks the drawing until the server has read the text. */
  readAgain() {
    this.#drawnText = null;
    this.#readIn(PAUSE_MS);
    this.dispatchEvent(new Event("change"));
  }

  #travel(from, to) {
    if (!from.length) return;
    to.push({ text: this.field.value, machine: this.isInStep ? this.machine : null });
    this.#put(from.pop());
    this.#readIn(PAUSE_MS);
  }

  #remember(version) {
    if (this.#past.at(-1)?.text !== version.text) this.#past.push(version);
    this.#future = [];
  }

  /** A version with no machine is a text that had not been read. */
  #put({ text, machine }) {
    this.field.value = text;
    this.#drawnText = machine ? this.field.value : null;
    this.machine = machine ?? this.machine;
    this.obstacle = "";
    this.field.dispatchEvent(new CustomEvent("input", { bubbles: true, detail: this }));
    this.dispatchEvent(new Event("change"));
  }

  #typed() {
    if (this.#drawnText !== null) this.#remember({ text: this.#drawnText, machine: this.machine });
    this.#future = [];
    this.readAgain();
  }

  #readIn(delayMs) {
    clearTimeout(this.#timer);
    const mine = ++this.#requests;
    const isBlank = !withoutLayout(this.field.value).replace(/^ *(?:#|\/\/) .*$/gm, "").trim();
    if (isBlank) this.#take({ machine: this.#blank });
    else this.#timer = setTimeout(() => this.#read(mine), delayMs);
  }

  /** Every change of meaning starts another request, so only the latest reply is about the text as it is. */
  async #read(mine) {
    if (!this.root.isConnected) return;
    try {
      const reply = await askAbout(this.root, this.field.value);
      if (mine === this.#requests) this.#take(reply);
    } catch (error) {
      if (mine !== this.#requests) return;
      this.#take({ error: this.isInStep ? { message: `The drawing has not been checked. ${error.message}` } : error });
      this.#readIn(error.pauseMs ?? RETRY_MS);
    }
  }

  #take({ machine, error }) {
    if (this.isInStep) {
      // The labels are now shown as they were read, but states may have been moved since.
      const fault = error ? this.#faultOf(error) : this.#misreadName(machine);
      const checked = fault ? { ...this.machine, faults: [fault] } : laidOutLike(machine, this.machine);
      this.machine = { ...checked, settings: this.machine.settings };
    } else if (machine) {
      [this.machine, this.#drawnText, this.#wasTyped] = [machine, this.field.value, true];
      this.dispatchEvent(new Event("replace"));
    }
    this.obstacle = this.isInStep ? "" : error.message;
    this.dispatchEvent(new Event("change"));
  }

  /** A name can be taken for markup. Drawing what was read could then merge two states for good. */
  #misreadName(read) {
    const lost = this.machine.states.find((state) => !find(read, state));
    return lost && { message: `The name ${lost.name} is not read as it is written. Rename this state.`, arrows: [] };
  }

  #faultOf({ message, cause, line }) {
    const text = this.field.value.split("\n")[line - 1];
    const arrow = this.machine.arrows.find((one) => arrowLines(one, this.sort).includes(text));
    if (!arrow) return { message, arrows: [] };
    return { message: `On the arrow from ${arrow.source} to ${arrow.target}: ${cause}`, arrows: [[arrow.source, arrow.target]] };
  }
}
