// The shapes of states and arrows. They match the server's diagrams (grader/web/drawing/curves.py).

import { labelLines } from "./text.js";

export const LINE_HEIGHT = 17;
const LETTER_WIDTH = 9;
const SAMPLES = 16;
const BENDS = [0, 30, -30, 60, -60, 95, -95, 140, -140, 200, -200];
const LOOP_ANGLES = [-90, 90, 0, -45, 45, -135, 135, 180];
const LOOP_ROOM = 50;
const LABEL_STEPS = [4, 12, 6, 10];

export const plus = (a, b, times = 1) => ({ x: a.x + b.x * times, y: a.y + b.y * times });
export const minus = (a, b) => plus(a, b, -1);
export const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
export const polar = (degrees) => ({ x: Math.cos((degrees * Math.PI) / 180), y: Math.sin((degrees * Math.PI) / 180) });
const between = (a, b, part) => plus(a, minus(b, a), part);
const leftOf = ({ x, y }) => ({ x: y, y: -x });
const dot = (a, b) => a.x * b.x + a.y * b.y;

function towards(from, to) {
  const length = distance(from, to);
  return length ? { x: (to.x - from.x) / length, y: (to.y - from.y) / length } : { x: 1, y: 0 };
}

/** A name such as q12 is set with a subscript. */
export const nameParts = (name) => name.match(/^(\p{L}+)(\d+)$/u)?.slice(1) ?? [name, ""];

export function radiusOf({ name }) {
  const [stem, subscript] = nameParts(name);
  return Math.max(21, Math.floor((11 * stem.length + 8 * subscript.length) * 0.4) + 10);
}

/** A cubic Bézier curve, with the side of it on which the label goes. */
function curve(controls, outward) {
  const [a, b, c, d] = controls;
  const samples = Array.from({ length: SAMPLES + 1 }, (_, step) => {
    const t = step / SAMPLES;
    const middle = between(b, c, t);
    return between(between(between(a, b, t), middle, t), between(middle, between(c, d, t), t), t);
  });
  return { controls, outward, samples };
}

/** `from` and `to` are circles: { x, y, radius }. */
export function arc(from, to, bend) {
  const left = leftOf(towards(from, to));
  const apex = plus(between(from, to, 0.5), left, bend);
  const [start, end] = [from, to].map((circle) => plus(circle, towards(circle, apex), circle.radius));
  const outward = bend < 0 ? { x: -left.x, y: -left.y } : left;
  return curve([start, between(start, apex, 2 / 3), between(end, apex, 2 / 3), end], outward);
}

export function loop(circle, angle) {
  const at = (turn, extra) => plus(circle, polar(angle + turn), circle.radius + extra);
  return curve([at(-26, 0), at(-29, 44), at(29, 44), at(26, 0)], polar(angle));
}

export const entry = ({ x, y, radius }) => arc({ x: x - radius - 27, y, radius: 0 }, { x: x - radius, y, radius: 0 }, 0);

export function head({ controls: [, , before, tip] }) {
  const back = towards(tip, before);
  return [tip, ...[4, -4].map((side) => plus(plus(tip, back, 10), leftOf(back), side))];
}

/** The bend that takes an arrow's middle through a point. */
export function bendThrough(from, to, point) {
  const { x, y } = minus(point, from);
  if (from === to) return Math.round((Math.atan2(y, x) * 12) / Math.PI) * 15;
  const bend = Math.round(1.7 * dot({ x, y }, leftOf(towards(from, to))));
  return Math.abs(bend) < 12 ? 0 : bend;
}

/** The least bend that passes no other state, towards the outside of the drawing if there is a choice. */
function clearBend(from, to, circles, hasReverse) {
  const middle = between(from, to, 0.5);
  const isClear = (bend) => {
    const reach = distance(from, to) / 2 + Math.abs(bend);
    const near = circles.filter((circle) => circle !== from && circle !== to && distance(circle, middle) < reach);
    return !near.length || arc(from, to, bend).samples.every((at) => near.every((circle) => distance(at, circle) > circle.radius + (bend ? 16 : 8)));
  };
  if (hasReverse) return BENDS.filter((bend) => bend > 0).find(isClear) ?? 30;
  const left = leftOf(towards(from, to));
  const side = circles.reduce((sum, circle) => sum + dot(minus(circle, from), left), 0) > 1 ? -1 : 1;
  return BENDS.map((bend) => side * bend || 0).find(isClear) ?? 30;
}

