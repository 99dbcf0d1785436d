// The CYK grid: arrow keys and Enter move between cells, and the focused cell's substring lights up.

export function attach(grid) {
  driveByKeyboard(grid);
  noteWhenTooWide(grid);
}

function noteWhenTooWide(grid) {
  const [frame, note] = [grid.querySelector(".scrolling"), grid.querySelector(".scroll-note")];
  const observer = new ResizeObserver(() => (note.hidden = frame.scrollWidth <= frame.clientWidth));
  for (const element of [frame, frame.firstElementChild]) observer.observe(element);
}

function driveByKeyboard(grid) {
  const cells = [...grid.querySelectorAll("input")];
  const terminals = [...grid.querySelectorAll("thead th")].slice(1);
  const placeOf = (cell) => [Number(cell.dataset.length), Number(cell.dataset.start)];
  const at = (length, start) => grid.querySelector(`[data-length="${length}"][data-start="${start}"]`);

  function neighbour(cell, key) {
    const [length, start] = placeOf(cell);
    const index = cells.indexOf(cell);
    if (key === "ArrowUp") return at(length - 1, start);
    if (key === "ArrowDown") return at(length + 1, start) ?? at(length + 1, start - 1);
    if (key === "ArrowLeft" && cell.selectionEnd === 0) return cells[index - 1];
    if (key === "ArrowRight" && cell.selectionStart === cell.value.length) return cells[index + 1];
    return key === "Enter" ? cells[index + 1] : null;
  }

  function light(length, start) {
    terminals.forEach((terminal, index) => terminal.classList.toggle("lit", index >= start && index < start + length));
  }

  grid.addEventListener("keydown", (event) => {
    if (!cells.includes(event.target) || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    const next = neighbour(event.target, event.key);
    if (!next) return;
    event.preventDefault();
    next.focus();
  });
  grid.addEventListener("focusin", ({ target }) => light(...placeOf(target)));
  grid.addEventListener("focusout", () => light(0, 0));
}
