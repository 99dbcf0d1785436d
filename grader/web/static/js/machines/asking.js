// Asks the server about a machine's text. grader/web/machine_editor.py replies.

import { post, refusalFor } from "../server.js";

/** `root` is the drawing's element. The reply has `machine`, `run`, `file` or `error`. */
export async function askAbout(root, text, extras = {}) {
  const token = document.querySelector("[name=csrf_token]")?.value ?? "";
  const width = root.querySelector("svg").clientWidth || 600;
  const body = new FormData();
  const { rules, keys = "{}" } = root.dataset;
  for (const [name, value] of Object.entries({ csrf_token: token, drawing: text, rules, ...JSON.parse(keys), width, ...extras })) {
    body.set(name, value);
  }
  const response = await post(root.dataset.url, body);
  if (!response.ok || response.redirected) throw refusalFor(response);
  return response.json();
}

/** The same, with any failure as the reply's `error`. */
export const replyAbout = (root, text, extras) => askAbout(root, text, extras).catch((error) => ({ error }));
