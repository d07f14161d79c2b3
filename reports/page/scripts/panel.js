// The side panel, which shows what the address names.

// A view has a title, its content, its fields, and `refresh`, which follows the what-if.
let view = null;

function address() {
  try {
    return decodeURIComponent(location.hash.slice(1));
  } catch {
    return location.hash.slice(1);
  }
}

function openPanel(next) {
  const panel = part("panel");
  view = next;
  panel.hidden = !view;
  root.classList.toggle("has-panel", Boolean(view));
  if (!view) return fill(panel);
  const title = make("h2", { id: "page-panel-title", tabindex: -1 }, view.title);
  const back = button("button", "← Back", () => history.back());
  fill(
    panel,
    make("div.panel-tools", {}, back, button("button", "Close", closePanel)),
    title,
    view.content,
  );
  view.refresh();
  panel.scrollTop = 0;
  title.focus({ preventScroll: true });
}

function resetWhatIf() {
  whatIf.reset();
  view?.fields.forEach((field) => field.restore());
  part("what-if").focus();
}

function measureBar() {
  root.style.setProperty("--bar", `${part("bar").offsetHeight}px`);
}
