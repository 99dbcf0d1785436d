// The assignment editor (manage/edit.html): refreshes the preview in place, as the fields change.

import { startControls } from "./fields.js";
import { showRelevantFields } from "./relevance.js";
import { Refusal, pageOf, post, refusalFor } from "./server.js";

const TYPING_PAUSE_MS = 600;

const form = document.getElementById("assignment");
const pane = document.getElementById("preview");
const status = document.getElementById("preview-status");
const authored = () => JSON.stringify([...new FormData(form)].filter(([name]) => /^(key-|text$)/.test(name)));

/** Copies the preview from the server's page. The trial answer stays, unless the task now needs other fields. */
function adopt(page, action) {
  for (const ours of form.querySelectorAll("[data-part]")) {
    const theirs = page.getElementById(ours.id);
    if (!theirs) continue;
    const stays = "shape" in ours.dataset && action !== "try-model" && [ours.dataset.shape, ""].includes(theirs.dataset.shape);
    if (stays) continue;
    if ("shape" in ours.dataset) ours.dataset.shape = theirs.dataset.shape;
    ours.replaceChildren(...theirs.childNodes);
    startControls(ours);
  }
  for (const ours of pane.querySelectorAll("[data-needs-task]")) ours.hidden = page.getElementById(ours.id).hidden;
}

async function fetchPreview(action) {
  const body = new FormData(form);
  body.set("action", action);
  const response = await post(form.getAttribute("action"), body);
  const page = await pageOf(response);
  if (response.ok && page.getElementById("preview")) return page;
  const reason = page.querySelector(".flash.error")?.textContent;
  throw reason ? new Refusal(reason) : refusalFor(response);
}

// One request at a time: each costs the server a process.
let wanted = null;
async function refresh(action = "preview") {
  wanted = action;
  if (pane.ariaBusy === "true") return;
  pane.ariaBusy = "true";
  while (wanted) {
    const asked = wanted;
    wanted = null;
    status.textContent = "Checking…";
    try {
      adopt(await fetchPreview(asked), asked);
      status.textContent = "";
      if (asked.startsWith("try")) document.getElementById("trial-report").scrollIntoView({ block: "nearest" });
      else if (document.getElementById("concerns").childElementCount) pane.scrollTop = 0;
    } catch (error) {
      status.textContent = error.message;
    }
  }
  pane.ariaBusy = "false";
}

let timer;
form.addEventListener("input", ({ target }) => {
  if (pane.contains(target)) return;
  target.removeAttribute("aria-invalid");
  target.closest(".field, fieldset")?.querySelector(".field-error")?.remove();
  clearTimeout(timer);
  timer = setTimeout(refresh, TYPING_PAUSE_MS);
});

showRelevantFields(form);
let saved = "unsaved" in form.dataset ? null : authored();
form.addEventListener("submit", (event) => {
  if (!event.submitter?.matches("[data-in-place]")) return void (saved = authored());
  event.preventDefault();
  clearTimeout(timer);
  refresh(event.submitter.value);
});
addEventListener("beforeunload", (event) => authored() !== saved && event.preventDefault());

startControls(pane);
document.getElementById("update-preview").hidden = true;
if ("stale" in pane.dataset) refresh();
