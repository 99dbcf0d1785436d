// The answer form (parts/editor.html). Without this script it is an ordinary form, and still works.

import { keepDraft } from "./draft.js";
import { answerFields, startControls, type } from "./fields.js";
import { adopt } from "./live.js";
import { offerTrial, showPreviews, valuesInFile } from "./preview.js";
import { Refusal, pageOf, post, refusalFor } from "./server.js";

async function showingRefusal(form, action) {
  const notice = form.querySelector("[data-refusal]");
  notice.hidden = true;
  try {
    await action();
  } catch (error) {
    notice.textContent = error.message;
    notice.hidden = false;
    notice.scrollIntoView({ block: "nearest" });
  }
}

function offerInsertions(form) {
  let field = form.querySelector("[data-answer]");
  form.addEventListener("focusin", ({ target }) => {
    if (target.matches("[data-answer]")) field = target;
  });
  form.addEventListener("click", ({ target }) => {
    const { insert, given } = target.dataset;
    if (insert) type(field, insert);
    if (given) type(form.querySelector("[data-answer]"), given);
  });
}

async function load(form, file) {
  const values = await valuesInFile(form, file);
  // Last to first, so that the focus ends in the first field.
  for (const [index, field] of [...answerFields(form).entries()].reverse()) {
    field.select();
    type(field, values[index]);
  }
}

function offerUpload(form, picker) {
  picker.classList.add("visually-hidden");
  picker.previousElementSibling.classList.add("button", "small");
  picker.addEventListener("change", async () => {
    const [file] = picker.files;
    picker.value = "";
    if (!file) return;
    await showingRefusal(form, () => load(form, file));
  });
}

/** The buttons are in the preview and in the result, which both come and go. */
function offerReadings(form) {
  document.addEventListener("click", ({ target }) => {
    const { reading } = target.dataset;
    // Only the server knows how a text is divided among the control's fields.
    if (reading) showingRefusal(form, () => load(form, new File([reading], "reading.txt")));
  });
}

async function send(form) {
  form.dispatchEvent(new Event("answer-sending"));
  const response = await post(form.action, new FormData(form));
  const page = await pageOf(response);
  // A changed task can need other fields, so the browser fetches the whole page, with the answer in it.
  if (page.getElementById("stale")) return form.submit();
  if (page.getElementById("repeat")) adopt(page);
  const reason = page.getElementById("refusal")?.textContent.trim();
  if (reason) throw new Refusal(reason);
  if (!response.ok || !adopt(page)) throw refusalFor(response);
  form.dispatchEvent(new Event("answer-accepted"));
  document.getElementById("stale")?.remove();
  document.getElementById("result")?.scrollIntoView({ block: "start" });
}

function sendInPlace(form) {
  const button = form.querySelector("[data-submit]");
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (button.ariaDisabled === "true") return;
    button.ariaDisabled = "true";
    await showingRefusal(form, () => send(form));
    button.ariaDisabled = null;
  });
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey) || event.repeat) return;
    event.preventDefault();
    form.requestSubmit(button);
  });
}

for (const form of document.querySelectorAll("[data-editor]")) {
  for (const part of form.querySelectorAll("[data-needs-script]")) part.hidden = false;
  for (const picker of form.querySelectorAll("[type=file]")) offerUpload(form, picker);
  keepDraft(form);
  startControls(form);
  for (const box of form.querySelectorAll("[data-preview]")) showPreviews(form, box);
  for (const trial of form.querySelectorAll("[data-trial]")) offerTrial(form, trial);
  offerInsertions(form);
  offerReadings(form);
  sendInPlace(form);
}
