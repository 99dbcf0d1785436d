// Copy buttons, tick-all boxes, double clicks and guessing the time zone, on any page. Every form works without them.

for (const button of document.querySelectorAll("[data-copy]")) {
  button.hidden = false;
  button.addEventListener("click", () => {
    document.getElementById(button.dataset.copy).select();
    // navigator.clipboard is missing on a site without HTTPS.
    if (document.execCommand("copy")) button.textContent = "Copied";
  });
}

for (const all of document.querySelectorAll("[data-tick-all]")) {
  all.hidden = false;
  all.addEventListener("change", () => {
    for (const box of all.form.querySelectorAll(`[type=checkbox][name=${all.dataset.tickAll}]`)) box.checked = all.checked;
  });
}

// The second click of a double click would find the form made stale by the first.
document.addEventListener("click", (event) => {
  const button = event.target.closest("button:not([data-in-place])");
  if (event.detail > 1 && button?.type === "submit" && button.form?.elements.form_version) event.preventDefault();
});

for (const select of document.querySelectorAll("[data-guess-time-zone]")) {
  const here = Intl.DateTimeFormat().resolvedOptions().timeZone;
  if ([...select.options].some((option) => option.value === here)) select.value = here;
}
