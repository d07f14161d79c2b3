// The sheet on view. Only the cells in sight, and a margin round them, are drawn.

const [HEADER_HEIGHT, HEADER_WIDTH, DRAWN_MARGIN] = [22, 48, 300];
// Labels that have scrolled out of sight are repeated beside the rows' numbers, if there is room.
const [LABEL_WIDTH, LEAST_WIDTH_WITH_LABELS] = [280, 640];
const BORDERS = {
  hair: "1px solid #999",
  dotted: "1px dotted #222",
  dashed: "1px dashed #222",
  medium: "2px solid #222",
  thick: "3px solid #222",
  double: "3px double #222",
};

const grid = {
  sheet: null,
  geometry: null,
  showsHidden: false,
  chosen: null,
  operands: new Set(),
  drawnAt: null,

  open(sheet) {
    if (sheet === this.sheet) return;
    const { scrollLeft, scrollTop } = part("grid");
    if (this.sheet) this.sheet.scrolledTo = [scrollLeft, scrollTop];
    this.sheet = sheet;
    this.measure();
    part("grid").scrollTo(...(sheet.scrolledTo ?? [0, 0]));
  },

  measure() {
    const { rows, columns } = (this.geometry = new Geometry(this.sheet, this.showsHidden));
    const [width, height] = [columns.size(1, columns.count), rows.size(1, rows.count)];
    sized(part("canvas"), { width: width + HEADER_WIDTH, height: height + HEADER_HEIGHT });
  },

  /** Outline a cell and its operands, and bring it into sight. */
  choose(cell) {
    this.chosen = cell;
    this.operands = new Set(cell ? operandsOf(cell) : []);
    if (!cell) return;
    this.open(cell.sheet);
    if (this.geometry.isHidden(cell) && !this.showsHidden) {
      this.showsHidden = true;
      this.measure();
    }
  },

  /** A cell that is jumped to goes to the middle; one that is stepped to, only into sight. */
  scrollTo(cell, isStep) {
    const scroller = part("grid");
    const { left, top, width, height } = this.geometry.boxOf(cell);
    const [across, down] = [
      scroller.clientWidth - HEADER_WIDTH,
      scroller.clientHeight - HEADER_HEIGHT,
    ];
    if (top < scroller.scrollTop || top + height > scroller.scrollTop + down) {
      const nearest = top < scroller.scrollTop ? top : top + height - down;
      scroller.scrollTop = Math.min(top, isStep ? nearest : top - down * 0.6);
    }
    // As far left as will do, since the labels are there.
    const covered = this.repeatsLabels() ? LABEL_WIDTH : 0;
    if (left < scroller.scrollLeft + covered || left + width > scroller.scrollLeft + across)
      scroller.scrollLeft = left + Math.min(width, across / 2) + SPARE - across;
  },

  repeatsLabels() {
    const { scrollLeft, clientWidth } = part("grid");
    return scrollLeft > this.geometry.labelsStart + SPARE && clientWidth > LEAST_WIDTH_WITH_LABELS;
  },

  onScroll() {
    const { scrollLeft, scrollTop } = part("grid");
    const [left, top] = this.drawnAt ?? [Infinity, Infinity];
    part("canvas").classList.toggle("shows-labels", this.repeatsLabels());
    if (Math.max(Math.abs(scrollLeft - left), Math.abs(scrollTop - top)) > DRAWN_MARGIN / 2)
      this.draw();
  },

  draw() {
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = part("grid");
    const { geometry, sheet } = this;
    const [from, to] = [scrollLeft - DRAWN_MARGIN, scrollLeft + clientWidth + DRAWN_MARGIN];
    const rows = geometry.rows.between(
      scrollTop - DRAWN_MARGIN,
      scrollTop + clientHeight + DRAWN_MARGIN,
    );
    const columns = geometry.columns.between(from, to);
    const merges = sheet.merges.filter(
      ([, top, , bottom]) => top <= rows.at(-1) && bottom >= rows[0],
    );
    const isCovered = ({ row, column }) =>
      merges.some((each) => holds(each, row, column) && (each[1] !== row || each[2] !== column));
    const isInSight = (cell) => {
      const { left, width, height } = geometry.boxOf(cell);
      return width && height && left < to && (left + width > from || cell.kind === "text");
    };
    const firsts = merges.map(([, row, column]) => cellAt(sheet, row, column)).filter(Boolean);
    const filled = distinct([...firsts, ...rows.flatMap((row) => sheet.rows.get(row) ?? [])]);
    const blanks = rows.flatMap((row) => geometry.blanks.get(row) ?? []);
    const isDrawn = (cell) => isInSight(cell) && (!isCovered(cell) || cell === this.chosen);
    fill(
      part("cells"),
      rows.map((row) => sized(make("div.row-rule"), { top: geometry.rows.start(row + 1) - 1 })),
      columns.map((n) =>
        sized(make("div.column-rule"), { left: geometry.columns.start(n + 1) - 1 }),
      ),
      blanks.filter(isInSight).map((blank) => blankElement(blank, merges)),
      filled.filter(isDrawn).map((cell) => cellElement(cell, merges)),
    );
    fill(
      part("rows"),
      rows.map((row) => [header("row", row), repeatedLabel(row)]),
    );
    part("canvas").classList.toggle("shows-labels", this.repeatsLabels());
    fill(
      part("columns"),
      make("div.corner"),
      columns.map((column) => header("column", column)),
    );
    this.drawnAt = [scrollLeft, scrollTop];
  },
};

function sized(element, box) {
  for (const [name, pixels] of Object.entries(box)) element.style[name] = `${pixels}px`;
  return element;
}

