// Tells the server which workspace is this tab's, and whose browser this is. The token is in
// sessionStorage, which survives a reload and, unlike a URL, is not shared by accident. The
// browser's key is in localStorage, which outlasts the tab and goes to no other port.

const TOKEN = "antplan.token";
const BROWSER = "antplan.browser";
// OPEN is set while a page is open. A page that finds it set may be in a duplicated tab.
const OPEN = "antplan.open";
// WORKED is set once the server has saved the tab's work, so that a loss of it can be reported.
const WORKED = "antplan.worked";
// RETURNING is set for the reload that follows a lost connection.
const RETURNING = "antplan.returning";

function storage(kind) {
  try {
    return window[kind];
  } catch {
    return null; // The browser blocks storage, so a reload starts afresh.
  }
}

// Returns this browser's random key, which is made at the first call.
function browserKey() {
  const bytes = crypto.getRandomValues(new Uint8Array(32));
  const fresh = Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
  const key = storage("localStorage")?.getItem(BROWSER) ?? fresh;
  storage("localStorage")?.setItem(BROWSER, key);
  return key;
}

// Reloads a page that the server has forgotten. Its widgets would report old values as new ones.
function loadAnew(store) {
  window.antplanTab.leaving = true;
  store?.setItem(RETURNING, "yes");
  window.location.reload();
}

// Collects what the server needs to know about this tab, and keeps the flags above up to date.
function introduce(store) {
  const answer = {
    token: store?.getItem(TOKEN),
    browser: browserKey(),
    maybeCopied: !!store?.getItem(OPEN),
    worked: !!store?.getItem(WORKED),
    returning: !!store?.getItem(RETURNING),
  };
  store?.removeItem(RETURNING);
  store?.setItem(OPEN, "yes");
  window.addEventListener("pagehide", () => store?.removeItem(OPEN));
  window.addEventListener("pageshow", () => store?.setItem(OPEN, "yes"));
  window.addEventListener("antplan-saved", () => store?.setItem(WORKED, "yes"));
  window.addEventListener("antplan-forgotten", () => loadAnew(store));
  return { answer, served: false, leaving: false };
}

export default function ({ data, setStateValue }) {
  const store = storage("sessionStorage");
  const tab = (window.antplanTab ??= introduce(store));
  if (tab.leaving) return;
  if (data.token) {
    if (store?.getItem(TOKEN) !== data.token) store?.removeItem(WORKED);
    store?.setItem(TOKEN, data.token);
    tab.served = true;
    if (data.switching) {
      tab.leaving = true;
      window.location.replace(window.location.pathname); // This drops the old work's link settings.
    }
  } else if (tab.served) {
    loadAnew(store);
  } else {
    setStateValue("answer", { ...tab.answer, at: Date.now() });
  }
}
