// The page for marking one answer (marking/answer.html): its keys, the running total and reusable comments.

const form = document.getElementById("mark");
const { comment, adjustment } = form.elements;
const isTextField = (element) => element.matches("textarea, input:not([type=checkbox])");

function showTotal() {
  const ticked = [...form.querySelectorAll("[data-points]:checked")].map((box) => Number(box.dataset.points));
  const adjusted = Number(adjustment.value.replace(",", ".").replace("−", "-")) || 0;
  const share = ticked.reduce((sum, points) => sum + points, adjusted) / form.dataset.full;
  const score = share > 1 - 1e-9 ? 1 : "allOrNothing" in form.dataset ? 0 : Math.max(0, share);
  form.querySelector("output").value = Number((score * form.dataset.worth).toFixed(2));
}

function pressKey(event) {
  const { key, target } = event;
  if (key === "Escape") return target.blur();
  const isCommand = event.ctrlKey || event.metaKey;
  // A plain Enter on a button, link or summary presses that.
  const isTaken = isTextField(target) || (key === "Enter" && target.matches("a, button, summary"));
  if (event.repeat || event.altKey || (isCommand ? key !== "Enter" : isTaken)) return;
  const name = key.length === 1 ? key.toLowerCase() : key;
  const element = [...document.querySelectorAll("[data-key]")].find((one) => one.dataset.key === name);
  if (!element) return;
  event.preventDefault();
  if (isTextField(element)) element.focus();
  else element.click();
}

function offerComments(box) {
  const search = box.querySelector("input");
  const buttons = [...box.querySelectorAll("[data-comment]")];

  function narrow() {
    const words = search.value.toLowerCase().split(/\s+/);
    for (const { dataset, parentElement } of buttons) {
      parentElement.hidden = !words.every((word) => dataset.comment.toLowerCase().includes(word));
    }
  }

  function reuse(button) {
    comment.value = `${comment.value.trimEnd()}\n${button.dataset.comment}`.trimStart();
    search.value = "";
    narrow();
    document.activeElement.blur();
  }

  search.addEventListener("input", narrow);
  search.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    event.stopPropagation();
    const first = buttons.find((button) => !button.parentElement.hidden);
    if (first) reuse(first);
  });
  for (const button of buttons) button.addEventListener("click", () => reuse(button));
}

const entered = () => JSON.stringify([...new FormData(form)]);
const saved = entered();
for (const way of document.querySelectorAll("[data-leaves]")) {
  way.addEventListener("click", (event) => {
    if (entered() !== saved && !confirm("Leave this answer without saving its mark?")) event.preventDefault();
  });
}

for (const part of document.querySelectorAll("[data-needs-script]")) part.hidden = false;
document.querySelectorAll(".reusable").forEach(offerComments);
document.addEventListener("keydown", pressKey);
form.addEventListener("input", showTotal);
showTotal();
