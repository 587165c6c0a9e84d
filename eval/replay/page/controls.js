const $ = id => document.getElementById(id);
const between = (value, low, high) => Math.min(Math.max(value, low), high);

const runs = data.runs.map(run => new Run(run));
const steps = Math.max(...runs.map(run => run.steps));
const robots = Math.max(...runs.map(run => run.robots));
const guided = runs.some(run => run.lanes);
const fitted = { zoom: 1, x: 0.5, y: 0.5 };
const state = {
  time: 0, // in steps, with a fraction between two of them
  playing: false,
  speed: data.speed,
  color: data.color,
  heat: "off",
  lanes: guided, // whether a guide's are shown
  load: guided, // the same; it takes the place of a heat map
  robot: -1, // the selected one, or -1
  view: fitted,
};

// Both runs have one scale for each heat map, so that their colours can be compared.
function hottestCell(heat) {
  const greatest = counts => counts.reduce((a, b) => Math.max(a, b), 0);
  return Math.max(...runs.map(run => greatest(run.heat[heat] ?? []))) || 1;
}
const hottest = { congestion: hottestCell("congestion"), traffic: hottestCell("traffic"), load: hottestCell("load") };

// shown returns the state as it is drawn, in which a guide's load is one more heat map.
const shown = () => state.load ? { ...state, heat: "load" } : state;

const panels = runs.map((run, i) => {
  const element = $("panels").appendChild($("panel").content.firstElementChild.cloneNode(true));
  element.style.setProperty("--line", `3px ${lines[i].style} ${lines[i].color}`);
  return new Panel(run, element);
});

function draw() {
  for (const panel of panels) panel.draw(shown(), hottest[shown().heat]);
  drawChart($("chart"), runs, steps, state.time);
  $("scrub").value = Math.floor(state.time);
  $("clock").textContent = `step ${data.first + Math.floor(state.time)} of ${data.first + steps}`;
  const label = state.playing ? "Pause" : "Play";
  if ($("play").textContent !== label) $("play").textContent = label; // a new text would swallow a click in progress
}

let pending = 0; // the animation frame that has been requested, or 0
let lastFrame = null; // the time of the frame before, while playing

function frame(now) {
  pending = 0;
  if (state.playing) {
    const seconds = Math.min((now - (lastFrame ?? now)) / 1000, 0.25); // a hidden tab gets no frames
    state.time = Math.min(state.time + seconds * state.speed, steps);
    state.playing = state.time < steps;
  }
  lastFrame = state.playing ? now : null;
  if (state.playing) pending = requestAnimationFrame(frame);
  draw();
}

// change is the only way in which controls alter the state.
function change(changes) {
  Object.assign(state, changes);
  for (const id of ["speed", "color", "heat"]) {
    if (id in changes) $(id).value = state[id];
  }
  if ("robot" in changes) $("robot").value = state.robot < 0 ? "" : state.robot;
  for (const id of ["lanes", "load"]) {
    if (guided && id in changes) $(id).checked = state[id];
  }
  if (["color", "heat", "lanes", "load"].some(id => id in changes)) {
    drawLegend($("legend"), runs, shown(), hottest[shown().heat]);
  }
  pending ||= requestAnimationFrame(frame);
}

const seek = time => change({ time: between(Math.round(time), 0, steps), playing: false });

function toggle() {
  if (state.playing) seek(Math.floor(state.time));
  else change({ playing: true, time: state.time < steps ? state.time : 0 });
}

// pan moves the map by so many pixels of a panel.
function pan(dx, dy, panel = panels[0]) {
  const { scale } = panel.frame(state.view);
  const x = between(state.view.x - dx / scale / panel.run.cols, 0, 1);
  const y = between(state.view.y - dy / scale / panel.run.rows, 0, 1);
  change({ view: { ...state.view, x, y } });
}

// zoomBy keeps the point still that lies dx, dy pixels from a panel's centre.
function zoomBy(factor, dx = 0, dy = 0, panel = panels[0]) {
  const closest = Math.max(2, 96 / panel.frame(fitted).scale); // 96 pixels along a cell
  const zoom = between(state.view.zoom * factor, 1, closest);
  if (zoom === 1) {
    change({ view: fitted });
    return;
  }
  const growth = zoom / state.view.zoom;
  change({ view: { ...state.view, zoom } });
  pan(dx * (1 - growth), dy * (1 - growth), panel);
}

// choose picks an option some places on in a menu.
function choose(id, by, wrap) {
  const menu = $(id);
  const index = menu.selectedIndex + by;
  menu.selectedIndex = wrap ? index % menu.length : between(index, 0, menu.length - 1);
  menu.onchange();
}

