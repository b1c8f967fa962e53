// Shows a banner while the server is not answering, and blocks every action, since it would be
// lost.
// The page can still be read and scrolled. The script also asks the server how saving is going.

import { onServer } from "./server_address.js";

const ASK_EVERY = 3000; // ms
const ASK_WHILE_AWAY = 1000;
const TIMEOUT = 10000;
const ACTIONS = [
  ...["pointerdown", "mousedown", "click", "dblclick", "keydown", "keyup"],
  ...["beforeinput", "input", "change", "paste", "dragover", "drop", "submit"],
];
// The browser's own keys, scrolling and selecting text go on working.
const HARMLESS = new Set(["pointerdown", "mousedown", "keydown", "keyup"]);
const CONNECTION = "data-test-connection-state";

function startWatching() {
  // After a lost connection, the server counts as away until it confirms that it knows this page.
  // Streamlit connects to a restarted server silently, and the next action would vanish there.
  const watch = { lost: false };
  const banner = document.createElement("div");
  banner.className = "server-away";
  banner.setAttribute("role", "alert");
  const app = document.querySelector(`[${CONNECTION}]`);
  const isConnected = () => app.getAttribute(CONNECTION) === "CONNECTED";
  const isAway = () => watch.lost || !!window.antplanTab?.leaving;

  function show(refused = false) {
    if (window.antplanTab?.leaving) return; // The page is about to reload.
    document.body.classList.toggle("server-is-away", isAway());
    if (!isAway()) return banner.remove();
    if (banner.isConnected && !refused) return;
    const { away, notDone, outlook } = watch.data.words;
    const title = document.createElement("b");
    title.textContent = refused ? notDone : away;
    banner.replaceChildren(title, ` ${outlook}`);
    document.body.append(banner);
  }

  function refuse(event) {
    if (!isAway()) return;
    event.stopImmediatePropagation();
    if (HARMLESS.has(event.type)) return;
    event.preventDefault();
    if (event.target.type === "file") event.target.value = ""; // The same file can then be chosen again.
    if (event.type !== "dragover") show(true);
  }

  async function ask() {
    const signal = AbortSignal.timeout(TIMEOUT);
    const body = JSON.stringify({ key: watch.data.key });
    const response = await fetch(onServer(watch.data.path), { method: "POST", body, signal });
    if (window.antplanTab?.leaving) return;
    if (response.ok) {
      const { notices, saved } = await response.json();
      if (saved) window.dispatchEvent(new Event("antplan-saved"));
      if (!isConnected()) return;
      if (watch.lost || notices !== watch.data.notices) watch.rerun(); // The rerun lets a run go on.
      watch.lost = false;
    } else if (response.status > 500) {
      watch.lost = true; // A proxy answered in the server's place.
    } else if (watch.lost && (await fetch(onServer("_stcore/health"), { signal })).ok) {
      window.dispatchEvent(new Event("antplan-forgotten"));
    }
  }

  async function keepAsking() {
    for (let waited = 0; ; waited += ASK_WHILE_AWAY) {
      await new Promise((resolve) => setTimeout(resolve, ASK_WHILE_AWAY));
      if (!watch.lost && waited % ASK_EVERY) continue;
      await ask().catch(() => (watch.lost = true));
      show();
    }
  }

  for (const action of ACTIONS) window.addEventListener(action, refuse, { capture: true });
  new MutationObserver(() => {
    watch.lost ||= !isConnected();
    show();
  }).observe(app, { attributeFilter: [CONNECTION] });
  keepAsking();
  return watch;
}

export default function ({ data, setStateValue }) {
  const watch = (window.antplanWatch ??= startWatching());
  watch.data = data;
  watch.rerun = () => setStateValue("asked", Date.now());
}
