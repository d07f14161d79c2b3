// The search box and its list of results. Each kind of page has its own `showResults`.

const searchable = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

function listResults(found, link, ifNone) {
  const count = found.length ? counted(found.length, "result") : ifNone;
  fill(part("results"), make("p.note", {}, count), longList(found, link));
  part("status").textContent = count;
}

function focusSearchOnSlash(event) {
  if (event.key !== "/" || event.target.closest("input, select")) return;
  event.preventDefault();
  part("search").focus();
  part("search").select();
}

function onSearchKey(event) {
  const focusable = [part("search"), ...part("results").querySelectorAll("a")];
  const at = focusable.indexOf(event.target);
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (part("results").hidden) {
    if (step || event.key === "Enter") showResults();
    return;
  }
  if (step) focusable[at + step]?.focus();
  else if (event.key === "Enter" && at === 0) focusable[1]?.click();
  else if (event.key === "Escape") {
    part("search").focus();
    part("results").hidden = true;
  } else return;
  event.preventDefault();
}

function startSearch() {
  const box = part("search").parentElement;
  part("search").addEventListener("input", showResults);
  part("search").addEventListener("click", showResults);
  box.addEventListener("keydown", onSearchKey);
  for (const type of ["click", "focusin"]) {
    document.addEventListener(type, ({ target }) => {
      const isChosen = type === "click" && target.closest("a");
      if (isChosen || !box.contains(target)) part("results").hidden = true;
    });
  }
}
