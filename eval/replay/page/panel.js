// surface sizes a canvas to its element and returns a cleared context in CSS pixels.
function surface(canvas) {
  const width = canvas.clientWidth, height = canvas.clientHeight, ratio = devicePixelRatio;
  const wide = Math.round(width * ratio), high = Math.round(height * ratio);
  if (canvas.width !== wide || canvas.height !== high) Object.assign(canvas, { width: wide, height: high });
  const pen = canvas.getContext("2d");
  pen.setTransform(ratio, 0, 0, ratio, 0, 0);
  pen.clearRect(0, 0, width, height);
  return { pen, width, height };
}

// Panel draws one run. All panels share a view: a zoom, and the point at their
// centre as shares of the map's width and height.
class Panel {
  constructor(run, element) {
    Object.assign(this, { run, element, canvas: element.querySelector("canvas"), floors: {}, still: { picture: document.createElement("canvas") } });
    const heading = element.querySelector("h2");
    heading.textContent = heading.title = run.name;
  }

  // frame returns the pixels along a cell, and the pixel of the map's top left corner.
  frame(view) {
    const { clientWidth: width, clientHeight: height } = this.canvas, { rows, cols } = this.run;
    const scale = view.zoom * Math.max(0.01, Math.min((width - 12) / cols, (height - 12) / rows));
    return { scale, left: width / 2 - view.x * cols * scale, top: height / 2 - view.y * rows * scale };
  }

  // robotAt returns the robot nearest to a pixel, if one is close enough, or -1.
  robotAt(state, pixelX, pixelY) {
    const { scale, left, top } = this.frame(state.view);
    let best = -1, least = Math.max(0.6 * scale, 8);
    for (let robot = 0; robot < this.run.robots; robot++) {
      const [x, y] = this.run.place(robot, state.time), distance = Math.hypot(left + x * scale - pixelX, top + y * scale - pixelY);
      if (distance < least) [best, least] = [robot, distance];
    }
    return best;
  }

  // floor returns a picture of the map with a pixel for each cell, coloured by role or by heat.
  floor(heat, hottest) {
    if (this.floors[heat]) return this.floors[heat];
    const { rows, cols, map } = this.run, counts = this.run.heat[heat], { floor, heat: ramp } = data.theme;
    const image = new ImageData(cols, rows), pixels = new DataView(image.data.buffer);
    for (let cell = 0; cell < rows * cols; cell++) {
      const role = map[Math.floor(cell / cols)][cell % cols];
      const color = counts && role !== "@" ? ramp[Math.ceil(Math.sqrt(counts[cell] / hottest) * (ramp.length - 1))] : floor[role].color;
      pixels.setUint32(4 * cell, parseInt(color.slice(1), 16) << 8 | 255);
    }
    const picture = Object.assign(document.createElement("canvas"), { width: cols, height: rows });
    picture.getContext("2d").putImageData(image, 0, 0);
    return this.floors[heat] = picture;
  }

  draw(state, hottest) {
    const { pen, width, height } = surface(this.canvas), { scale, left, top } = this.frame(state.view), run = this.run;
    const paint = {
      pen, scale,
      pixel: ([x, y]) => [left + x * scale, top + y * scale],
      // The cells in sight.
      fromX: Math.max(0, Math.floor(-left / scale)), toX: Math.min(run.cols, Math.ceil((width - left) / scale)),
      fromY: Math.max(0, Math.floor(-top / scale)), toY: Math.min(run.rows, Math.ceil((height - top) / scale)),
    };
    if (!width || !height) return;
    pen.imageSmoothingEnabled = false;
    pen.drawImage(this.backdrop(paint, state.heat, hottest), 0, 0, width, height);
    const selected = state.robot >= 0 && state.robot < run.robots;
    if (selected) this.drawRoute(paint, state);
    this.drawRobots(paint, state);
    if (selected) this.drawSelection(paint, state);

    const now = run.clamp(state.time);
    this.element.querySelector(".count").textContent = `${run.done[now]} ${run.done[now] === 1 ? "task" : "tasks"}${state.time > run.steps ? " (ended)" : ""}`;
    this.element.querySelector(".about").textContent = selected ? run.describe(state.robot, now) : "Click a robot for its goal and path.";
  }

  // backdrop returns a picture of all that stands still. It is drawn again only when the view changes.
  backdrop(paint, heat, hottest) {
    const { scale, pixel, fromX, toX, fromY, toY } = paint, { width, height } = this.canvas;
    const key = [scale, pixel([0, 0]), width, height, heat].join();
    if (this.still.key === key) return this.still.picture;
    const picture = Object.assign(this.still.picture, { width, height }), pen = picture.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.imageSmoothingEnabled = scale * devicePixelRatio < 2;
    pen.drawImage(this.floor(heat, hottest), fromX, fromY, toX - fromX, toY - fromY, ...pixel([fromX, fromY]), (toX - fromX) * scale, (toY - fromY) * scale);
    if (scale >= 10) this.drawLines({ ...paint, pen });
    this.still.key = key;
    return picture;
  }

