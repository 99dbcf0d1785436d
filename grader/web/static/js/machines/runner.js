// Steps through a run on a word. The server works out the frames.

import { replyAbout } from "./asking.js";

const STEP_MS = 700;
const LONGEST_PLAY_MS = 20_000;

function html(tag, className, ...children) {
  const element = Object.assign(document.createElement(tag), { className });
  element.append(...children);
  return element;
}

function stripElement({ title, cells, at }) {
  const boxes = cells.map((cell, index) => html(index === at ? "mark" : "span", title === "Input" && index < at ? "read" : "", cell));
  return html("div", "strip", html("span", "label", title), html("span", "cells", ...(cells.length ? boxes : [html("i", "", "empty")])));
}

export class Runner {
  #run = null;
  #step = 0;
  #timer = null;
  #requests = 0;

  /** `text()` gives the machine's text. `onFrame()` is called when `marks` has changed. */
  constructor(root, text, onFrame) {
    Object.assign(this, { root, text, onFrame });
    this.part = (name) => root.querySelector(`[data-run="${name}"]`);
    const word = this.part("word");
    word.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      this.start(word.value);
    });
    const actions = {
      start: () => this.start(word.value),
      back: () => this.#goTo(this.#step - 1),
      next: () => this.#goTo(this.#step + 1),
      play: () => (this.#timer ? this.#goTo(this.#step) : this.#play()),
      close: () => (this.stop(), word.focus()),
    };
    for (const [name, action] of Object.entries(actions)) this.part(name).addEventListener("click", action);
    this.part("step").addEventListener("input", ({ target }) => this.#goTo(target.valueAsNumber));
  }

  /** The states and arrows to mark in the picture. */
  get marks() {
    const frame = this.#run?.frames[this.#step];
    return frame ? [...frame.states.map((name) => ({ name })), ...frame.arrows.map(([source, target]) => ({ source, target }))] : [];
  }

  async start(word, { plays = false } = {}) {
    this.stop();
    const [mine, text] = [this.#requests, this.text()];
    this.part("word").value = word;
    const { run, error } = text.trim() ? await replyAbout(this.root, text, { run: word }) : { error: { message: "Draw or write a machine first." } };
    if (mine !== this.#requests) return;
    const cut = run && !run.isWhole ? ` Only the first ${run.frames.length - 1} steps are shown.` : "";
    this.part("outcome").className = `notice ${error ? "warn" : "info"}`;
    this.part("outcome").textContent = error ? error.message : run.summary + cut;
    if (error) return;
    this.#run = run;
    this.part("step").max = run.frames.length - 1;
    this.part("player").hidden = false;
    this.#goTo(0);
    if (plays && !matchMedia("(prefers-reduced-motion: reduce)").matches) this.#play();
  }

  stop() {
    const wasRunning = this.#run !== null;
    this.#requests++;
    this.#pause();
    this.#run = null;
    this.part("player").hidden = true;
    this.part("outcome").replaceChildren();
    if (wasRunning) this.onFrame();
  }

  #pause() {
    clearInterval(this.#timer);
    this.#timer = null;
    this.part("play").textContent = "Play";
  }

  #play() {
    const last = this.#run.frames.length - 1;
    if (this.#step === last) this.#show(0);
    this.part("play").textContent = "Pause";
    const advance = () => (this.#step + 1 < last ? this.#show(this.#step + 1) : this.#goTo(last));
    this.#timer = setInterval(advance, Math.max(100, Math.min(STEP_MS, LONGEST_PLAY_MS / last)));
  }

  #goTo(step) {
    this.#pause();
    this.#show(Math.max(0, Math.min(step, this.#run.frames.length - 1)));
  }

  #show(step) {
    const { frames } = this.#run;
    this.#step = this.part("step").value = step;
    this.part("told").textContent = `Step ${step} of ${frames.length - 1}. ${frames[step].told}`;
    this.part("strips").replaceChildren(...frames[step].strips.map(stripElement));
    this.onFrame();
  }
}
