// The steps in x and y of the four directions, in the order of the bits of a cell's exits.
const directions = [[0, -1], [1, 0], [0, 1], [-1, 0]];
const opposite = direction => (direction + 2) % 4;
const hasExit = (exits, direction) => (exits & (1 << direction)) !== 0;

// Panel draws one run. All panels share a view: a zoom, and the point at their
// centre as shares of the map's width and height.
class Panel {
  constructor(run, element) {
    this.run = run;
    this.element = element;
    this.canvas = element.querySelector("canvas");
    // Pictures that are kept between frames.
    this.floors = {}; // by kind of heat
    this.still = { key: null, picture: newPicture(0, 0) };
    this.sprites = { radius: null }; // and a picture for each colour
    const heading = element.querySelector("h2");
    heading.textContent = run.name;
    heading.title = run.name;
  }

  // frame returns the pixels along a cell, and the pixel of the map's top left corner.
  frame(view) {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    const { rows, cols } = this.run;
    const scale = view.zoom * Math.max(0.01, Math.min((width - 12) / cols, (height - 12) / rows));
    return { scale, left: width / 2 - view.x * cols * scale, top: height / 2 - view.y * rows * scale };
  }

  // robotAt returns the robot nearest to a pixel, if one is close enough, or -1.
  robotAt(state, pixelX, pixelY) {
    const { scale, left, top } = this.frame(state.view);
    let nearest = -1;
    let least = Math.max(0.6 * scale, 8);
    for (let robot = 0; robot < this.run.robots; robot++) {
      const [x, y] = this.run.place(robot, state.time);
      const distance = Math.hypot(left + x * scale - pixelX, top + y * scale - pixelY);
      if (distance < least) {
        nearest = robot;
        least = distance;
      }
    }
    return nearest;
  }

  // floor returns a picture of the map with a pixel for each cell, coloured by role or by heat.
  floor(heat, hottest) {
    if (this.floors[heat]) return this.floors[heat];
    const { rows, cols, map } = this.run;
    const counts = this.run.heat[heat]; // undefined if the heat map is off, or the run lacks it
    const ramp = heatRamp(heat);
    const heatColor = count => ramp[Math.ceil(Math.sqrt(count / hottest) * (ramp.length - 1))];
    const image = new ImageData(cols, rows);
    const pixels = new DataView(image.data.buffer);
    for (let cell = 0; cell < rows * cols; cell++) {
      const role = map[Math.floor(cell / cols)][cell % cols];
      const color = counts && role !== "@" ? heatColor(counts[cell]) : data.theme.floor[role].color;
      pixels.setUint32(4 * cell, opaque(color));
    }
    const picture = newPicture(cols, rows);
    picture.getContext("2d").putImageData(image, 0, 0);
    this.floors[heat] = picture;
    return picture;
  }

  draw(state, hottest) {
    const run = this.run;
    const { pen, width, height } = surface(this.canvas);
    if (!width || !height) return;
    const { scale, left, top } = this.frame(state.view);
    const paint = {
      pen, scale,
      pixel: ([x, y]) => [left + x * scale, top + y * scale],
      // The cells in sight.
      fromX: Math.max(0, Math.floor(-left / scale)), toX: Math.min(run.cols, Math.ceil((width - left) / scale)),
      fromY: Math.max(0, Math.floor(-top / scale)), toY: Math.min(run.rows, Math.ceil((height - top) / scale)),
    };
    pen.imageSmoothingEnabled = false;
    pen.drawImage(this.backdrop(paint, state, hottest), 0, 0, width, height);
    const selected = state.robot >= 0 && state.robot < run.robots;
    if (selected) this.drawRoute(paint, state);
    const stuck = run.stuck(state.time);
    this.drawStuck(paint, stuck, state.time);
    this.drawRobots(paint, state);
    if (selected) this.drawSelection(paint, state);

    const now = run.clamp(state.time);
    const ended = state.time > run.steps ? " (ended)" : "";
    const about = selected ? run.describe(state.robot, now) : "Click a robot for its goal and path.";
    const alarm = stuck.length > 0 ? `, ${counted(stuck.length, "robot")} stuck` : "";
    this.element.querySelector(".count").textContent = counted(run.done[now], "task") + alarm + ended;
    this.element.querySelector(".about").textContent = about;
  }

  // backdrop returns a picture of all that stands still. It is drawn again only when the view changes.
  backdrop(paint, { heat, lanes }, hottest) {
    const { scale, pixel, fromX, toX, fromY, toY } = paint;
    const { width, height } = this.canvas;
    const key = [scale, pixel([0, 0]), width, height, heat, lanes].join();
    if (this.still.key === key) return this.still.picture;
    const picture = this.still.picture;
    picture.width = width;
    picture.height = height;
    const pen = picture.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.imageSmoothingEnabled = scale * devicePixelRatio < 2;
    const cols = toX - fromX, rows = toY - fromY;
    const source = [fromX, fromY, cols, rows];
    const target = [...pixel([fromX, fromY]), cols * scale, rows * scale];
    pen.drawImage(this.floor(heat, hottest), ...source, ...target);
    if (scale >= 10) {
      this.drawBorders({ ...paint, pen });
      if (this.run.exits) this.drawArrows({ ...paint, pen }, this.run.exits, "#1c243066", 0.13);
    }
    if (scale >= 6 && lanes && this.run.lanes) this.drawArrows({ ...paint, pen }, this.run.lanes, data.theme.ink, 0.15);
    this.still.key = key;
    return picture;
  }

