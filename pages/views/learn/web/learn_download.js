// Saves the file that the server has made, once, and then tells the server so.

export default function ({ data, setTriggerValue }) {
  const saved = (window.antplanSavedFiles ??= new Set());
  if (!saved.has(data.id)) {
    saved.add(data.id);
    const address = URL.createObjectURL(new Blob([data.text], { type: "application/octet-stream" }));
    Object.assign(document.createElement("a"), { href: address, download: data.name }).click();
    setTimeout(() => URL.revokeObjectURL(address), 60_000);
  }
  setTriggerValue("saved", data.id);
}
