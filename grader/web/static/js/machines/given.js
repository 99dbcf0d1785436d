// The assignment editor: a key that holds a machine can be drawn, once its fold is opened.

import { attach } from "./editor.js";

const KEYS = ["alphabet", "stack_start", "accept"];

/** Holds a drawing to the form's other keys. The stack and the acceptance are those of an answer, not of a given machine. */
function follow(root, form) {
  const isAnswer = root.dataset.machineEditor === "key-solution";
  const valueOf = (key, usual) => {
    const field = form.elements[`key-${key}`];
    return field && !field.closest("[hidden]") ? field.value || usual : "";
  };
  const accept = isAnswer && valueOf("accept", "final-state");
  root.dataset.rules = JSON.stringify({ ...JSON.parse(root.dataset.rules), acceptance: accept && accept !== "any" ? accept : null });
  root.dataset.keys = JSON.stringify({ alphabet: valueOf("alphabet", ""), stack_start: isAnswer ? valueOf("stack_start", "Z") : "" });
  root.dispatchEvent(new Event("rules"));
}

for (const fold of document.querySelectorAll("[data-given-machine]")) {
  const [root, form] = [fold.querySelector("[data-machine-editor]"), fold.closest("form")];
  fold.hidden = false;
  fold.addEventListener("toggle", () => {
    follow(root, form);
    attach(fold);
  });
  form.addEventListener("input", ({ target }) => KEYS.some((key) => target.name === `key-${key}`) && follow(root, form));
}
