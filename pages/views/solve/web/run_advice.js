// Shows each frame's advice for a colony that has stopped improving.

import { frames } from "./live_frames.js";

export default function ({ parentElement }) {
  if (parentElement.querySelector(".run-advice")) return;
  const line = parentElement.appendChild(Object.assign(document.createElement("p"), { className: "run-advice" }));
  const show = ({ advice }) => {
    if (line.textContent !== advice) line.textContent = advice;
  };
  frames.watch(line, show, () => show({ advice: "" }));
}