  drawBorders({ pen, scale, pixel, fromX, toX, fromY, toY }) {
    pen.fillStyle = "#0000000f";
    for (let x = fromX; x <= toX; x++) pen.fillRect(...pixel([x, fromY]).map(Math.round), 1, (toY - fromY) * scale);
    for (let y = fromY; y <= toY; y++) pen.fillRect(...pixel([fromX, y]).map(Math.round), (toX - fromX) * scale, 1);
  }

  // drawArrows draws an arrow across each edge that some exits hold in one direction only. It reaches a share of a cell.
  drawArrows({ pen, scale, pixel, fromX, toX, fromY, toY }, exits, color, reach) {
    const exitsAt = (x, y) => exits[y * this.run.cols + x];
    const size = reach * scale;
    pen.fillStyle = color;
    for (let y = fromY; y < toY; y++) {
      pen.beginPath();
      for (let x = fromX; x < toX; x++) {
        directions.forEach(([dx, dy], direction) => {
          const oneWay = hasExit(exitsAt(x, y), direction) && !hasExit(exitsAt(x + dx, y + dy), opposite(direction));
          if (!oneWay) return;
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
    if (this.sprites.radius !== radius) this.sprites = { radius };
    if (this.sprites[fill]) return this.sprites[fill];
    const size = 2 * Math.ceil((1.3 * radius + 2) * devicePixelRatio);
    const picture = newPicture(size, size);
    const pen = picture.getContext("2d");
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, size / 2, size / 2);
    if (fill === data.theme.failed) {
      pen.rotate(Math.PI / 4);
      pen.rect(-0.9 * radius, -0.9 * radius, 1.8 * radius, 1.8 * radius);
    } else {
      pen.arc(0, 0, radius, 0, 2 * Math.PI);
    }
    if (radius > 4) stroke(pen, data.theme.paper, 3); // lifts it off a dark heat map
    pen.fillStyle = fill;
    pen.fill();
    stroke(pen, data.theme.ink, Math.min(1, radius / 3));
    this.sprites[fill] = picture;
    return picture;
  }

  drawRobots({ pen, scale, pixel, fromX, toX, fromY, toY }, { time, color }) {
    const run = this.run;
    const plan = run.plan(time);
    // Any wider, and a robot that follows another round a corner would seem to hit it.
    const radius = Math.max(0.35 * scale, 1.8);
    const snap = at => Math.round(at * devicePixelRatio) / devicePixelRatio; // to a whole pixel of the device
    pen.font = `${Math.min(0.31 * scale, 18)}px system-ui, sans-serif`;
    pen.textAlign = "center";
    pen.textBaseline = "middle";
    for (let robot = 0; robot < run.robots; robot++) {
      const [x, y] = run.place(robot, time);
      if (x < fromX - 1 || x > toX + 1 || y < fromY - 1 || y > toY + 1) continue;
      const [atX, atY] = pixel([x, y]);
      const fill = run.fill(robot, time, color, plan);
      const sprite = this.sprite(fill, radius);
      const size = sprite.width / devicePixelRatio;
      pen.drawImage(sprite, snap(atX - size / 2), snap(atY - size / 2), size, size);
      if (scale < 8) continue; // there is no room for a mark
      pen.fillStyle = isLight(fill) ? data.theme.ink : data.theme.paper;
      const numbered = scale >= 30;
      if (numbered) pen.fillText(robot, atX, atY + 1);
      if (run.facings) this.drawNose(pen, atX, atY, run.angle(robot, time), radius, numbered ? 0.6 : 0);
    }
  }

  // drawNose draws a wedge that points the way a robot faces, from a share of its radius to its rim.
  drawNose(pen, x, y, angle, radius, share) {
    const aheadX = Math.sin(angle) * radius, aheadY = -Math.cos(angle) * radius;
    const width = 0.3 + 0.3 * (1 - share);
    pen.beginPath();
    pen.moveTo(x + aheadX, y + aheadY);
    pen.lineTo(x + share * aheadX + width * aheadY, y + share * aheadY - width * aheadX);
    pen.lineTo(x + share * aheadX - width * aheadY, y + share * aheadY + width * aheadX);
    pen.fill();
  }

  // drawStuck puts a square under each stuck robot, which shows in every colouring.
  drawStuck({ pen, scale, pixel }, spans, time) {
    const reach = Math.max(0.5 * scale, 4);
    pen.fillStyle = data.theme.stuck;
    for (const { robot } of spans) {
      const [x, y] = pixel(this.run.place(robot, time));
      pen.fillRect(x - reach, y - reach, 2 * reach, 2 * reach);
    }
  }

  // drawRoute draws the way that the selected robot goes on to take to its goal.
  drawRoute({ pen, scale, pixel }, { robot, time }) {
    const run = this.run;
    const goal = run.goal(robot, time);
    if (!goal) return;
    pen.beginPath();
    pen.moveTo(...pixel(run.place(robot, time)));
    const arrival = Math.min(goal.finished, run.steps);
    for (let t = Math.floor(time) + 1; t <= arrival; t++) pen.lineTo(...pixel(run.centre(run.cell(robot, t))));
    highlight(pen, Math.max(2, 0.18 * scale));
  }

  // drawSelection rings the selected robot, and frames its goal.
  drawSelection({ pen, scale, pixel }, { robot, time }) {
    const run = this.run;
    const goal = run.goal(robot, time);
    const reach = Math.max(0.62 * scale, 7);
    pen.beginPath();
    pen.arc(...pixel(run.place(robot, time)), reach, 0, 2 * Math.PI);
    if (goal) {
      const [x, y] = pixel(run.centre(goal.cell));
      pen.rect(x - 0.85 * reach, y - 0.85 * reach, 1.7 * reach, 1.7 * reach);
    }
    highlight(pen, 3);
  }
}
