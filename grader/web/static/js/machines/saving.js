// Saves a drawing as a file. The server writes JFLAP and TikZ, and the SVG is the picture itself.

import { replyAbout } from "./asking.js";
import { boundsOf } from "./geometry.js";
import { svg } from "./picture.js";

const MARGIN = 10;
const ENDINGS = { jflap: "jff", tikz: "tex", svg: "svg" };
// A file has no style sheet, and is black on white whatever the page's colours.
const LOOKS = {
  path: { fill: "none", stroke: "black" },
  circle: { fill: "white", stroke: "black" },
  text: { "text-anchor": "middle", "font-family": "serif", "font-size": 18 },
  ".terminal": { "font-family": "monospace", "font-size": 15 },
  ".variable": { "font-style": "italic" },
  ".subscript": { "font-size": 12 },
};

function svgFile(picture) {
  const copy = picture.machineLayer.cloneNode(true);
  for (const [selector, attributes] of Object.entries(LOOKS)) {
    for (const element of copy.querySelectorAll(selector)) {
      for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    }
  }
  const bounds = boundsOf(picture.shapes);
  const [width, height] = [bounds.width, bounds.height].map((size) => Math.ceil(size + 2 * MARGIN));
  const viewBox = `${bounds.x - MARGIN} ${bounds.y - MARGIN} ${width} ${height}`;
  return new XMLSerializer().serializeToString(svg("svg", { width, height, viewBox }, copy));
}

/** `text()` gives the machine's text, or "" if the picture does not show it. */
export function offerSaving(root, picture, text, say) {
  for (const button of root.querySelectorAll("[data-save]")) {
    button.addEventListener("click", async () => {
      if (!text() || !picture.shapes.circles.length) return say("There is no drawing to save.");
      const format = button.dataset.save;
      const { file, error } = format === "svg" ? { file: svgFile(picture) } : await replyAbout(root, text(), { save: format });
      if (error) return say(`Not saved. ${error.message}`);
      const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(new Blob([file])), download: `machine.${ENDINGS[format]}` });
      link.click();
      setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
      say(`Saved as ${link.download}.`);
    });
  }
}
