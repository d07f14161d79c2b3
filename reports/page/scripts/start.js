// Starting the page: its listeners, and the view that its address names.

history.scrollRestoration = "manual";
whatIf.listeners.push(updateFigures, updateCharts, () => view?.refresh());
part("menu").addEventListener("click", toggleMenu);
part("reset").addEventListener("click", resetWhatIf);
document.addEventListener("click", onClick);
document.addEventListener("keydown", onKey);
addEventListener("hashchange", followAddress);
addEventListener("scroll", markPresentStatement, { passive: true });
new ResizeObserver(measureBar).observe(part("bar"));
measureBar();
startSearch();
followAddress();
markPresentStatement();
