// The controls, which move all panels together, and the plot of stack depth.

const COLOURS = ["#1f5fbf", "#c2570c", "#17753a", "#8e3bb8", "#0e7c86", "#b3235d"];
const byId = (id) => document.getElementById(id);

const panels = JSON.parse(byId("data").textContent).map((trace, n) => new Panel(trace, COLOURS[n % COLOURS.length]));
byId("panels").append(...panels.map((panel) => panel.root));
const last = Math.max(1, ...panels.map((panel) => panel.frames.length)) - 1;
const cursor = shape("line", { y1: 0, y2: 1 });
let position = 0;
let timer = null;

function drawPlot() {
  const stacked = panels.filter((panel) => panel.trace.summary[2] !== null);
  byId("plot").hidden = !stacked.length;
  const peak = Math.max(1, ...stacked.map((panel) => panel.trace.summary[2]));
  const plot = shape("svg", { viewBox: `0 -0.05 ${Math.max(last, 1)} 1.1`, preserveAspectRatio: "none", role: "img" });
  for (const { frames, trace, colour } of stacked) {
    const points = frames.map((frame, x) => `${x},${1 - trace.steps[frame.number].depth / peak}`);
    plot.append(shape("polyline", { points: points.join(" "), stroke: colour }));
  }
  plot.append(cursor);
  plot.addEventListener("click", (event) => {
    const box = plot.getBoundingClientRect();
    moveTo(Math.round(((event.clientX - box.left) / box.width) * last));
  });
  byId("plot").firstElementChild.append(` (0 to ${peak}), step by step`);
  byId("plot").append(plot);
}

function show(wanted) {
  position = Math.max(0, Math.min(last, wanted));
  panels.forEach((panel) => panel.show(position));
  byId("scrub").value = position;
  byId("counter").textContent = `${position} / ${last}`;
  cursor.setAttribute("x1", position);
  cursor.setAttribute("x2", position);
}

function pause() {
  clearTimeout(timer);
  timer = null;
  byId("play").textContent = "Play";
}

function moveTo(wanted) {
  pause();
  show(wanted);
}

function advance() {
  show(position + 1);
  if (position === last) pause();
  else timer = setTimeout(advance, byId("speed").value);
}

function togglePlay() {
  if (timer !== null) return pause();
  if (position === last) position = -1;
  byId("play").textContent = "Pause";
  advance();
}

const actions = {
  Home: () => moveTo(0),
  End: () => moveTo(last),
  ArrowLeft: () => moveTo(position - 1),
  ArrowRight: () => moveTo(position + 1),
  PageUp: () => moveTo(position - 10),
  PageDown: () => moveTo(position + 10),
  " ": togglePlay,
};
const buttons = { first: "Home", back: "ArrowLeft", play: " ", forward: "ArrowRight", last: "End" };
for (const [id, key] of Object.entries(buttons)) byId(id).addEventListener("click", actions[key]);
byId("scrub").max = last;
byId("scrub").addEventListener("input", (event) => moveTo(Number(event.target.value)));
document.addEventListener("keydown", (event) => {
  if (!actions[event.key] || event.altKey || event.ctrlKey || event.metaKey || event.target === byId("speed")) return;
  event.preventDefault();
  actions[event.key]();
});

drawPlot();
show(0);
