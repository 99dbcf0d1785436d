// The small box in which a name or a label is typed, over its place in the drawing.

export class InlineInput {
  #finish = null;

  constructor(box, canvas) {
    Object.assign(this, { box, canvas, field: box.querySelector("textarea") });
    this.field.addEventListener("input", () => this.#resize());
    this.field.addEventListener("keydown", (event) => {
      if (event.isComposing || !["Enter", "Escape"].includes(event.key) || (event.shiftKey && this.hasLines)) return;
      event.preventDefault();
      this.close(event.key === "Enter");
      canvas.focus({ preventScroll: true });
    });
    box.addEventListener("focusout", ({ relatedTarget }) => !box.contains(relatedTarget) && document.hasFocus() && this.close(true));
    // On an iPhone, pressing Submit leaves the focus here. Capturing comes before the form is read.
    this.field.form?.addEventListener("submit", () => this.close(true), { capture: true });
    // The field keeps the focus, and a phone its keyboard.
    box.addEventListener("mousedown", (event) => event.target !== this.field && event.preventDefault());
    box.addEventListener("click", ({ target }) => {
      if ("done" in target.dataset) canvas.focus({ preventScroll: true });
      if (!target.dataset.symbol) return;
      this.field.setRangeText(target.dataset.symbol, this.field.selectionStart, this.field.selectionEnd, "end");
      this.field.focus();
      this.#resize();
    });
  }

  get isOpen() {
    return this.#finish !== null;
  }

  /** `finish` gets the text, or null after Escape. With `appends`, typing adds to the text that is there. */
  open({ at, title, text, example = "", isLabel = false, hasLines = false, appends = false }, finish) {
    this.close(true);
    Object.assign(this, { at, hasLines });
    Object.assign(this.field, { value: text, ariaLabel: title, placeholder: example });
    for (const key of this.box.querySelectorAll("[data-symbol]")) key.hidden = !isLabel;
    this.#finish = finish;
    this.box.hidden = false;
    this.#resize();
    this.field.focus({ preventScroll: true });
    this.field.setSelectionRange(appends ? text.length : 0, text.length);
  }

  close(keeps) {
    const finish = this.#finish;
    if (!finish) return;
    this.#finish = null;
    this.box.hidden = true;
    finish(keeps ? this.field.value : null);
  }

  #resize() {
    const { box, field, canvas, at } = this;
    const lines = field.value.split("\n");
    field.rows = lines.length;
    field.cols = Math.max(5, field.placeholder.length, ...lines.map((line) => line.length)) + 1;
    const within = (value, most) => `${Math.max(2, Math.min(value, most - 2))}px`;
    box.style.left = within(at.x - box.offsetWidth / 2, canvas.clientWidth - box.offsetWidth);
    box.style.top = within(at.y - field.offsetHeight / 2, canvas.clientHeight - box.offsetHeight);
  }
}
