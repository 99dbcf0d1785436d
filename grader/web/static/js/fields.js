// What the pages and the controls' scripts share. A control's form fields have the attribute data-answer.

export const answerFields = (within) => [...within.querySelectorAll("[data-answer]")];
export const isTickable = (field) => ["radio", "checkbox"].includes(field.type);

/** Types over the selection. It tries execCommand first, since Undo can take back only that. */
export function type(field, text) {
  field.focus();
  if (document.activeElement === field && document.execCommand("insertText", false, text)) return;
  field.setRangeText(text, field.selectionStart, field.selectionEnd, "end");
  field.dispatchEvent(new Event("input", { bubbles: true }));
}

/** Loads the script of each control that has one, and calls its `attach` with the control's element. */
export function startControls(within) {
  for (const control of within.querySelectorAll("[data-control][data-script]")) {
    import(control.dataset.script).then(({ attach }) => {
      attach(control);
      delete control.dataset.script; // marks the control as started
    });
  }
}
