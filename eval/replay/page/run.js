const longestStall = 255; // the most that a byte of Run.stalls holds

// Run answers questions about one trace. Times count from the first step shown.
class Run {
  constructor({ name, map, exits, starts, moves, facings, tasks, plans, done, guide, stuck }) {
    Object.assign(this, { name, map, exits, facings, done });
    this.lanes = guide?.lanes; // like exits; undefined without a guide
    this.plans = plans ?? [];
    this.stuckSpans = stuck ?? [];
    this.tasks = tasks.map(list => list.map(([cell, assigned, finished]) => ({ cell, assigned, finished })));
    this.rows = map.length;
    this.cols = map[0].length;
    this.robots = starts.length;
    this.steps = done.length - 1;
    this.cells = new Int32Array(this.robots * (this.steps + 1)); // all robots at time 0, then at time 1, ...
    this.stalls = new Uint8Array(this.cells.length); // steps stood still with a goal elsewhere
    const size = this.rows * this.cols;
    this.heat = { congestion: new Uint32Array(size), traffic: new Uint32Array(size) };
    if (guide) this.heat.load = guide.load;
    starts.forEach((start, robot) => this.walk(robot, start, moves[robot]));
  }

  // walk follows the moves of a robot, and fills in its cells, its stalls and its share of the heat.
  walk(robot, cell, moves) {
    const offsets = { U: -this.cols, R: 1, D: this.cols, L: -1, ".": 0 };
    const tasks = this.tasks[robot];
    this.cells[robot] = cell;
    let current = 0; // the first task that is not finished
    let stall = 0;
    for (let time = 1; time <= this.steps; time++) {
      const offset = offsets[moves[time - 1]];
      cell += offset;
      const before = current;
      while (current < tasks.length && tasks[current].finished <= time) current++;
      const task = tasks[current];
      const hasGoalElsewhere = task !== undefined && task.assigned < time && task.cell !== cell;
      const turns = this.facing(robot, time) !== this.facing(robot, time - 1);
      const waits = offset === 0 && !turns && current === before && hasGoalElsewhere;
      stall = waits ? Math.min(stall + 1, longestStall) : 0;
      if (waits) this.heat.congestion[cell]++;
      if (offset !== 0) this.heat.traffic[cell]++;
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
    const [x, y] = this.centre(this.cell(robot, time));
    const [toX, toY] = this.centre(this.cell(robot, time + 1));
    return [x + (toX - x) * (time % 1), y + (toY - y) * (time % 1)];
  }

  // facing returns the way that a robot faces, from 0 for up to 3 for left, or undefined if robots do not turn.
  facing(robot, time) { return this.facings ? "URDL".indexOf(this.facings[robot][this.clamp(time)]) : undefined; }

  // angle returns a robot's facing in radians, clockwise from up, and part of the way round if time has a fraction.
  angle(robot, time) {
    const facing = this.facing(robot, time);
    const turn = (this.facing(robot, time + 1) - facing + 5) % 4 - 1; // -1, 0 or 1
    return (facing + turn * (time % 1)) * Math.PI / 2;
  }

  // stuck returns the spans of the robots that are stuck at a time.
  stuck(time) {
    const now = this.clamp(time);
    return this.stuckSpans.filter(span => span.from <= now && now <= span.to);
  }

  // goal returns the task that a robot works on, or null.
  goal(robot, time) {
    const now = this.clamp(time);
    const task = this.tasks[robot].find(task => task.finished > now);
    return task && task.assigned <= now ? task : null;
  }

  // plan returns each robot's rank (-1 for none) and whether it failed, in the plan in force at a time.
  plan(time) {
    const now = this.clamp(time);
    const source = this.plans.findLast(plan => plan.time <= now);
    if (!this.cached || this.cached.source !== source) {
      const order = source?.order ?? [];
      const ranks = new Int32Array(this.robots).fill(-1);
      order.forEach((robot, rank) => { ranks[robot] = rank; });
      this.cached = { source, ranks, ranked: order.length, failed: new Set(source?.failed) };
    }
    return this.cached;
  }

  // fill returns the colour of a robot. The plan is the one in force at that time.
  fill(robot, time, by, plan) {
    const theme = data.theme;
    switch (by) {
      case "priority": {
        const rank = plan.ranks[robot];
        return rank < 0 ? theme.quiet : theme.priority[Math.floor(rank * theme.priority.length / plan.ranked)];
      }
      case "stall":
        return theme.stall.findLast(level => this.stall(robot, time) >= level.least).color;
      case "failure":
        return plan.failed.has(robot) ? theme.failed : theme.quiet;
      default:
        return theme.robot;
    }
  }

  describe(robot, time) {
    const where = cell => `x ${cell % this.cols}, y ${Math.floor(cell / this.cols)}`;
    const goal = this.goal(robot, time);
    const plan = this.plan(time);
    const stall = this.stall(robot, time);
    const facts = [`Robot ${robot} at ${where(this.cell(robot, time))}`];
    if (this.facings) facts.push(`facing ${["up", "right", "down", "left"][this.facing(robot, time)]}`);
    if (!goal) facts.push("no goal");
    else if (goal.finished > this.steps) facts.push(`goal ${where(goal.cell)}, not reached by the end`);
    else facts.push(`goal ${where(goal.cell)}, reached at step ${data.first + goal.finished}`);
    if (plan.ranks[robot] >= 0) facts.push(`priority ${plan.ranks[robot] + 1} of ${plan.ranked}`);
    if (stall === longestStall) facts.push(`stalled for ${stall}+ steps`);
    else if (stall > 0) facts.push(`stalled for ${counted(stall, "step")}`);
    const stuck = this.stuck(time).find(span => span.robot === robot);
    if (stuck) facts.push(`stuck: no nearer to its goal for ${this.clamp(time) - stuck.since} steps`);
    if (plan.failed.has(robot)) facts.push("found no path");
    return facts.join(" · ");
  }
}

const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
