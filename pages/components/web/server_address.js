// Returns the full address of a path on our server, even behind a proxy that adds a prefix.
// Streamlit drops the last slash when it goes back to the first page, so use the address as loaded.

export function onServer(path) {
  return new URL(path, performance.getEntriesByType("navigation")[0]?.name || document.baseURI).href;
}
