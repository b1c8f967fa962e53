// Shows a text from each frame, such as the advice for a colony that has stopped improving.
// `data.path` lists the keys that lead to the text.

import { frames } from "./live_frames.js";

export default function ({ data: { path, className }, parentElement }) {
  if (parentElement.querySelector("p")) return;
  const line = parentElement.appendChild(Object.assign(document.createElement("p"), { className }));
  const show = (frame) => {
    const text = path.reduce((part, key) => part?.[key], frame) ?? "";
    if (line.textContent !== text) line.textContent = text;
  };
  frames.watch(line, show, () => show(null));
}
