// Turns pointer events on a picture into taps and drags, for a mouse, a pen and a finger alike.

import { minus } from "./geometry.js";

const SLACK = { mouse: 4, touch: 9 };

/** `begin(point, event)` returns a gesture, with any of tap(), drag(point), drop(point) and cancel(), and `holds`
    if something was grabbed. Otherwise a drag pans the picture, or scrolls the page if all of it is in view. */
export function listenToDrags(picture, begin) {
  const { element } = picture;
  let held = null;
  let frame;

  function release(event, finish) {
    if (held?.first.pointerId !== event.pointerId) return;
    const { gesture, isDrag } = held;
    held = null;
    cancelAnimationFrame(frame);
    finish(gesture, isDrag);
  }

  element.addEventListener("pointerdown", (event) => {
    if (!event.isPrimary || event.button !== 0) return;
    const point = picture.pointOf(event);
    const gesture = begin(point, event);
    held = { first: event, point, gesture, isDrag: false, scrolls: !gesture.holds && picture.showsAll };
    element.setPointerCapture(event.pointerId);
  });
  element.addEventListener("pointermove", (event) => {
    if (held?.first.pointerId !== event.pointerId) return;
    const { first, gesture, point, scrolls } = held;
    held.isDrag ||= Math.hypot(event.clientX - first.clientX, event.clientY - first.clientY) > (SLACK[event.pointerType] ?? SLACK.mouse);
    if (!held.isDrag || (scrolls && event.pointerType === "touch")) return;
    cancelAnimationFrame(frame);
    const drag = gesture.drag ?? ((now) => picture.pan(minus(point, now)));
    frame = requestAnimationFrame(() => drag(picture.pointOf(event)));
  });
  element.addEventListener("pointerup", (event) =>
    release(event, (gesture, isDrag) => (isDrag ? gesture.drop?.(picture.pointOf(event)) : gesture.tap?.())),
  );
  element.addEventListener("pointercancel", (event) => release(event, (gesture) => gesture.cancel?.()));
  // Safari ignores touch-action inside an SVG element. Two fingers are left to the browser, which zooms.
  element.addEventListener("touchmove", (event) => held && !held.scrolls && event.touches.length === 1 && event.preventDefault(), { passive: false });
  // The mouse events that follow a tap would take the focus from a box that the tap has just opened.
  element.addEventListener("touchend", (event) => event.cancelable && event.preventDefault());
}
