// Marks the assignments of a list that have an unsent draft in this browser.

import { hasDraft } from "./draft.js";

addEventListener("pageshow", mark);
mark();

function mark() {
  for (const badge of document.querySelectorAll("[data-draft-of]")) badge.hidden = !hasDraft(badge.dataset.draftOf);
}
