// Starting the page: its listeners, and the view that its address names.

whatIf.listeners.push(updateBar, countOnTabs, redraw, () => view?.refresh());
part("reset").addEventListener("click", resetWhatIf);
part("reveal").addEventListener("click", toggleHidden);
part("grid").addEventListener("scroll", () => grid.onScroll(), { passive: true });
document.addEventListener("click", onClick);
document.addEventListener("keydown", onKey);
addEventListener("hashchange", followAddress);
indexFindings();
startTabs();
startSearch();
updateBar();
countOnTabs();
measureBar();
followAddress();
new ResizeObserver(measureBar).observe(part("bar"));
new ResizeObserver(() => grid.draw()).observe(part("grid"));
