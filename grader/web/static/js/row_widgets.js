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

for (const list of document.querySelectorAll(".rows")) {
  const rows = [...list.querySelectorAll("[data-row]")];
  const buttons = rows.map((row) => row.querySelector("[data-move-up]"));
  buttons.forEach((button, index) => {
    button.hidden = false;
    button.addEventListener("click", () => {
      swap(rows[index], rows[index - 1]);
      buttons[index - 1].focus();
    });
  });
}
