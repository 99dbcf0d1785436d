// Hides the assignment editor's fields that do not apply. The rules are in assignment_form/relevance.py.
// A hidden field keeps what was typed, and is named in `key-unused` so that the server leaves it out.

export function showRelevantFields(form) {
  const menu = form.querySelector("[data-relevance]");
  if (!menu) return;
  const { ways, onlyIf, present } = JSON.parse(menu.dataset.relevance);
  const rules = { ...Object.fromEntries(ways.map((way) => [way, { given: [way] }])), ...onlyIf };
  const field = (key) => form.querySelector(`[name="key-${key}"]`);
  const wrapper = (key) => field(key).closest(".authoring .fields > div, .authoring .fields > details > div");
  const given = menu.querySelector("select");

  // A key that waits on one that does not apply sees that one as blank.
  const value = (key, asking) => (key === "given" ? given.value : applies(key, asking) ? field(key).value : "");
  const applies = (key, asking = []) =>
    asking.includes(key) ||
    Object.entries(rules[key] ?? {}).every(([other, values]) => values.includes(value(other, [...asking, key])));

  // What the file already has stays in view, even if it should not be there.
  const strays = present.filter((key) => !applies(key));
  const unused = document.createElement("div");

  function update() {
    const idle = Object.keys(rules).filter((key) => !applies(key) && !strays.includes(key));
    for (const key of Object.keys(rules)) wrapper(key).hidden = idle.includes(key);
    unused.replaceChildren(
      ...idle.map((key) => Object.assign(document.createElement("input"), { type: "hidden", name: "key-unused", value: key })),
    );
  }

  menu.append(unused);
  if (ways.length) {
    const first = form.querySelector(ways.map((way) => `[name="key-${way}"]`).join());
    wrapper(first.name.replace("key-", "")).before(menu);
    menu.hidden = false;
  }
  form.addEventListener("change", update);
  update();
}
