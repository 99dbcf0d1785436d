// The server's help with a draft: how it is read, whether it derives a word, and the text of a file.

import { Refusal, ask, refusalFor } from "./server.js";

const TYPING_PAUSE_MS = 450;

async function assist(form, extras = {}) {
  const body = new FormData(form);
  body.delete("file");
  for (const [name, value] of Object.entries(extras)) body.set(name, value);
  const response = await ask(form.dataset.previewUrl, { method: "POST", body });
  if (!response.ok || response.redirected) throw refusalFor(response);
  return response.json();
}

export async function textOfFile(form, file) {
  const { text, refusal } = await assist(form, { file });
  if (refusal) throw new Refusal(refusal);
  return text;
}

/** A function that fills the box, and drops a reply that a later request has overtaken. */
function filler(form, box, extras) {
  let requests = 0;
  return async () => {
    const mine = ++requests;
    try {
      const reply = await assist(form, extras());
      if (mine !== requests) return null;
      box.innerHTML = reply.html;
      return reply;
    } catch (error) {
      if (mine === requests) box.textContent = error.message;
      return null;
    }
  };
}

export function showPreviews(form) {
  const trial = form.querySelector("[data-trial]");
  const word = trial.querySelector("input");
  const outcome = trial.querySelector("[data-trial-result]");
  const tryWord = filler(form, outcome, () => ({ try_word: word.value }));
  const fillPreview = filler(form, form.querySelector("[data-preview]"), () => (trial.hidden ? { probe: "" } : {}));

  async function preview() {
    if ((await fillPreview())?.takes_words) trial.hidden = false;
  }

  let timer;
  form.addEventListener("input", ({ target }) => {
    outcome.replaceChildren();
    if (!target.matches("[data-answer]")) return;
    clearTimeout(timer);
    timer = setTimeout(preview, TYPING_PAUSE_MS);
  });
  trial.querySelector("button").addEventListener("click", tryWord);
  word.addEventListener("keydown", ({ key, ctrlKey, metaKey }) => key === "Enter" && !ctrlKey && !metaKey && tryWord());
  if ([...form.querySelectorAll("[data-answer]")].some((field) => field.value)) preview();
}
