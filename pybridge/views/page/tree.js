// Drawing the trees that a parser has built so far. Text only ever goes in through textContent.

function element(tag, className, text) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  if (text !== undefined) made.textContent = text;
  return made;
}

function shape(tag, attributes, text) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  if (text !== undefined) made.textContent = text;
  return made;
}

const ROW = 46;
const ruler = document.createElement("canvas").getContext("2d");
ruler.font = "17px system-ui, sans-serif";

// The built nodes get their rank in the order in which the parser announced their rules.
function unfold(trace, step) {
  let built = 0;
  function visit(number) {
    const [label, kind, ...below] = trace.nodes[number];
    const node = { label, kind, daughters: [] };
    const announceAfter = { "top-down": 0, "left-corner": Math.min(1, below.length), "bottom-up": below.length };
    for (let place = 0; place <= below.length; place++) {
      if (kind === "built" && place === announceAfter[trace.order]) node.rank = built++;
      if (place < below.length) node.daughters.push(visit(below[place]));
    }
    return node;
  }
  return { roots: step.trees.map(visit), built };
}

function measure(node) {
  node.own = ruler.measureText(node.label).width + 18;
  node.below = node.daughters.reduce((sum, daughter) => sum + measure(daughter), 0);
  return (node.width = Math.max(node.own, node.below));
}

function place(node, left, depth) {
  let next = left + (node.width - node.below) / 2;
  let deepest = depth;
  for (const daughter of node.daughters) {
    deepest = Math.max(deepest, place(daughter, next, depth + 1));
    next += daughter.width;
  }
  const middle = node.daughters.length ? (node.daughters[0].x + node.daughters.at(-1).x) / 2 : left + node.width / 2;
  node.x = Math.min(Math.max(middle, left + node.own / 2), left + node.width - node.own / 2);
  node.y = 22 + depth * ROW;
  return deepest;
}

// If `kept` is given, the rules from that rank on are a dead end, and are drawn as being undone.
function drawTrees(trace, step, kept = Infinity) {
  const { roots, built } = unfold(trace, step);
  let width = 0;
  let deepest = 0;
  for (const root of roots) {
    measure(root);
    deepest = Math.max(deepest, place(root, width, 0));
    width += root.width + 12;
  }
  const [boxWidth, boxHeight] = [Math.max(width, 300), Math.max((deepest + 1) * ROW - 10, 5 * ROW)];
  const picture = shape("svg", { viewBox: `${(width - boxWidth) / 2} 0 ${boxWidth} ${boxHeight}`, role: "img" });
  picture.setAttribute("preserveAspectRatio", "xMidYMin meet");

  function draw(node, mother) {
    const underUndone = mother?.rank >= kept;
    const wasPredicted = trace.order === "top-down" && !underUndone;
    const isUndone = node.rank >= kept ? !wasPredicted : underUndone && node.kind !== "built";
    if (mother) {
      const ends = { x1: mother.x, y1: mother.y + 6, x2: node.x, y2: node.y - 17 };
      picture.append(shape("line", { ...ends, class: underUndone ? "undone" : node.kind }));
    }
    if (node.rank === built - 1 && kept === Infinity && trace.kind === "search") {
      picture.append(shape("rect", { x: node.x - node.own / 2 + 3, y: node.y - 17, width: node.own - 6, height: 23, rx: 5 }));
    }
    picture.append(shape("text", { x: node.x, y: node.y, class: isUndone ? "undone" : node.kind }, node.label));
    node.daughters.forEach((daughter) => draw(daughter, node));
  }
  roots.forEach((root) => draw(root));
  return picture;
}
