// Reorders options and rubric items in the assignment editor. The rows keep their labels and swap their values.

const fieldsOf = (row) => [...row.querySelectorAll("input, textarea")];

function swap(row, other) {
  const others = fieldsOf(other);
  fieldsOf(row).forEach((field, index) => {
    const property = field.type === "checkbox" ? "checked" : "value";
    [field[property], others[index][property]] = [others[index][property], field[property]];
  });
  others[0].dispatchEvent(new Event("input", { bubbles: true }));
}

/** An emptied row gives up its id, so that a new item typed there does not inherit the old one's marks. */
function forgetIfEmpty(row) {
  const id = row.querySelector("[type=hidden]");
  if (id && fieldsOf(row).every((field) => field === id || !field.value.trim())) id.value = "";
}

for (const list of document.querySelectorAll(".rows")) {
  const rows = [...list.querySelectorAll("[data-row]")];
  for (const row of rows) row.addEventListener("input", () => forgetIfEmpty(row));
  const buttons = rows.map((row) => row.querySelector("[data-move-up]"));
  buttons.forEach((button, index) => {
    button.hidden = false;
    button.addEventListener("click", () => {
      swap(rows[index], rows[index - 1]);
      buttons[index - 1].focus();
    });
  });
}
