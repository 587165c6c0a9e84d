// The lines of the runs differ in both colour and dashes.
const lines = [{ color: "#0072b2", style: "solid", dash: [] }, { color: "#d55e00", style: "dashed", dash: [6, 4] }];
const plot = { left: 56, right: 8, top: 8, bottom: 16 }; // margins, which put it above the slider

// drawChart plots the tasks finished by each time, with a cursor at the current one.
function drawChart(canvas, runs, steps, time) {
  const { pen, width, height } = surface(canvas);
  const plotWidth = width - plot.left - plot.right, plotHeight = height - plot.top - plot.bottom;
  const least = Math.min(...runs.map(run => run.done[0]));
  const most = Math.max(least + 1, ...runs.map(run => run.done.at(-1)));
  const x = step => plot.left + plotWidth * step / Math.max(steps, 1);
  const y = tasks => height - plot.bottom - plotHeight * (tasks - least) / (most - least);
  const label = (text, atX, atY, align) => {
    pen.fillStyle = "#48515e";
    pen.textAlign = align;
    pen.fillText(text, atX, atY);
  };
  pen.font = "12px system-ui, sans-serif";
  pen.textBaseline = "middle";
  pen.lineJoin = "round";

  // The axis of tasks.
  for (const tasks of [least, most]) {
    pen.fillStyle = "#c4c9d1";
    pen.fillRect(plot.left, Math.round(y(tasks)), plotWidth, 1);
    label(tasks, plot.left - 8, y(tasks), "right");
  }
  label("tasks finished", plot.left + 8, plot.top + 12, "left");

  // The axis of time, with round numbers at least 70 pixels apart.
  const power = 10 ** Math.floor(Math.log10(Math.max(steps / 4, 1)));
  const tick = [1, 2, 5, 10].map(factor => factor * power).find(span => x(span) - x(0) >= 70) ?? steps + 1;
  for (let step = Math.ceil(data.first / tick) * tick; step <= data.first + steps; step += tick) {
    const at = x(step - data.first);
    label(step, at, height - 6, at > width - 30 ? "right" : "center");
  }

  const stride = Math.ceil((steps + 1) / width); // about one point for each pixel
  runs.forEach((run, i) => {
    pen.beginPath();
    for (let step = 0; step < run.steps; step += stride) pen.lineTo(x(step), y(run.done[step]));
    pen.lineTo(x(run.steps), y(run.done.at(-1)));
    pen.setLineDash(lines[i].dash);
    stroke(pen, lines[i].color, 2);
  });

  pen.fillStyle = data.theme.ink;
  pen.fillRect(x(time) - 0.75, plot.top, 1.5, plotHeight);
}

// chartShare returns how far along the time axis a pixel lies, from 0 to 1.
function chartShare(canvas, pixelX) {
  return (pixelX - plot.left) / (canvas.clientWidth - plot.left - plot.right);
}
