// Brings a page's [data-live] parts up to date, and waits for a result while one is [data-pending].

import { ask, pageOf } from "./server.js";

const FIRST_PAUSE_MS = 150;
const LONGEST_PAUSE_MS = 5000;
let watches = 0;

/** Copies the [data-live] parts from another page, and returns whether it had any.
    Only their contents are replaced, so that screen readers announce the change. */
export function adopt(page) {
  const pairs = [...document.querySelectorAll("[data-live]")]
    .map((ours) => [ours, page.getElementById(ours.id)])
    .filter(([, theirs]) => theirs);
  for (const [ours, theirs] of pairs) ours.replaceChildren(...theirs.childNodes);
  if (pairs.length) watch();
  return pairs.length > 0;
}

async function watch() {
  const mine = ++watches;
  const pending = document.querySelector("[data-pending]");
  for (let pause = FIRST_PAUSE_MS; pending; pause = Math.min(pause * 1.4, LONGEST_PAUSE_MS)) {
    await new Promise((resume) => setTimeout(resume, pause));
    if (mine !== watches) return;
    try {
      const status = await ask(pending.dataset.statusUrl);
      if (status.redirected || [401, 403, 404].includes(status.status)) {
        pending.textContent = "Your answer is saved. Reload the page and sign in again to see its result.";
        return;
      }
      if ((await status.json()).status === "queued") continue;
      const page = await pageOf(await ask(pending.dataset.pageUrl));
      if (mine !== watches || adopt(page)) return;
    } catch {
      // The answer is stored, so an outage only means waiting longer.
    }
  }
}

watch();
