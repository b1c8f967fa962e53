// Shows the run's figures, its progress and the replay slider, and connects the page to its frames.
// Users' words come in as text, and are only ever set as text.

import { frames } from "./live_frames.js";

const LOST = { alert: "The server could not report on this run. The page will keep trying.", figures: [], state: "", detail: "", share: 0 };

function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

function showFigures(list, figures) {
  while (list.children.length > figures.length) list.lastChild.remove();
  figures.forEach(([label, value, meaning], at) => {
    const figure = list.children[at] ?? list.appendChild(document.createElement("div"));
    if (!figure.firstChild) figure.append(document.createElement("dt"), document.createElement("dd"));
    write(figure.firstChild, label);
    write(figure.lastChild, value);
    if (figure.title !== meaning) figure.title = meaning;
  });
}

function watch(root) {
  const parts = [".notice", ".figures", "p b", "p span", "progress", "label", "input"];
  const [alert, list, state, detail, bar, replay, slider] = parts.map((part) => root.querySelector(part));
  slider.addEventListener("input", () => {
    frames.replay = +slider.value;
    frames.ask();
  });
  const show = ({ status, checkpoints, replay: position }) => {
    write(alert, status.alert);
    alert.hidden = !status.alert;
    showFigures(list, status.figures);
    write(state, status.state);
    write(detail, status.detail);
    bar.value = status.share;
    slider.max = checkpoints;
    if (frames.replay === null) slider.value = position; // Otherwise the user has moved it since.
    [bar.hidden, replay.hidden] = [checkpoints > 0, checkpoints === 0];
  };
  frames.watch(root, show, () => show({ status: LOST, checkpoints: 0, replay: 0 }));
}

export default function ({ data, parentElement, setTriggerValue, setStateValue }) {
  const root = parentElement.querySelector(".run-status");
  if (!root.watched) watch(root);
  root.watched = true;
  frames.connect({ ...data, rerun: () => setTriggerValue("rerun", Date.now()) });

  // On a phone the sidebar covers the charts, so the page moves the sliders out of it.
  const phone = window.matchMedia("(max-width: 640px)");
  phone.onchange = () => phone.matches !== data.phone && setStateValue("phone", phone.matches);
  phone.onchange();
  if (root.phone) root.phone.onchange = null;
  root.phone = phone;
}
