// Fetches the frames of pages/state/solve/live_frames.py, and holds the latest. It asks after each
// rerun of the page, and keeps asking only while there is work to watch.

import { onServer } from "../../../components/web/server_address.js";

const RETRY = 1000; // milliseconds
const HIDDEN_PAUSE = 1000;
// The page is rerun if its widgets have disagreed with the frames for this long. A rerun that is
// already on its way ends the disagreement sooner.
const DISAGREEMENT = 400;
// The page is also rerun if work is under way and no frame has changed for this long.
const SILENCE = 4000;

// Returns a copy of `value` with one edit applied. Untouched parts stay the same objects, so `===`
// tells what changed.
function edited(value, [key, ...rest], change) {
  if (key === undefined) {
    if (change.length === 1) return change[0];
    const [start, stop, items] = change;
    return value.slice(0, start).concat(items, value.slice(stop));
  }
  const copy = Array.isArray(value) ? [...value] : { ...value };
  copy[key] = edited(value[key], rest, change);
  return copy;
}

// Posts `body`, and resolves to the finished request, whose status is 0 if no answer came. `fetch`
// would hand over the answer in several steps, each of which waits while the page is busy.
function post(address, body) {
  return new Promise((resolve) => {
    const request = Object.assign(new XMLHttpRequest(), { onloadend: () => resolve(request) });
    request.open("POST", address);
    Object.assign(request, { responseType: "json", timeout: 30_000 }).send(body);
  });
}

class LiveFrames {
  frame = null;
  replay = null; // The server has yet to hear that the Replay slider was moved to this checkpoint.
  #viewers = new Map();
  #page = null;
  #serial = null;
  #timer = null;
  #fetching = false;
  #again = false;
  #changedAt = 0;
  #agreedAt = 0;
  #pause = false;

  constructor() {
    // A click on Pause goes out with the next request, which is quicker than the button's rerun.
    document.addEventListener("click", ({ target }) => {
      if (!target.closest(".st-key-pause button")) return;
      this.#pause = true;
      this.ask();
    }, true);
  }

  // `show` is called with each frame, for as long as the element is on the page. `lose` is called
  // when the server fails to build a frame, and must take away what was shown.
  watch(element, show, lose) {
    this.#viewers.set(element, { show, lose });
    if (this.frame) show(this.frame);
  }

  // Starts fetching for a page that has just been drawn. `page` has the feed's address and key, the
  // activity that its widgets show, and the function `rerun`.
  connect(page) {
    if (page.key !== this.#page?.key) this.#serial = null;
    this.#page = page;
    this.#changedAt = this.#agreedAt = performance.now();
    this.ask();
  }

  // Fetches a frame now, and schedules the next request if one is needed.
  async ask() {
    clearTimeout(this.#timer);
    if (this.#fetching) return void (this.#again = true);
    for (const element of this.#viewers.keys()) if (!element.isConnected) this.#viewers.delete(element);
    if (!this.#viewers.size) return void (this.frame = this.#serial = null); // Another page is open.
    const began = performance.now();
    [this.#fetching, this.#again] = [true, false];
    const pause = await this.#fetch().catch((error) => {
      reportError(error);
      return RETRY;
    });
    this.#fetching = false;
    if (this.#again) this.ask();
    else if (pause !== null) this.#timer = setTimeout(() => this.ask(), began + pause - performance.now());
  }

  // Fetches one frame. Returns the milliseconds until the next request, or null if none is needed.
  async #fetch() {
    const { address, key } = this.#page;
    const { replay } = this;
    const body = JSON.stringify({ key, serial: this.#serial, replay, pause: this.#pause });
    this.#pause = false;
    const { status, response } = await post(onServer(address), body);
    if (!status) return RETRY;
    if (status === 500) {
      this.frame = this.#serial = null; // The next answer is then a whole frame.
      this.#tell(({ lose }) => lose());
    }
    if (status !== 200) {
      if (performance.now() - this.#changedAt > SILENCE) this.#rerun(); // The rerun brings a new key.
      return RETRY;
    }
    const { serial, pause, edits } = response;
    if (key !== this.#page.key) return 0;
    this.#serial = serial;
    if (this.replay === replay) this.replay = null;
    this.frame = edits.reduce((frame, [path, ...change]) => edited(frame, path, change), this.frame);
    if (edits.length) {
      this.#changedAt = performance.now();
      this.#tell(({ show }) => show(this.frame));
    }
    const [busy, now] = [this.frame.activity.includes(true), performance.now()];
    const agrees = String(this.frame.activity) === String(this.#page.activity);
    if (agrees) this.#agreedAt = now;
    // After a lost connection the work stands still, until a rerun shows that the tab is back.
    if (now - this.#agreedAt > DISAGREEMENT || (busy && now - this.#changedAt > SILENCE)) this.#rerun();
    if (!busy) return agrees ? null : DISAGREEMENT / 2;
    return document.hidden ? HIDDEN_PAUSE : 1000 * pause;
  }

  // Calls `notify` with each viewer. One that throws does not keep the others from being called.
  #tell(notify) {
    for (const viewer of this.#viewers.values()) {
      try {
        notify(viewer);
      } catch (error) {
        reportError(error);
      }
    }
  }

  #rerun() {
    this.#changedAt = performance.now();
    this.#agreedAt = this.#changedAt + SILENCE; // This holds off a second rerun.
    this.#page.rerun();
  }
}

// Each component is a module of its own, so they share this object through `window`.
export const frames = (window.antplanFrames ??= new LiveFrames());