/** The first direction that is well away from the arrows that meet or pass the state. */
function clearAngle(circle, arcs) {
  const near = arcs.flatMap(({ samples }) => samples.filter((at) => distance(at, circle) < circle.radius + LOOP_ROOM));
  const taken = [...near.map((at) => towards(circle, at)), ...(circle.state.start ? [polar(180)] : [])];
  const crowding = (angle) => Math.max(0.7, ...taken.map((direction) => dot(direction, polar(angle))));
  return LOOP_ANGLES.reduce((best, angle) => (crowding(angle) < crowding(best) ? angle : best));
}

function labelBox({ samples, outward }, lines, step = SAMPLES / 2) {
  const reach = { x: (LETTER_WIDTH * Math.max(...lines.map((line) => line.length))) / 2, y: (LINE_HEIGHT * lines.length) / 2 };
  const gap = Math.abs(outward.x) * reach.x + Math.abs(outward.y) * reach.y + 3;
  return { ...plus(samples[step], outward, gap), reach, lines };
}

const touch = (a, b) => Math.abs(a.x - b.x) < a.reach.x + b.reach.x + 8 && Math.abs(a.y - b.y) < a.reach.y + b.reach.y;

/** Where arrows cross, their labels would meet. Each then moves along its arrow to a free place, if there is one. */
function separateLabels(arcs, curves) {
  const isFree = (box, own) => curves.every((other) => other === own || !touch(box, other.label));
  for (const crowded of arcs.filter((one) => !isFree(one.label, one))) {
    const boxes = LABEL_STEPS.map((step) => labelBox(crowded, crowded.label.lines, step));
    crowded.label = boxes.find((box) => isFree(box, crowded)) ?? crowded.label;
  }
}

/** Works out where everything is: a circle for each state, and a curve with a label for each arrow. */
export function shapesOf({ states, arrows }, sort) {
  const circles = states.map((state) => ({ state, x: state.x, y: state.y, radius: radiusOf(state) }));
  const named = new Map(circles.map((circle) => [circle.state.name, circle]));
  const curveOf = (arrow, freeBend) => {
    const [from, to] = [named.get(arrow.source), named.get(arrow.target)];
    const bend = arrow.bend ?? freeBend(from, to);
    const shape = from === to ? loop(from, bend) : arc(from, to, bend);
    return { ...shape, arrow, from, to, bend, label: labelBox(shape, labelLines(arrow, sort)) };
  };
  const isLoop = ({ source, target }) => source === target;
  const hasReverse = (arrow) => arrows.some(({ source, target }) => source === arrow.target && target === arrow.source);
  const arcs = arrows.filter((arrow) => !isLoop(arrow)).map((arrow) => curveOf(arrow, (from, to) => clearBend(from, to, circles, hasReverse(arrow))));
  const curves = [...arcs, ...arrows.filter(isLoop).map((arrow) => curveOf(arrow, (circle) => clearAngle(circle, arcs)))];
  separateLabels(arcs, curves);
  return { circles, curves };
}

export function boundsOf({ circles, curves }) {
  const corners = (centre, reach) => [plus(centre, reach), minus(centre, reach)];
  const points = [
    ...circles.flatMap((circle) => [...corners(circle, { x: circle.radius, y: circle.radius }), ...(circle.state.start ? entry(circle).controls : [])]),
    ...curves.flatMap(({ samples, label }) => [...samples, ...corners(label, label.reach)]),
  ];
  const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
  const [x, y] = [Math.min(...xs), Math.min(...ys)];
  return { x, y, width: Math.max(...xs) - x, height: Math.max(...ys) - y };
}

function distanceToSegment(point, a, b) {
  const along = minus(b, a);
  return distance(point, between(a, b, Math.min(1, Math.max(0, dot(minus(point, a), along) / (dot(along, along) || 1)))));
}

function nearest(shapes, gapTo, slack) {
  const [gap, shape] = shapes.map((one) => [gapTo(one), one]).sort(([a], [b]) => a - b)[0] ?? [];
  return gap <= slack ? shape : undefined;
}

export const circleAt = ({ circles }, point, slack) => nearest(circles, (circle) => distance(circle, point) - circle.radius, slack);

export function curveAt({ curves }, point, slack) {
  const gapTo = ({ samples, label }) =>
    Math.min(
      Math.max(0, Math.abs(point.x - label.x) - label.reach.x, Math.abs(point.y - label.y) - label.reach.y),
      ...samples.slice(1).map((sample, index) => distanceToSegment(point, samples[index], sample)),
    );
  return nearest(curves, gapTo, slack);
}