  // drawLines draws the borders of the cells, and an arrow across each one-way edge.
  drawLines({ pen, scale, pixel, fromX, toX, fromY, toY }) {
    const { cols, exits } = this.run;
    pen.fillStyle = "#0000000f";
    for (let x = fromX; x <= toX; x++) pen.fillRect(...pixel([x, fromY]).map(Math.round), 1, (toY - fromY) * scale);
    for (let y = fromY; y <= toY; y++) pen.fillRect(...pixel([fromX, y]).map(Math.round), (toX - fromX) * scale, 1);
    if (!exits) return;
    const moves = [[0, -1], [1, 0], [0, 1], [-1, 0]], size = 0.13 * scale;
    pen.fillStyle = "#1c243066";
    for (let y = fromY; y < toY; y++) {
      pen.beginPath();
      for (let x = fromX; x < toX; x++) {
        moves.forEach(([dx, dy], d) => {
          if (!(exits[y * cols + x] >> d & 1) || exits[(y + dy) * cols + x + dx] >> (d ^ 2) & 1) return;
          const [atX, atY] = pixel([x + 0.5 + dx / 2, y + 0.5 + dy / 2]);
          pen.moveTo(atX + dx * size, atY + dy * size);
          pen.lineTo(atX - (dx + dy) * size, atY + (dx - dy) * size);
          pen.lineTo(atX + (dy - dx) * size, atY - (dx + dy) * size);
        });
      }
      pen.fill();
    }
  }

  // sprite returns a picture of a robot. Copying it is much faster than drawing the shape anew.
  sprite(fill, radius) {
    const size = 2 * Math.ceil((1.3 * radius + 2) * devicePixelRatio);
    if (this.sprites?.radius !== radius) this.sprites = { radius };
    if (this.sprites[fill]) return this.sprites[fill];
    const picture = Object.assign(document.createElement("canvas"), { width: size, height: size }), pen = picture.getContext("2d");
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, size / 2, size / 2);
    if (fill === data.theme.failed) {
      pen.rotate(Math.PI / 4);
      pen.rect(-0.9 * radius, -0.9 * radius, 1.8 * radius, 1.8 * radius);
    } else {
      pen.arc(0, 0, radius, 0, 2 * Math.PI);
    }
    if (radius > 4) Object.assign(pen, { strokeStyle: data.theme.paper, lineWidth: 3 }).stroke(); // lifts it off a dark heat map
    Object.assign(pen, { fillStyle: fill, strokeStyle: data.theme.ink, lineWidth: Math.min(1, radius / 3) });
    pen.fill();
    pen.stroke();
    return this.sprites[fill] = picture;
  }

  drawRobots({ pen, scale, pixel, fromX, toX, fromY, toY }, { time, color }) {
    // Any wider, and a robot that follows another round a corner would seem to hit it.
    const run = this.run, plan = run.plan(time), radius = Math.max(0.35 * scale, 1.8);
    Object.assign(pen, { font: `${Math.min(0.31 * scale, 18)}px system-ui, sans-serif`, textAlign: "center", textBaseline: "middle" });
    for (let robot = 0; robot < run.robots; robot++) {
      const [x, y] = run.place(robot, time);
      if (x < fromX - 1 || x > toX + 1 || y < fromY - 1 || y > toY + 1) continue;
      const [atX, atY] = pixel([x, y]), fill = run.fill(robot, time, color, plan), sprite = this.sprite(fill, radius);
      const size = sprite.width / devicePixelRatio, snap = at => Math.round((at - size / 2) * devicePixelRatio) / devicePixelRatio;
      pen.drawImage(sprite, snap(atX), snap(atY), size, size);
      if (scale >= 30) {
        pen.fillStyle = parseInt(fill.slice(3, 5), 16) > 160 ? data.theme.ink : data.theme.paper; // green decides lightness
        pen.fillText(robot, atX, atY + 1);
      }
    }
  }

  // drawRoute draws the way that the selected robot goes on to take to its goal.
  drawRoute({ pen, scale, pixel }, { robot, time }) {
    const run = this.run, goal = run.goal(robot, time);
    if (!goal) return;
    pen.beginPath();
    pen.moveTo(...pixel(run.place(robot, time)));
    for (let t = Math.floor(time) + 1; t <= Math.min(goal.finished, run.steps); t++) pen.lineTo(...pixel(run.centre(run.cell(robot, t))));
    highlight(pen, Math.max(2, 0.18 * scale));
  }

  drawSelection({ pen, scale, pixel }, { robot, time }) {
    const run = this.run, goal = run.goal(robot, time), reach = Math.max(0.62 * scale, 7);
    pen.beginPath();
    pen.arc(...pixel(run.place(robot, time)), reach, 0, 2 * Math.PI);
    if (goal) {
      const [x, y] = pixel(run.centre(goal.cell));
      pen.rect(x - 0.85 * reach, y - 0.85 * reach, 1.7 * reach, 1.7 * reach);
    }
    highlight(pen, 3);
  }
}

// highlight strokes the current path in black on a white edge, which shows on any colour.
function highlight(pen, width) {
  pen.lineJoin = pen.lineCap = "round";
  for (const [strokeStyle, lineWidth] of [[data.theme.paper, width + 3], ["#000", width]]) {
    Object.assign(pen, { strokeStyle, lineWidth }).stroke();
  }
}