const speeds = [...new Set([1, 2, 4, 8, 16, 32, 64, 128, 256, data.speed])].sort((a, b) => a - b);
$("speed").append(...speeds.map(speed => new Option(speed)));
$("scrub").max = steps;
$("robot").max = robots - 1;

$("play").onclick = toggle;
$("scrub").oninput = () => seek($("scrub").valueAsNumber);
$("speed").onchange = () => change({ speed: Number($("speed").value) });
$("color").onchange = () => change({ color: $("color").value });
$("heat").onchange = () => change({ heat: $("heat").value, load: false });
const toggleLanes = () => change({ lanes: guided && !state.lanes });
const toggleLoad = () => guided && change({ load: !state.load, heat: "off" });
$("lanes").onchange = toggleLanes;
$("load").onchange = toggleLoad;
if (!guided) $("guide").remove();
$("robot").oninput = () => {
  const typed = $("robot").value === "" ? -1 : Math.floor($("robot").valueAsNumber);
  change({ robot: between(typed, -1, robots - 1) });
};
$("in").onclick = () => zoomBy(1.5);
$("out").onclick = () => zoomBy(1 / 1.5);
$("fit").onclick = () => change({ view: fitted });
$("chart").onpointerdown = $("chart").onpointermove = event => {
  if (event.buttons === 1) seek(chartShare($("chart"), event.offsetX) * steps);
};

// listenToPointer lets a drag pan the map, a click select a robot, and the wheel zoom.
function listenToPointer(panel) {
  const canvas = panel.canvas;
  let drag = null;
  canvas.onpointerdown = event => {
    if (!event.isPrimary) return;
    canvas.setPointerCapture(event.pointerId);
    drag = { x: event.clientX, y: event.clientY, moved: false };
  };
  canvas.onpointermove = event => {
    if (!drag || !event.isPrimary) return;
    const dx = event.clientX - drag.x, dy = event.clientY - drag.y;
    if (!drag.moved && Math.hypot(dx, dy) < 4) return;
    drag = { x: event.clientX, y: event.clientY, moved: true };
    pan(dx, dy, panel);
  };
  canvas.onpointerup = event => {
    if (drag && !drag.moved) change({ robot: panel.robotAt(state, event.offsetX, event.offsetY) });
    drag = null;
  };
  canvas.onpointercancel = () => { drag = null; };
  canvas.addEventListener("wheel", event => {
    event.preventDefault();
    const pixels = event.deltaMode ? 30 * event.deltaY : event.deltaY; // some browsers count in lines
    const dx = event.offsetX - canvas.clientWidth / 2, dy = event.offsetY - canvas.clientHeight / 2;
    zoomBy(2 ** (-pixels / 300), dx, dy, panel);
  }, { passive: false });
}

for (const panel of panels) {
  listenToPointer(panel);
  new ResizeObserver(() => change({})).observe(panel.canvas);
}

const keys = {
  " ": toggle,
  arrowright: event => seek(Math.floor(state.time) + (event.shiftKey ? 10 : 1)),
  arrowleft: event => seek(Math.ceil(state.time) - (event.shiftKey ? 10 : 1)),
  home: () => seek(0),
  end: () => seek(steps),
  arrowup: () => choose("speed", 1),
  arrowdown: () => choose("speed", -1),
  "+": $("in").onclick, "=": $("in").onclick, "-": $("out").onclick, 0: $("fit").onclick,
  w: () => pan(0, 60), a: () => pan(60, 0), s: () => pan(0, -60), d: () => pan(-60, 0),
  c: () => choose("color", 1, true),
  h: () => choose("heat", 1, true),
  l: toggleLanes,
  o: toggleLoad,
  n: () => change({ robot: (state.robot + 1) % robots }),
  p: () => change({ robot: (Math.max(state.robot, 0) + robots - 1) % robots }),
  escape: () => change({ robot: -1 }),
};

// needsKey reports whether a control that has the focus uses a key itself.
function needsKey(control, key) {
  if (control === $("robot")) return !/^([a-z ]|escape)$/.test(key);
  return control.tagName === "SELECT" && (key === "arrowup" || key === "arrowdown");
}

document.onkeydown = event => {
  const key = event.key.toLowerCase();
  const modified = event.ctrlKey || event.metaKey || event.altKey;
  if (modified || needsKey(event.target, key) || !Object.hasOwn(keys, key)) return;
  event.preventDefault();
  keys[key](event);
};
// Space plays and pauses; it must not also press the button that has the focus.
document.onkeyup = event => { if (event.key === " ") event.preventDefault(); };

change({ ...state });
