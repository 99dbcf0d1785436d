// For the LTI pages: sends a form automatically, closes the registration window, and filters the picker.

document.querySelector("form[data-send-at-once]")?.submit();

document.querySelector("[data-close-registration]")?.addEventListener("click", () => {
  (window.opener ?? window.parent).postMessage({ subject: "org.imsglobal.lti.close" }, "*");
});

const filter = document.querySelector("input[data-filter]");
filter?.addEventListener("keydown", (event) => event.key === "Enter" && event.preventDefault());
filter?.addEventListener("input", () => {
  const wanted = filter.value.trim().toLowerCase();
  for (const group of filter.form.querySelectorAll("fieldset")) {
    const topic = group.querySelector("legend").textContent;
    const rows = [...group.querySelectorAll(".field")];
    for (const row of rows) {
      // What is ticked stays in sight, since it will be sent.
      row.hidden = !row.querySelector(":checked") && !`${topic} ${row.textContent}`.toLowerCase().includes(wanted);
    }
    group.hidden = rows.every((row) => row.hidden);
  }
});
