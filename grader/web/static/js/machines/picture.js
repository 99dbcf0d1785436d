// Draws a machine into an SVG element, and keeps track of which part of it is in view.

import { LINE_HEIGHT, boundsOf, entry, head, nameParts, shapesOf } from "./geometry.js";
import { EMPTY, isState, keyOf } from "./model.js";

const MARGIN = 16;
const [LEAST_SCALE, MOST_SCALE] = [0.15, 2.5];

export function svg(tag, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

const pair = ({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`;

export function arrowParts(curve) {
  const [start, ...rest] = curve.controls.map(pair);
  return [svg("path", { d: `M${start} C${rest.join(" ")}` }), svg("polygon", { points: head(curve).map(pair).join(" ") })];
}

function arrowElement(curve, marks) {
  const { x, y, reach, lines } = curve.label;
  const texts = lines.map((line, index) => svg("text", { class: "terminal", x, y: y - reach.y + index * LINE_HEIGHT + 13 }, line));
  const { source, target } = curve.arrow;
  return svg("g", { class: marks, "data-source": source, "data-target": target }, ...arrowParts(curve), ...texts);
}

function stateElement(circle, marks) {
  const { x, y, radius, state } = circle;
  const [stem, subscript] = nameParts(state.name);
  return svg(
    "g",
    { class: marks, "data-state": state.name },
    ...(state.start ? arrowParts(entry(circle)) : []),
    svg("circle", { cx: x, cy: y, r: radius }),
    ...(state.accepting ? [svg("circle", { cx: x, cy: y, r: radius - 4 })] : []),
    svg("text", { x, y: y + 5 }, svg("tspan", { class: "variable" }, stem), svg("tspan", { class: "subscript", dy: 4 }, subscript)),
    ...(state.rejecting ? [svg("text", { class: "subscript", x, y: y + radius + 14 }, "reject")] : []),
  );
}

export class Picture {
  shapes = shapesOf(EMPTY);
  scale = 1;
  #corner = { x: 0, y: 0 };
  #elements = new Map();
  #arrowLayer = svg("g");
  #stateLayer = svg("g");

  /** `frame` holds the SVG element and the buttons that zoom. */
  constructor(frame, sort) {
    this.sort = sort;
    this.element = frame.querySelector("svg");
    [this.machineLayer, this.overlay] = [svg("g", {}, this.#arrowLayer, this.#stateLayer), svg("g", { class: "overlay" })];
    this.element.append(this.machineLayer, this.overlay);
    // A phone's keyboard or a new scroll bar must not move what is being edited.
    let width = this.element.clientWidth;
    new ResizeObserver(() => {
      if (Math.abs(width - this.element.clientWidth) < 20) return this.#look();
      width = this.element.clientWidth;
      this.fit();
    }).observe(frame);
    for (const button of frame.querySelectorAll("[data-zoom]")) {
      button.addEventListener("click", () => (button.dataset.zoom ? this.zoom(Number(button.dataset.zoom)) : this.fit()));
    }
  }

  /** `marks` gives the states and arrows that get each class, such as { active: [{ name: "p" }] }. */
  draw(machine, marks = {}) {
    const marked = Object.entries(marks).map(([mark, items]) => [mark, new Set(items.filter(Boolean).map(keyOf))]);
    this.shapes = shapesOf(machine, this.sort);
    // Only what looks different is drawn again, which keeps a drag smooth in a large machine.
    const old = this.#elements;
    this.#elements = new Map();
    for (const shape of [...this.shapes.curves, ...this.shapes.circles]) {
      const item = shape.state ?? shape.arrow;
      const key = keyOf(item);
      const classes = marked.flatMap(([mark, keys]) => (keys.has(key) ? [mark] : [])).join(" ");
      const look = JSON.stringify([item, shape.controls, shape.label, classes]);
      if (old.has(look)) this.#elements.set(look, old.get(look));
      else if (shape.state) this.#elements.set(look, this.#stateLayer.appendChild(stateElement(shape, classes)));
      else this.#elements.set(look, this.#arrowLayer.appendChild(arrowElement(shape, classes)));
    }
    for (const [look, element] of old) if (!this.#elements.has(look)) element.remove();
  }

  shapeOf(item) {
    if (!item) return undefined;
    if (isState(item)) return this.shapes.circles.find(({ state }) => state.name === item.name);
    return this.shapes.curves.find(({ arrow }) => arrow.source === item.source && arrow.target === item.target);
  }

  /** The part of the drawing that is in view. */
  get view() {
    return { ...this.#corner, width: this.element.clientWidth / this.scale, height: this.element.clientHeight / this.scale };
  }

  get showsAll() {
    const [all, { x, y, width, height }] = [boundsOf(this.shapes), this.view];
    return !this.shapes.circles.length || (all.x >= x && all.y >= y && all.x + all.width <= x + width && all.y + all.height <= y + height);
  }

  pointOf({ clientX, clientY }) {
    const { left, top } = this.element.getBoundingClientRect();
    return { x: this.#corner.x + (clientX - left) / this.scale, y: this.#corner.y + (clientY - top) / this.scale };
  }

  /** Where a point of the drawing is, from the element's corner. */
  pixelsTo({ x, y }) {
    return { x: (x - this.#corner.x) * this.scale, y: (y - this.#corner.y) * this.scale };
  }

  fit() {
    if (!this.shapes.circles.length) return this.#look({ x: 0, y: 0 }, 1);
    const [{ x, y, width, height }, { clientWidth, clientHeight }] = [boundsOf(this.shapes), this.element];
    const scale = Math.min(1, (clientWidth - 2 * MARGIN) / width, (clientHeight - 2 * MARGIN) / height);
    this.#centreOn({ x: x + width / 2, y: y + height / 2 }, scale);
  }

  zoom(factor) {
    const { x, y, width, height } = this.view;
    this.#centreOn({ x: x + width / 2, y: y + height / 2 }, this.scale * factor);
  }

  pan({ x, y }) {
    this.#look({ x: this.#corner.x + x, y: this.#corner.y + y });
  }

  /** Pans just enough to bring a state, or an arrow's label, into view. */
  reveal(item) {
    const shape = this.shapeOf(item);
    if (!shape) return;
    const [at, { x, y, width, height }, room] = [shape.label ?? shape, this.view, (shape.radius ?? 10) + 4];
    const beyond = (value, least, size) => Math.min(0, value - room - least) + Math.max(0, value + room - least - size);
    this.pan({ x: beyond(at.x, x, width), y: beyond(at.y, y, height) });
  }

  #centreOn({ x, y }, wanted) {
    const scale = Math.min(MOST_SCALE, Math.max(LEAST_SCALE, wanted));
    this.#look({ x: x - this.element.clientWidth / scale / 2, y: y - this.element.clientHeight / scale / 2 }, scale);
  }

  #look(corner = this.#corner, scale = this.scale) {
    [this.#corner, this.scale] = [corner, scale];
    this.element.setAttribute("viewBox", Object.values(this.view).join(" "));
  }
}
