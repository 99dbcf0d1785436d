// The printed sheet. A long one comes in several replies, which this joins before it offers to print.

import { ask, pageOf } from "./server.js";

async function fetchTheRest() {
  for (let notice; (notice = document.getElementById("remaining")); ) {
    const response = await ask(notice.querySelector("a").href);
    const more = (await pageOf(response)).getElementById("printed-problems");
    if (!more) return;
    notice.replaceWith(...more.childNodes);
  }
}

const button = document.querySelector("[data-print]");
button.hidden = false;
button.addEventListener("click", () => print());
// After a failure the notice stays, on paper too, with its link to the rest.
await fetchTheRest().catch(() => {});
button.disabled = false;
