// Lets a drawing fill the window.

export function offerEnlarging(root, picture) {
  const button = root.querySelector("[data-enlarge]");

  function enlarge(isOn) {
    if (button.ariaPressed === String(isOn)) return;
    button.ariaPressed = String(root.classList.toggle("enlarged", isOn));
    picture.fit();
  }

  button.addEventListener("click", () => enlarge(button.ariaPressed !== "true"));
  root.addEventListener("keydown", (event) => event.key === "Escape" && !event.defaultPrevented && enlarge(false));
  // The rest of the page is covered, so the focus must not go there unseen.
  root.addEventListener("focusout", ({ relatedTarget }) => relatedTarget && !root.contains(relatedTarget) && enlarge(false));
}
