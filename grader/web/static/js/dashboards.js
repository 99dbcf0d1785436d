// Keeps a page that has a [data-changing] part up to date, and shows a slide on the whole screen.

import { ask, pageOf } from "./server.js";

const FIRST_PAUSE_MS = 500;
const LONGEST_PAUSE_MS = 5000;

/** Whether the part has keyboard focus or selected text. It is then left alone until the final update. */
function isInUse(part) {
  const selection = getSelection();
  return Boolean(part.querySelector(":focus-visible")) || (!selection.isCollapsed && selection.containsNode(part, true));
}

function update(page) {
  const final = !page.querySelector("[data-changing]");
  for (const ours of document.querySelectorAll("[data-live]")) {
    const theirs = page.getElementById(ours.id);
    if (theirs && !theirs.isEqualNode(ours) && (final || !isInUse(ours))) ours.replaceChildren(...theirs.childNodes);
  }
}

async function keepUpToDate() {
  for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(pause * 1.3, LONGEST_PAUSE_MS)) {
    const changing = document.querySelector("[data-changing]");
    if (!changing) return;
    await new Promise((resume) => setTimeout(resume, pause));
    if (document.hidden) continue;
    try {
      const response = await ask(changing.dataset.changing);
      if (response.redirected || [401, 403, 404].includes(response.status)) return;
      if (response.ok) update(await pageOf(response));
    } catch {
      // An outage only means waiting longer.
    }
  }
}

for (const button of document.querySelectorAll("[data-present]")) {
  button.hidden = !document.fullscreenEnabled;
  button.addEventListener("click", () => document.getElementById(button.dataset.present).requestFullscreen());
}

keepUpToDate();
