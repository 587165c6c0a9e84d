// The lines of the runs differ in both colour and dashes.
const lines = [{ color: "#0072b2", style: "solid", dash: [] }, { color: "#d55e00", style: "dashed", dash: [6, 4] }];
const plot = { left: 56, right: 8, top: 8, bottom: 16 }; // margins, which put it above the slider

// drawChart plots the tasks finished by each time, with a cursor at the current one.
function drawChart(canvas, runs, steps, time) {
  const { pen, width, height } = surface(canvas);
  const least = Math.min(...runs.map(run => run.done[0])), most = Math.max(least + 1, ...runs.map(run => run.done.at(-1)));
  const x = t => plot.left + (width - plot.left - plot.right) * t / Math.max(steps, 1);
  const y = n => height - plot.bottom - (height - plot.top - plot.bottom) * (n - least) / (most - least);
  const label = (text, atX, atY, textAlign) => Object.assign(pen, { fillStyle: "#48515e", textAlign }).fillText(text, atX, atY);

  Object.assign(pen, { font: "12px system-ui, sans-serif", textBaseline: "middle", lineWidth: 2, lineJoin: "round" });
  for (const n of [least, most]) {
    Object.assign(pen, { fillStyle: "#c4c9d1" }).fillRect(x(0), Math.round(y(n)), x(Math.max(steps, 1)) - x(0), 1);
    label(n, plot.left - 8, y(n), "right");
  }
  label("tasks finished", plot.left + 8, plot.top + 12, "left");
  const power = 10 ** Math.floor(Math.log10(Math.max(steps / 4, 1)));
  const tick = [1, 2, 5, 10].map(n => n * power).find(n => x(n) - x(0) >= 70) ?? steps + 1;
  for (let step = Math.ceil(data.first / tick) * tick; step <= data.first + steps; step += tick) {
    const at = x(step - data.first);
    label(step, at, height - 6, at > width - 30 ? "right" : "center");
  }
  runs.forEach((run, i) => {
    pen.beginPath();
    for (let t = 0, stride = Math.ceil((steps + 1) / width); t < run.steps; t += stride) pen.lineTo(x(t), y(run.done[t]));
    pen.lineTo(x(run.steps), y(run.done.at(-1)));
    pen.setLineDash(lines[i].dash);
    Object.assign(pen, { strokeStyle: lines[i].color }).stroke();
  });
  Object.assign(pen, { fillStyle: data.theme.ink }).fillRect(x(time) - 0.75, plot.top, 1.5, height - plot.top - plot.bottom);
}

// chartShare returns how far along the time axis a pixel lies, from 0 to 1.
function chartShare(canvas, pixelX) {
  return (pixelX - plot.left) / (canvas.clientWidth - plot.left - plot.right);
}

// drawLegend explains the colours of the robots and of the floor.
function drawLegend(element, runs, { color, heat }, hottest) {
  const theme = data.theme, node = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const text = textContent => node("span", { textContent });
  const mark = (background, className = "") => {
    const sample = node("i", { className });
    sample.style.background = background;
    return sample;
  };
  const group = (title, parts) => {
    const span = node("span");
    span.append(node("b", { textContent: title }), ...parts);
    return span;
  };
  const ordered = runs.some(run => run.plans.some(plan => plan.order));
  const robots = {
    priority: ordered ? [text("low"), ...theme.priority.map(fill => mark(fill, "disc")).reverse(), text("high")] : [text("this solver records no order")],
    stall: theme.stall.flatMap(level => [mark(level.color, "disc"), text(level.label)]),
    failure: [mark(theme.failed, "diamond"), text("found no path"), mark(theme.quiet, "disc"), text("other robots")],
    plain: [mark(theme.robot, "disc"), text("robot")],
  }[color];
  const roles = Object.entries(theme.floor).filter(([role]) => runs.some(run => run.map.some(row => row.includes(role))));
  const floor = heat === "off"
    ? group("Floor", roles.flatMap(([, role]) => [mark(role.color), text(role.label)]))
    : group(heat === "traffic" ? "Moves into a cell" : "Steps stalled on a cell", [text("0"), ...theme.heat.map(fill => mark(fill)), text(hottest)]);
  element.replaceChildren(group({ priority: "Priority", stall: "Stall" }[color] ?? "", robots), floor);
}
