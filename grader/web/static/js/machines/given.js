// The assignment editor: a key that holds a machine can be drawn, once its fold is opened.

import { attach } from "./editor.js";

for (const fold of document.querySelectorAll("[data-given-machine]")) {
  fold.hidden = false;
  fold.addEventListener("toggle", () => attach(fold));
}
