// Keeps unsent text in this browser, under a key that names the student and the task.

import { answerFields, isTickable } from "./fields.js";

const stored = (draftKey) => `draft:${draftKey}`;

/** Whether something is typed or ticked in the draft. */
export function hasDraft(draftKey) {
  try {
    const values = JSON.parse(localStorage.getItem(stored(draftKey))) ?? [];
    return values.some((value) => value === true || value.trim?.());
  } catch {
    return false;
  }
}

export function keepDraft(form) {
  const key = stored(form.dataset.draftKey);
  const fields = answerFields(form);
  const status = form.querySelector("[data-draft-status]");
  const snapshot = () => JSON.stringify(fields.map((field) => (isTickable(field) ? field.checked : field.value)));

  // Storage may be switched off or full, and the editor must work all the same.
  function withStorage(use) {
    try {
      use(localStorage);
      return true;
    } catch {
      status.textContent = "This browser cannot keep a draft.";
      return false;
    }
  }

  function restore(storage) {
    const draft = storage.getItem(key);
    if (draft === null || draft === snapshot()) return;
    const values = JSON.parse(draft);
    if (values.length !== fields.length) {
      const texts = values.filter((value) => typeof value === "string" && value.trim());
      if (texts.length) status.textContent = `Your draft was for an earlier form of this task: ${texts.join(" · ")}`;
      return;
    }
    values.forEach((value, index) => {
      fields[index][isTickable(fields[index]) ? "checked" : "value"] = value;
    });
    status.textContent = "Your unsent draft was restored.";
  }

  // "Edit this answer" (?from=) shows that answer instead of the draft. After a reload the draft wins again.
  if (new URLSearchParams(location.search).has("from")) history.replaceState(null, "", location.pathname);
  // A page that refuses a stale answer has that answer already, in the fields or to copy.
  else if (!document.getElementById("stale")) withStorage(restore);
  let isOnlyHere = false;
  form.addEventListener("input", ({ target }) => {
    if (!fields.includes(target)) return;
    status.textContent = "";
    isOnlyHere = !withStorage((storage) => storage.setItem(key, snapshot()));
  });
  // Inside an LMS's frame, a browser may refuse storage. Then it asks before the text is left behind.
  addEventListener("beforeunload", (event) => {
    if (isOnlyHere) event.preventDefault();
  });

  // What was typed while the answer was on its way is a new draft, and stays.
  let sent;
  form.addEventListener("answer-sending", () => (sent = snapshot()));
  form.addEventListener("answer-accepted", () => {
    status.textContent = "";
    isOnlyHere &&= snapshot() !== sent;
    withStorage((storage) => storage.getItem(key) === sent && storage.removeItem(key));
  });
}
