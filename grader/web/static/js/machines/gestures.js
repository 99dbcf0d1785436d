// What pressing and dragging mean in the editor, and the handles that show it.

import { addState, land, perform } from "./commands.js";
import { listenToDrags } from "./dragging.js";
import { arc, bendThrough, circleAt, curveAt, distance, loop, minus, plus, polar } from "./geometry.js";
import { changed, keyOf } from "./model.js";
import { arrowParts, svg } from "./picture.js";

const DOUBLE_TAP_MS = 450;
const GRID = 10;

/** A state has a handle that draws a new arrow. A selected arrow has one at each end, which re-aims it. */
function handlesOf({ picture, selected, hovered, aim, answer }) {
  if (aim || !answer.isInStep) return [];
  return [...new Set([picture.shapeOf(selected), picture.shapeOf(hovered)])].filter(Boolean).flatMap((shape) => {
    if (shape.state) return [{ ...plus(shape, polar(40), shape.radius + 13 / picture.scale), arrow: { source: shape.state.name }, end: "target" }];
    return [{ ...shape.samples[1], arrow: shape.arrow, end: "source" }, { ...shape.samples.at(-2), arrow: shape.arrow, end: "target" }];
  });
}

export function drawHandles(editor) {
  const size = 1 / editor.picture.scale;
  const elements = handlesOf(editor).map(({ x, y, arrow, end }) => {
    const parts = arrow.labels ? [svg("circle", { r: 5 })] : [svg("circle", { r: 10 }), svg("path", { d: "M-5,0H5M1,-4L5,0L1,4" })];
    return svg("g", { class: "handle", "data-handle": arrow.labels ? end : arrow.source, transform: `translate(${x} ${y}) scale(${size})` }, ...parts);
  });
  editor.picture.overlay.replaceChildren(...elements);
}

function aiming(editor, { arrow, end }, slack) {
  const { picture } = editor;
  const fixed = picture.shapeOf({ name: arrow[end === "target" ? "source" : "target"] });
  return {
    drag(point) {
      const loose = circleAt(picture.shapes, point, slack) ?? { ...point, radius: 0 };
      const [from, to] = end === "target" ? [fixed, loose] : [loose, fixed];
      picture.overlay.replaceChildren(svg("g", { class: "selected" }, ...arrowParts(loose.state?.name === fixed.state.name ? loop(fixed, -90) : arc(from, to, 0))));
    },
    drop(point) {
      const state = circleAt(picture.shapes, point, slack)?.state;
      // A new arrow that ends in the open gets a new state, unless it has just missed one.
      const { x, y, width, height } = picture.view;
      const isInView = point.x > x && point.y > y && point.x < x + width && point.y < y + height;
      if (state || (!arrow.labels && isInView && !circleAt(picture.shapes, point, 30))) land(editor, { arrow, end }, state, point);
      else editor.render();
    },
    tap: () => (arrow.labels ? perform(editor, end) : (editor.select(fixed.state), perform(editor, "connect"))),
  };
}

/** `changesAt(point)` gives the item's new place or bend. */
function reshaping(editor, item, changesAt, told) {
  return {
    drag: (point) => editor.tryOut(changed(editor.machine, item, changesAt(point)), item),
    drop: (point) => editor.apply(changed(editor.machine, item, changesAt(point)), item, told),
  };
}

function moving(editor, { state }, grabbedAt) {
  const snapped = (value) => Math.round(value / GRID) * GRID;
  const placeAt = (point) => {
    const { x, y } = plus(state, minus(point, grabbedAt));
    return { x: snapped(x), y: snapped(y) };
  };
  return reshaping(editor, state, placeAt, `Moved ${state.name}.`);
}

function bending(editor, { arrow, from, to, bend }, grabbedAt) {
  const offset = from === to ? 0 : bend - bendThrough(from, to, grabbedAt);
  const bendAt = (point) => {
    const wanted = bendThrough(from, to, point) + offset;
    return { bend: from !== to && Math.abs(wanted) < 12 ? 0 : wanted };
  };
  return reshaping(editor, arrow, bendAt, "Bent the arrow.");
}

export function listenToPointer(editor) {
  const { picture } = editor;
  let lastTap = null;

  function thingAt(point, { pointerType }) {
    const slack = (pointerType === "touch" ? 14 : 6) / picture.scale;
    const inside = circleAt(picture.shapes, point, -3);
    const handle = !inside && handlesOf(editor).find((one) => distance(one, point) < slack + 6 / picture.scale);
    const curve = inside || editor.aim ? undefined : curveAt(picture.shapes, point, slack);
    return { slack, handle, curve, circle: curve ? undefined : circleAt(picture.shapes, point, slack) };
  }

  function tap(item, point, { timeStamp }) {
    const isDouble = lastTap && timeStamp - lastTap.timeStamp < DOUBLE_TAP_MS && distance(lastTap, point) < 20 / picture.scale;
    const isAgain = item && editor.selected && keyOf(item) === keyOf(editor.selected);
    lastTap = isDouble || editor.aim ? null : { ...point, timeStamp };
    if (editor.aim) return item ? land(editor, editor.aim, item) : editor.cancelAim();
    if (isAgain && (isDouble || item.labels)) perform(editor, "rename", "label");
    else if (isDouble && !item) addState(editor, { x: Math.round(point.x / GRID) * GRID, y: Math.round(point.y / GRID) * GRID });
    else editor.select(item);
  }

  listenToDrags(picture, (point, event) => {
    editor.canvas.focus({ preventScroll: true }); // which closes the box for a label
    if (!editor.answer.isInStep) return {};
    const { slack, handle, circle, curve } = thingAt(point, event);
    const plain = { tap: () => tap(circle?.state ?? curve?.arrow, point, event), cancel: () => editor.cancelDrag() };
    if (editor.aim || !(handle || circle || curve)) return plain;
    const loose = handle || (circle && event.shiftKey && { arrow: { source: circle.state.name }, end: "target" });
    const gesture = loose ? aiming(editor, loose, slack) : circle ? moving(editor, circle, point) : bending(editor, curve, point);
    return { ...plain, ...gesture, holds: true };
  });
  picture.element.addEventListener("mousedown", (event) => event.preventDefault());
  picture.element.addEventListener("pointermove", (event) => {
    if (event.buttons || event.pointerType === "touch") return;
    const point = picture.pointOf(event);
    editor.hovered = circleAt(picture.shapes, point, 28 / picture.scale)?.state;
    const { handle, circle, curve } = thingAt(point, event);
    picture.element.dataset.over = handle || editor.aim ? "handle" : circle || curve ? "item" : "";
    drawHandles(editor);
  });
  picture.element.addEventListener("pointerleave", () => {
    editor.hovered = null;
    drawHandles(editor);
  });
}
