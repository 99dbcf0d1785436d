// A sent answer as a drawing, on which words can be run (parts/machine.html).
// It is a custom element, so that it also starts in a result that arrives after the page.

import { replyAbout } from "./asking.js";
import { listenToDrags } from "./dragging.js";
import { offerEnlarging } from "./enlarging.js";
import { boundsOf } from "./geometry.js";
import { Picture } from "./picture.js";
import { Runner } from "./runner.js";
import { offerSaving } from "./saving.js";

class MachineViewer extends HTMLElement {
  #isStarted = false;

  async connectedCallback() {
    if (this.#isStarted) return;
    this.#isStarted = true;
    const text = () => this.dataset.text;
    const { machine } = await replyAbout(this, text());
    if (!machine) return; // the text is listed anyway, and the report says why it cannot be read
    this.hidden = false;
    const picture = new Picture(this.querySelector("[data-frame]"), JSON.parse(this.dataset.rules).sort);
    const runner = new Runner(this, text, () => {
      picture.draw(machine, { active: runner.marks });
      picture.reveal(runner.marks[0]);
    });
    picture.draw(machine);
    this.style.setProperty("--drawn-height", `${boundsOf(picture.shapes).height + 100}px`);
    picture.fit();
    listenToDrags(picture, () => ({}));
    offerEnlarging(this, picture);
    offerSaving(this, picture, text, (told) => this.querySelector("[data-status]").replaceChildren(told));
    for (const button of this.querySelectorAll("[data-replay]")) {
      button.addEventListener("click", async () => {
        await runner.start(button.dataset.replay, { plays: true });
        this.scrollIntoView({ block: "nearest" });
      });
    }
  }
}

customElements.define("machine-viewer", MachineViewer);
