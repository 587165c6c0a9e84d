// surface sizes a canvas to its element and returns a cleared context in CSS pixels.
function surface(canvas) {
  const width = canvas.clientWidth, height = canvas.clientHeight;
  const deviceWidth = Math.round(width * devicePixelRatio), deviceHeight = Math.round(height * devicePixelRatio);
  if (canvas.width !== deviceWidth || canvas.height !== deviceHeight) {
    canvas.width = deviceWidth;
    canvas.height = deviceHeight;
  }
  const pen = canvas.getContext("2d");
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);
  return { pen, width, height };
}

// newPicture returns a canvas that is not part of the page.
function newPicture(width, height) {
  const picture = document.createElement("canvas");
  picture.width = width;
  picture.height = height;
  return picture;
}

// stroke draws the current path.
function stroke(pen, color, width) {
  pen.strokeStyle = color;
  pen.lineWidth = width;
  pen.stroke();
}

// highlight strokes the current path in black on a white edge, which shows on any colour.
function highlight(pen, width) {
  pen.lineJoin = "round";
  pen.lineCap = "round";
  stroke(pen, data.theme.paper, width + 3);
  stroke(pen, "#000", width);
}

// opaque turns "#rrggbb" into the number 0xrrggbbff.
const opaque = color => parseInt(color.slice(1) + "ff", 16);

// heatRamp returns the colours of a heat map, from cold to hot.
const heatRamp = heat => heat === "load" ? data.theme.load : data.theme.heat;

// isLight judges "#rrggbb" by its green, which decides most of its lightness.
const isLight = color => parseInt(color.slice(3, 5), 16) > 160;
