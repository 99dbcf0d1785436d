// A machine as it is drawn, and its edits. Each edit returns a new machine, so that Undo can keep the old one.
//   state: { name, x, y, start, accepting, rejecting }
//   arrow: { source, target, labels, bend }, for all transitions between two states. A null bend is automatic.

export const EMPTY = { states: [], arrows: [], settings: [], faults: [] };

export const isState = (item) => "name" in item;
export const keyOf = (item) => JSON.stringify(isState(item) ? [item.name] : [item.source, item.target]);
export const stateNamed = (machine, name) => machine.states.find((state) => state.name === name);

/** The machine's own version of a state or an arrow, if it has one. */
export function find(machine, item) {
  if (!item) return undefined;
  if (isState(item)) return stateNamed(machine, item.name);
  return machine.arrows.find(({ source, target }) => source === item.source && target === item.target);
}

export function changed(machine, item, changes) {
  const [list, old] = [isState(item) ? "states" : "arrows", find(machine, item)];
  return { ...machine, [list]: machine[list].map((one) => (one === old ? { ...one, ...changes } : one)) };
}

export function without(machine, item) {
  const old = find(machine, item);
  const stays = (one) => one !== old && !(isState(item) && [one.source, one.target].includes(item.name));
  return { ...machine, states: machine.states.filter(stays), arrows: machine.arrows.filter(stays) };
}

/** The new state comes last. The first one of a machine is its start. */
export function withState(machine, { x, y }) {
  let number = 0;
  while (stateNamed(machine, `q${number}`)) number++;
  const marks = { start: !machine.states.length, accepting: false, rejecting: false };
  return { ...machine, states: [...machine.states, { name: `q${number}`, x: Math.round(x), y: Math.round(y), ...marks }] };
}

/** Adds an arrow, or adds its labels to the one that joins the same states. */
export function withArrow(machine, arrow) {
  const old = find(machine, arrow);
  if (old) return changed(machine, old, { labels: [...new Set([...old.labels, ...arrow.labels])] });
  return { ...machine, arrows: [...machine.arrows, { ...arrow, bend: null }] };
}

export function renamed(machine, state, name) {
  const now = (old) => (old === state.name ? name : old);
  const arrows = machine.arrows.map((arrow) => ({ ...arrow, source: now(arrow.source), target: now(arrow.target) }));
  return { ...changed(machine, state, { name }), arrows };
}

/** `fresh`, with the places, the bends and the order of states that `old` has. */
export function laidOutLike(fresh, old) {
  const rank = (state) => old.states.indexOf(find(old, state));
  const states = fresh.states.map((state) => {
    const { x, y } = find(old, state) ?? state;
    return { ...state, x, y };
  });
  const arrows = fresh.arrows.map((arrow) => ({ ...arrow, bend: (find(old, arrow) ?? arrow).bend }));
  return { ...fresh, states: states.sort((one, other) => rank(one) - rank(other)), arrows };
}

/** What a screen reader says of a state or an arrow. */
export function described(machine, item) {
  if (!isState(item)) return `Arrow from ${item.source} to ${item.target}: ${item.labels.join("; ")}.`;
  const marks = ["start", "accepting", "rejecting"].filter((mark) => item[mark]);
  const count = machine.arrows.filter(({ source }) => source === item.name).length;
  return `${[`State ${item.name}`, ...marks].join(", ")}. ${count} arrow${count === 1 ? " leaves" : "s leave"} it.`;
}
