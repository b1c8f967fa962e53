// Plays back a simulation of the double bridge. The server has computed all of it.

const SPEED = 22; // This many simulated seconds pass in one real second.
const SVG = "http://www.w3.org/2000/svg";

function draw(bridge) {
  const { animation, time } = bridge;
  const closed = time < animation.opensAt;
  const paths = bridge.querySelectorAll(".scent");
  const amounts = animation.pheromone[Math.floor(time)];
  amounts.forEach((amount, branch) => {
    paths[branch].style.strokeWidth = (26 * amount) / (amounts[0] + amounts[1] + 2); // The width shows the branch's share.
  });
  bridge.classList.toggle("closed", closed);
  bridge.querySelector(".short").textContent = closed ? "short, still closed" : "short";

  const walking = animation.crossings.filter(([start, branch]) => start <= time && time < start + animation.seconds[branch]);
  const ants = bridge.querySelector(".ants");
  while (ants.children.length > walking.length) ants.lastChild.remove();
  walking.forEach(([start, branch, toFood, number], at) => {
    const ant = ants.children[at] ?? ants.appendChild(document.createElementNS(SVG, "circle"));
    const done = (time - start) / animation.seconds[branch];
    const { x, y } = paths[branch].getPointAtLength((toFood ? done : 1 - done) * paths[branch].getTotalLength());
    const [dx, dy] = [(number % 5) * 3 - 6, (number % 6) * 3.6 - 9]; // The offset keeps ants apart.
    Object.entries({ cx: x + dx, cy: y + dy, r: 4 }).forEach(([name, value]) => ant.setAttribute(name, value));
  });

  Object.assign(bridge.querySelector("input"), { max: bridge.end, value: time });
  bridge.querySelector("output").textContent = `${Math.floor(time)} s`;
  bridge.querySelector("button").textContent = bridge.frame ? "Pause" : time < bridge.end ? "Play" : "Replay";
}

function pause(bridge) {
  cancelAnimationFrame(bridge.frame);
  bridge.frame = 0;
  draw(bridge);
}

function play(bridge) {
  let before;
  const advance = (now) => {
    // A hidden tab gets no frames, and must not skip ahead when it comes back.
    bridge.time = Math.min(bridge.time + (SPEED * Math.min(now - (before ?? now), 200)) / 1000, bridge.end);
    before = now;
    bridge.frame = bridge.isConnected && bridge.time < bridge.end ? requestAnimationFrame(advance) : 0;
    draw(bridge);
  };
  if (bridge.time >= bridge.end) bridge.time = 0;
  bridge.frame = requestAnimationFrame(advance);
}

export default function ({ data, parentElement }) {
  const bridge = parentElement.querySelector(".bridge");
  if (bridge.animation?.name === data.name) return;
  const end = data.pheromone.length - 1;
  Object.assign(bridge, { animation: data, end, time: end });
  bridge.querySelector("button").onclick = () => (bridge.frame ? pause : play)(bridge);
  bridge.querySelector("input").oninput = (event) => {
    bridge.time = Number(event.target.value);
    pause(bridge);
  };
  pause(bridge);
  if (!matchMedia("(prefers-reduced-motion: reduce)").matches) play(bridge);
}
