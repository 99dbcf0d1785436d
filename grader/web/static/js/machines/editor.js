// The drawing editor (parts/machine.html). It joins the answer, the picture and the ways to edit them.

import { DrawnAnswer } from "./answer.js";
import { COMMANDS, perform } from "./commands.js";
import { offerEnlarging } from "./enlarging.js";
import { drawHandles, listenToPointer } from "./gestures.js";
import { InlineInput } from "./inline_input.js";
import { listenToKeys } from "./keyboard.js";
import { described, find } from "./model.js";
import { Picture } from "./picture.js";
import { Runner } from "./runner.js";
import { offerSaving } from "./saving.js";
import { withoutLayout } from "./text.js";
import "./viewer.js";

const ACCEPTANCE = "accept by: ";

class MachineEditor {
  /** The arrow whose loose end is being chosen, as { arrow, end }. A new arrow has only its source. */
  aim = null;
  hovered = null;
  #selection = null;
  #trial = null; // the machine as it would be, during a drag or while a new arrow has no label

  constructor(root) {
    const field = document.getElementById(root.dataset.machineEditor);
    root.hidden = false;
    this.root = root;
    this.part = (name) => root.querySelector(`[data-${name}]`);
    this.rules = JSON.parse(root.dataset.rules);
    this.canvas = this.part("canvas");
    this.picture = new Picture(this.part("frame"), this.rules.sort);
    this.input = new InlineInput(this.part("inline-input"), this.canvas);
    this.runner = new Runner(root, () => field.value, () => this.#showFrame());
    this.answer = new DrawnAnswer(root, field, this.rules);
    this.#followAnswer(field);
    this.#listenToButtons();
    listenToPointer(this);
    listenToKeys(this);
    offerEnlarging(root, this.picture);
    offerSaving(root, this.picture, () => (this.answer.isInStep ? field.value : ""), (told) => this.say(told));
    root.addEventListener("rules", () => {
      Object.assign(this.rules, JSON.parse(root.dataset.rules));
      this.answer.readAgain();
    });
    // What is typed in the editor's own boxes is no change to the form around it.
    root.addEventListener("input", (event) => event.stopPropagation());
    this.render();
  }

  get machine() {
    return this.answer.machine;
  }

  get selected() {
    return find(this.machine, this.#selection);
  }

  /** Shows a sentence, which a screen reader reads out. */
  say(told) {
    this.part("status").replaceChildren(told);
  }

  select(item, told = item ? described(this.machine, find(this.machine, item)) : "") {
    this.#selection = item;
    this.render();
    this.picture.reveal(item);
    this.say(told);
  }

  /** Makes an edit part of the answer, and selects the item. */
  apply(machine, item, told) {
    [this.#trial, this.aim] = [null, null];
    const isRewritten = machine !== this.machine && this.answer.edit(machine);
    this.select(find(this.machine, item), isRewritten ? `${told} Your text was rewritten to match; Undo brings it back.` : told);
  }

  /** Shows an edit that is not made yet. */
  tryOut(machine, item) {
    [this.#trial, this.#selection] = [machine, item];
    this.render();
  }

  cancelDrag() {
    this.#trial = null;
    this.render();
  }

  cancelAim() {
    this.apply(this.machine, this.#aimedFrom, "Cancelled.");
  }

  /** The arrow that is being re-aimed, or the state from which a new one leads. */
  get #aimedFrom() {
    const arrow = this.aim?.arrow;
    return arrow && find(this.machine, arrow.labels ? arrow : { name: arrow.source });
  }

  render() {
    const { answer, machine, root } = this;
    const wrong = machine.faults.flatMap(({ arrows }) => arrows.map(([source, target]) => ({ source, target })));
    this.picture.draw(this.#trial ?? machine, { wrong, active: this.runner.marks, selected: [this.#selection, this.#aimedFrom] });
    drawHandles(this);
    if (this.#trial) return; // the buttons change when the edit is made
    root.classList.toggle("locked", !answer.isInStep);
    this.part("empty").hidden = machine.states.length > 0 || !answer.isInStep;
    for (const button of root.querySelectorAll("[data-command]")) {
      const [applies] = COMMANDS[button.dataset.command];
      if (button.closest("[data-selection]")) button.hidden = !applies(this);
      else button.ariaDisabled = String(!applies(this));
      if (button.ariaPressed) button.ariaPressed = String(Boolean(this.selected?.[button.dataset.command]));
    }
    const choice = this.part("acceptance");
    if (!choice) return;
    choice.closest("label").hidden = Boolean(this.rules.acceptance);
    Object.assign(choice, { value: machine.settings.find((line) => line.startsWith(ACCEPTANCE)), disabled: !answer.isInStep });
  }

  #showFrame() {
    this.render();
    this.picture.reveal(this.runner.marks[0]);
  }

  /** Both are live regions, so they are touched only when their words change. */
  #showFaults() {
    const { obstacle, isInStep } = this.answer;
    const lock = obstacle && `The drawing is locked until the text can be read. ${obstacle}`;
    if (this.part("lock").textContent !== lock) this.part("lock").textContent = lock;
    const messages = isInStep ? this.machine.faults.map(({ message }) => message) : [];
    if (this.part("faults").textContent === messages.join("")) return;
    this.part("faults").replaceChildren(...messages.map((textContent) => Object.assign(document.createElement("p"), { textContent })));
  }

  #followAnswer(field) {
    let meaning = withoutLayout(field.value);
    this.answer.addEventListener("replace", () => {
      this.say("");
      this.render();
      this.picture.fit();
    });
    this.answer.addEventListener("change", () => {
      if (meaning !== withoutLayout(field.value)) this.runner.stop();
      meaning = withoutLayout(field.value);
      if (!this.answer.isInStep || !this.#aimedFrom) this.aim = null;
      this.render();
      this.#showFaults();
    });
  }

  #listenToButtons() {
    for (const button of this.root.querySelectorAll("[data-command]")) {
      button.addEventListener("click", () => {
        this.input.close(true);
        // These buttons come and go with the selection, so the focus cannot stay on them.
        if (button.closest("[data-selection]")) this.canvas.focus({ preventScroll: true });
        perform(this, button.dataset.command);
      });
    }
    this.part("acceptance")?.addEventListener("change", ({ target }) => {
      const settings = [...this.machine.settings.filter((line) => !line.startsWith(ACCEPTANCE)), target.value];
      if (this.machine.states.length) this.apply({ ...this.machine, settings }, this.selected, "");
      else this.answer.machine = { ...this.machine, settings };
    });
  }
}

/** Starts the editors in an element. */
export function attach(within) {
  for (const root of within.querySelectorAll("[data-machine-editor][hidden]")) new MachineEditor(root);
}
