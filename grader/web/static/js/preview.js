// Asks the server how a draft is read, whether it derives a word, and what a file holds.

import { answerFields } from "./fields.js";
import { Refusal, TooMany, post, refusalFor } from "./server.js";

const TYPING_PAUSE_MS = 450;

async function assist(form, extras = {}) {
  const body = new FormData(form);
  body.delete("file");
  for (const [name, value] of Object.entries(extras)) body.set(name, value);
  const response = await post(form.dataset.previewUrl, body);
  if (!response.ok || response.redirected) throw refusalFor(response);
  return response.json();
}

/** The file's answer, as a value for each of the control's fields. */
export async function valuesInFile(form, file) {
  const { values, refusal } = await assist(form, { file });
  if (refusal) throw new Refusal(refusal);
  return values;
}

/** Returns a function that asks the server and puts the reply in the box. Only the latest request counts. */
function filler(form, box, onFailure) {
  let requests = 0;
  return async (extras) => {
    const mine = ++requests;
    try {
      const { html } = await assist(form, extras);
      if (mine !== requests) return;
      box.innerHTML = html;
      box.classList.remove("stale");
    } catch (error) {
      if (mine === requests) onFailure(error);
    }
  };
}

export function offerTrial(form, trial) {
  const word = trial.querySelector("input");
  const outcome = trial.querySelector("[data-trial-result]");
  const fill = filler(form, outcome, (error) => (outcome.textContent = error.message));
  const tryWord = () => fill({ try_word: word.value });
  form.addEventListener("input", () => outcome.replaceChildren());
  trial.querySelector("button").addEventListener("click", tryWord);
  word.addEventListener("keydown", ({ key, ctrlKey, metaKey }) => key === "Enter" && !ctrlKey && !metaKey && tryWord());
}

export function showPreviews(form, box) {
  let timer;
  let pausedUntil = 0;

  function previewIn(delayMs) {
    clearTimeout(timer);
    timer = setTimeout(fill, Math.max(delayMs, pausedUntil - Date.now()));
  }

  // Previews are automatic, so a rate limit shows no error. The old preview is marked stale until the retry.
  const fill = filler(form, box, (error) => {
    if (!(error instanceof TooMany)) return box.replaceChildren(error.message);
    box.classList.add("stale");
    pausedUntil = Date.now() + error.pauseMs;
    previewIn(0);
  });

  form.addEventListener("input", ({ target }) => target.matches("[data-answer]") && previewIn(TYPING_PAUSE_MS));
  if (answerFields(form).some((field) => field.value)) fill();
}
