// Run answers questions about one trace. Times count from the first step shown.
class Run {
  constructor({ name, map, exits, starts, moves, tasks, plans, done }) {
    Object.assign(this, { name, map, exits, tasks, done, plans: plans ?? [] });
    this.rows = map.length;
    this.cols = map[0].length;
    this.robots = starts.length;
    this.steps = done.length - 1;
    this.cells = new Int32Array(this.robots * (this.steps + 1)); // all robots at time 0, then at time 1, ...
    this.stalls = new Uint8Array(this.cells.length); // steps stood still with a goal elsewhere, up to 255
    this.heat = { congestion: new Uint32Array(this.rows * this.cols), traffic: new Uint32Array(this.rows * this.cols) };
    starts.forEach((start, robot) => this.walk(robot, start, moves[robot]));
  }

  walk(robot, cell, moves) {
    const offsets = { U: -this.cols, R: 1, D: this.cols, L: -1, ".": 0 };
    const tasks = this.tasks[robot];
    this.cells[robot] = cell;
    for (let time = 1, next = 0, stall = 0; time <= this.steps; time++) {
      const offset = offsets[moves[time - 1]];
      cell += offset;
      let finishes = false;
      for (; next < tasks.length && tasks[next][2] <= time; next++) finishes = true;
      const waits = !offset && !finishes && next < tasks.length && tasks[next][1] < time && tasks[next][0] !== cell;
      stall = waits ? Math.min(stall + 1, 255) : 0;
      if (waits) this.heat.congestion[cell]++;
      if (offset) this.heat.traffic[cell]++;
      this.cells[time * this.robots + robot] = cell;
      this.stalls[time * this.robots + robot] = stall;
    }
  }

  clamp(time) { return Math.min(Math.floor(time), this.steps); }
  cell(robot, time) { return this.cells[this.clamp(time) * this.robots + robot]; }
  stall(robot, time) { return this.stalls[this.clamp(time) * this.robots + robot]; }
  centre(cell) { return [cell % this.cols + 0.5, Math.floor(cell / this.cols) + 0.5]; }

  // place returns the x and y of a robot's centre, between two cells if time has a fraction.
  place(robot, time) {
    const [x, y] = this.centre(this.cell(robot, time)), [toX, toY] = this.centre(this.cell(robot, time + 1));
    return [x + (toX - x) * (time % 1), y + (toY - y) * (time % 1)];
  }

  // goal returns the task that a robot works on, or null.
  goal(robot, time) {
    const now = this.clamp(time), task = this.tasks[robot].find(([, , finished]) => finished > now);
    return task && task[1] <= now ? { cell: task[0], finished: task[2] } : null;
  }

  // plan returns each robot's rank (-1 for none) and whether it failed, in the plan in force at a time.
  plan(time) {
    const now = this.clamp(time), source = this.plans.findLast(plan => plan.time <= now);
    if (!this.cached || this.cached.source !== source) {
      const order = source?.order ?? [], ranks = new Int32Array(this.robots).fill(-1);
      order.forEach((robot, rank) => { ranks[robot] = rank; });
      this.cached = { source, ranks, ranked: order.length, failed: new Set(source?.failed) };
    }
    return this.cached;
  }

  fill(robot, time, by, plan) {
    const theme = data.theme;
    switch (by) {
      case "priority": return theme.priority[Math.floor(plan.ranks[robot] * theme.priority.length / plan.ranked)] ?? theme.quiet;
      case "stall": return theme.stall.findLast(level => this.stall(robot, time) >= level.least).color;
      case "failure": return plan.failed.has(robot) ? theme.failed : theme.quiet;
      default: return theme.robot;
    }
  }

  describe(robot, time) {
    const where = cell => `x ${cell % this.cols}, y ${Math.floor(cell / this.cols)}`;
    const goal = this.goal(robot, time), plan = this.plan(time), stall = this.stall(robot, time);
    const done = goal?.finished <= this.steps ? `, reached at step ${data.first + goal.finished}` : ", not reached by the end";
    return [
      `Robot ${robot} at ${where(this.cell(robot, time))}`,
      goal ? `goal ${where(goal.cell)}${done}` : "no goal",
      plan.ranks[robot] >= 0 && `priority ${plan.ranks[robot] + 1} of ${plan.ranked}`,
      stall > 0 && `stalled for ${stall}${stall === 255 ? "+" : ""} ${stall === 1 ? "step" : "steps"}`,
      plan.failed.has(robot) && "found no path",
    ].filter(Boolean).join(" · ");
  }
}
