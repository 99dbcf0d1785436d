// Requests to the server. A failure becomes a Refusal, whose message can be shown to the user.

const PATIENCE_MS = 30_000;
const KEPT = "Your text is still here.";

export class Refusal extends Error {}

/** The server asks for a pause. */
export class TooMany extends Refusal {
  constructor(response) {
    const seconds = Number(response.headers.get("Retry-After")) || 10;
    super(`Too many requests. ${KEPT} Try again in ${seconds} second${seconds === 1 ? "" : "s"}.`);
    this.pauseMs = seconds * 1000;
  }
}

/** The server's response, whatever its status. */
export async function ask(url, options = {}) {
  try {
    return await fetch(url, { signal: AbortSignal.timeout(PATIENCE_MS), ...options });
  } catch {
    throw new Refusal(`The server could not be reached. ${KEPT} Try again in a moment.`);
  }
}

/** Posts a form's fields. If its owner has signed in again since, the page takes the new CSRF token and retries. */
export async function post(url, body) {
  const response = await ask(url, { method: "POST", body });
  if (response.status !== 400) return response;
  const token = (await pageOf(response.clone())).querySelector("#resend [name=csrf_token]")?.value;
  if (!token) return response;
  for (const field of document.querySelectorAll("[name=csrf_token]")) field.value = token;
  body.set("csrf_token", token);
  return ask(url, { method: "POST", body });
}

export async function pageOf(response) {
  return new DOMParser().parseFromString(await response.text(), "text/html");
}

/** A Refusal that explains a failed response by its status. */
export function refusalFor(response) {
  if (response.status === 413) return new Refusal(`That is too large to send. ${KEPT}`);
  if (response.status === 429) return new TooMany(response);
  if (response.status >= 500) return new Refusal(`The server has a problem. ${KEPT} Try again in a moment.`);
  if (response.status === 403 || response.status === 404) return new Refusal(`This task is no longer available. ${KEPT}`);
  return new Refusal(`Your sign-in has expired. ${KEPT} Sign in again in another tab, then try again here.`);
}
