// Shows the jobs as cards, which the student drags or moves with arrows into a sequence.

export default function ({ data, parentElement, setTriggerValue }) {
  const list = parentElement.querySelector(".cards") ?? parentElement.appendChild(document.createElement("ol"));
  list.className = "cards";
  const jobs = [...data.jobs];
  const firstUnfrozen = jobs.findIndex((job) => !job.frozen);
  let dragged = null;

  function move(from, to) {
    if (from === null || from === to) return;
    jobs.splice(to, 0, ...jobs.splice(from, 1));
    draw();
    setTriggerValue("sequence", jobs.map((job) => job.id));
  }

  function arrowButton(at, by) {
    const button = document.createElement("button");
    button.textContent = by < 0 ? "◀" : "▶";
    button.setAttribute("aria-label", `Move ${jobs[at].name} ${by < 0 ? "earlier" : "later"}`);
    button.disabled = jobs[at].frozen || at + by < firstUnfrozen || at + by >= jobs.length;
    button.onclick = () => move(at, at + by);
    return button;
  }

  function card(job, at) {
    const item = document.createElement("li");
    const name = Object.assign(document.createElement("b"), { textContent: job.name, title: job.name });
    item.append(arrowButton(at, -1), name, arrowButton(at, 1));
    item.draggable = !job.frozen;
    if (job.frozen) return Object.assign(item, { title: "This job is frozen, so it cannot be moved." });
    item.ondragstart = (event) => { dragged = at; event.dataTransfer.setData("text/plain", ""); };
    item.ondragend = () => { dragged = null; };
    item.ondragover = (event) => event.preventDefault();
    item.ondrop = (event) => { event.preventDefault(); move(dragged, at); };
    return item;
  }

  function draw() {
    const focused = list.contains(document.activeElement) && document.activeElement.ariaLabel;
    list.replaceChildren(...jobs.map(card));
    [...list.querySelectorAll("button")].find((button) => button.ariaLabel === focused)?.focus();
  }

  draw();
}