function header(key, n) {
  const { geometry, chosen, sheet } = grid;
  const isRow = key === "row";
  const axis = isRow ? geometry.rows : geometry.columns;
  const hidden = isRow ? geometry.hiddenRows : geometry.hiddenColumns;
  const element = make("div.header", {}, isRow ? String(n) : columnName(n));
  const state = hidden.has(n)
    ? "revealed"
    : !grid.showsHidden && hidden.has(n - 1) && "after-hidden";
  if (state) element.classList.add(state);
  if (state)
    element.title = `${hidden.has(n) ? "Hidden" : `Follows a hidden ${key}`} in the workbook`;
  element.classList.toggle("present", chosen?.sheet === sheet && chosen[key] === n);
  const [start, size] = [axis.start(n), axis.size(n)];
  return sized(
    element,
    isRow ? { top: start, height: size } : { left: start + HEADER_WIDTH, width: size },
  );
}

function repeatedLabel(row) {
  const { rows, labelsStart, columns } = grid.geometry;
  const own = grid.sheet.rows.get(row) ?? [];
  const isHeading = (cell) => cell.text.length > 2 && columns.start(cell.column) <= labelsStart;
  const cell = rowLabelOf(own) ?? own.findLast(isHeading);
  const text = cell?.text.trim() ?? "";
  const element = make(
    cell?.style.bold ? "div.row-label.bold" : "div.row-label",
    { title: text },
    text,
  );
  return sized(element, { top: rows.start(row), height: rows.size(row), width: LABEL_WIDTH });
}

function painted(element, cell) {
  const { fill: color, borders } = cell.style;
  if (color) element.style.setProperty("--fill", `#${color}`);
  for (const [side, kind] of Object.entries(borders))
    element.style.setProperty(
      `--${side}`,
      Object.hasOwn(BORDERS, kind) ? BORDERS[kind] : "1px solid #222",
    );
  return sized(element, grid.geometry.boxOf(cell));
}

/** Within a merged cell, only the borders along its edges show. */
function blankElement(blank, merges) {
  const { row, column } = blank;
  const merge = merges.find((each) => holds(each, row, column));
  const element = painted(make("div.cell"), blank);
  if (!merge || (merge[1] === row && merge[2] === column)) return element;
  const [, top, left, bottom, right] = merge;
  const inner = {
    top: row > top,
    left: column > left,
    bottom: row < bottom,
    right: column < right,
  };
  for (const side in inner) if (inner[side]) element.style.removeProperty(`--${side}`);
  element.style.removeProperty("--fill");
  return element;
}

function cellElement(cell, merges) {
  const { style } = cell;
  const shown = onSheet(cell);
  const isText = cell.kind === "text";
  const [, top, left, bottom, right] = grid.geometry.extentOf(cell);
  const isMerged = top !== bottom || left !== right;
  const box = grid.geometry.boxOf(cell);
  const natural = isText ? "left" : cell.kind === "number" && !isError(cell) ? "right" : "center";
  const align = /^(left|right|center)/.exec(style.align)?.[0] ?? natural;
  const fits = isText || neededWidth(cell) <= box.width;
  const pieces = isText ? [shown.text] : fits ? shown.text.split(GAP) : ["####"];
  const content = make(
    `span.content.${align}`,
    {},
    pieces.map((piece) => make("span", {}, piece)),
  );
  const classes = {
    ...Object.fromEntries(["bold", "italic", "underline"].map((name) => [name, style[name]])),
    wrap: isText && style.wrap,
    merged: isMerged,
    typed: cell.editable && cell.readers.length + cell.watchers.length > 0,
    flagged: findingsByCell.has(cell),
    chosen: cell === grid.chosen,
    operand: grid.operands.has(cell),
  };
  const names = [
    "a.cell",
    ...statesOf(cell),
    ...Object.keys(classes).filter((name) => classes[name]),
  ];
  const attributes = { href: linkTo(cell), "data-cell": cell.id, tabindex: -1, draggable: false };
  const element = make(names.join("."), attributes, content);
  if (markOf(cell)) content.lastChild.dataset.mark = markOf(cell);
  if (markOf(cell) || cell.held) element.title = remarksOn(cell).join(" ");
  // White words on no fill are there to be read too.
  const color = style.color === (style.fill || "FFFFFF") ? "999999" : style.color;
  if (shown.color || color) element.style.setProperty("--color", shown.color ?? `#${color}`);
  content.style.setProperty("--indent", `${style.indent * INDENT_WIDTH}px`);
  if (isText && !style.wrap && !isMerged) spill(content, cell, align, merges);
  return painted(element, cell);
}

/** Let a text run on over the empty cells beside it, as far as it needs. */
function spill(content, cell, align, merges) {
  const { columns } = grid.geometry;
  const across = merges.filter(([, top, , bottom]) => top <= cell.row && cell.row <= bottom);
  const taken = [
    ...cell.sheet.rows.get(cell.row).map((each) => each.column),
    ...across.flatMap(([, , left, , right]) => [left, right]),
  ];
  const previous = Math.max(0, ...taken.filter((n) => n < cell.column));
  const next = Math.min(columns.count + 1, ...taken.filter((n) => n > cell.column));
  const wanted = widthOf(cell.text, cell.style) + cell.style.indent * INDENT_WIDTH + CELL_PADDING;
  const lack = Math.max(0, wanted + (markOf(cell) ? MARK_WIDTH : 0) - columns.size(cell.column));
  const share = { left: 0, center: 0.5, right: 1 }[align];
  const leftward = Math.min(lack * share, columns.size(previous + 1, cell.column - 1));
  const rightward = Math.min(
    lack - (align === "right" ? lack : leftward),
    columns.size(cell.column + 1, next - 1),
  );
  sized(content, { left: -leftward, right: -rightward });
}
