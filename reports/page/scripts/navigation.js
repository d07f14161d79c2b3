// The address says what is open: #id for a line, #/KEY for a statement, #?what-if for the what-if.

// The figure or control that opened the panel, which gets the focus back.
let opener = null;

function followAddress() {
  const wanted = address();
  const line = linesById.get(wanted)?.original;
  const section = wanted.startsWith("/") && document.getElementById(wanted);
  const clicked = opener?.matches(".figure:focus") && opener.hash === location.hash ? opener : null;
  const visited = history.state?.position;
  const position = visited ?? positionOf(clicked);
  root.classList.remove("has-menu");
  part("menu").setAttribute("aria-expanded", false);
  if (line) openPanel(lineView(line));
  else if (wanted === WHAT_IF) openPanel(changesView());
  else openPanel(wanted && !section ? unknownView(wanted) : null);
  if (section && !visited) section.scrollIntoView();
  else returnTo(position);
  const shown = outline(line);
  if (clicked) clicked.scrollIntoView({ block: "nearest", inline: "nearest" });
  else if (line?.statement.printed && !visited && !shown.some(isInView)) reveal(line);
}

/** Back then returns to this row, even if the panel has changed the layout since. */
function rememberPosition() {
  history.replaceState({ position: positionOf(null) }, "");
}

function unknownView(id) {
  const content = make(
    "p",
    {},
    "No line on this page has the id ",
    make("code", {}, id),
    ". Try the search.",
  );
  return { title: "No such line", content, fields: [], refresh() {} };
}

function closePanel() {
  rememberPosition();
  history.pushState(null, "", "#");
  followAddress();
  opener?.focus({ preventScroll: true });
}

/** Outline a line wherever it is shown, and return those figures. */
function outline(line) {
  for (const element of document.querySelectorAll(".chosen")) element.classList.remove("chosen");
  const shown = lines.filter((each) => each.original === line).map((each) => figures.get(each));
  for (const element of shown) element.classList.add("chosen");
  return shown;
}

function onClick(event) {
  const { target } = event;
  const link = target.closest("a[href^='#']");
  const shape = target.closest("svg [data-line]");
  if (link && !link.closest("#page-panel"))
    opener = link.closest("#page-results") ? part("search") : link;
  // A link to the present address fires no event of its own.
  if (link?.hash === location.hash) {
    history.replaceState(null, "");
    followAddress();
  } else if (link || shape) rememberPosition();
  if (shape) location.hash = encoded(shape.dataset.line);
  if (target.closest(".unfold")) target.closest(".table").classList.add("unfolded");
}

function onKey(event) {
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === "Escape" && root.classList.contains("has-menu")) toggleMenu();
  else if (event.key === "Escape" && view) closePanel();
  else focusSearchOnSlash(event);
}

function toggleMenu() {
  const isOpen = root.classList.toggle("has-menu");
  part("menu").setAttribute("aria-expanded", isOpen);
  (isOpen ? part("contents").querySelector("a") : part("menu")).focus();
}
