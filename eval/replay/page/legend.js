// drawLegend explains the colours of the robots and of the floor.
function drawLegend(element, runs, { color, heat, lanes }, hottest) {
  element.replaceChildren(robotLegend(runs, color), floorLegend(runs, heat, hottest));
  if (runs.some(run => run.stuckSpans.length > 0)) {
    element.append(legendGroup("", [swatch(data.theme.stuck), words("under a stuck robot")]));
  }
  if (lanes) element.append(legendGroup("▸ Lane", [words("the way back costs more (zoom in if no arrows show)")]));
}

function robotLegend(runs, color) {
  const theme = data.theme;
  switch (color) {
    case "priority": {
      const ordered = runs.some(run => run.plans.some(plan => plan.order));
      if (!ordered) return legendGroup("Priority", [words("this solver records no order")]);
      const scale = theme.priority.map(fill => swatch(fill, "disc")).reverse();
      return legendGroup("Priority", [words("low"), ...scale, words("high")]);
    }
    case "stall":
      return legendGroup("Stall", theme.stall.flatMap(level => [swatch(level.color, "disc"), words(level.label)]));
    case "failure":
      return legendGroup("", [
        swatch(theme.failed, "diamond"), words("found no path"),
        swatch(theme.quiet, "disc"), words("other robots"),
      ]);
    default:
      return legendGroup("", [swatch(theme.robot, "disc"), words("robot")]);
  }
}

function floorLegend(runs, heat, hottest) {
  if (heat === "off") {
    const onSomeMap = letter => runs.some(run => run.map.some(row => row.includes(letter)));
    const roles = Object.keys(data.theme.floor).filter(onSomeMap).map(letter => data.theme.floor[letter]);
    return legendGroup("Floor", roles.flatMap(role => [swatch(role.color), words(role.label)]));
  }
  const titles = {
    traffic: "Moves into a cell",
    congestion: "Steps stalled on a cell",
    load: "Robots expected through a cell in a step",
  };
  const scale = heatRamp(heat).map(fill => swatch(fill));
  return legendGroup(titles[heat], [words("0"), ...scale, words(hottest)]);
}

function legendGroup(title, parts) {
  const group = document.createElement("span");
  group.append(words(title, "b"), ...parts);
  return group;
}

function words(text, tag = "span") {
  const element = document.createElement(tag);
  element.textContent = text;
  return element;
}

// swatch returns a sample of a colour: a square, a "disc" or a "diamond".
function swatch(color, shape = "") {
  const element = document.createElement("i");
  element.className = shape;
  element.style.background = color;
  return element;
}
