// The buttons that copy a stage into the next one.

import { type } from "../../js/fields.js";

export function attach(control) {
  const boxes = control.querySelectorAll("textarea");
  for (const button of control.querySelectorAll("[data-copy-into]")) {
    const index = Number(button.dataset.copyInto);
    button.hidden = false;
    button.addEventListener("click", () => type(boxes[index], boxes[index - 1].value));
  }
}
