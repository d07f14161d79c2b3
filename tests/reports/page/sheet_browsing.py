"""A spreadsheet's page open in Chromium, driven as a reader would drive it."""

from urllib.parse import quote

from tests.reports.page.browsing import Reader

# Only the cells in sight are drawn, so every sheet is scrolled through.
_EVERY_CELL = """async () => {
    const [found, grid] = [{}, document.getElementById("page-grid")];
    for (const tab of document.querySelectorAll("#page-tabs a")) {
        const opened = new Promise((done) => addEventListener("hashchange", done, {once: true}));
        const isOpen = tab.hash === location.hash;
        tab.click();
        if (!isOpen) await opened;
        const reveal = document.getElementById("page-reveal");
        if (!reveal.hidden && reveal.textContent.startsWith("Show")) reveal.click();
        for (let top = 0; top < grid.scrollHeight; top += grid.clientHeight)
            for (let left = 0; left < grid.scrollWidth; left += grid.clientWidth) {
                grid.scrollTo(left, top);
                grid.dispatchEvent(new Event("scroll"));
                for (const cell of grid.querySelectorAll("a.cell"))
                    found[cell.dataset.cell] = [cell.textContent, [...cell.classList]];
            }
    }
    return found;
}"""


class SheetReader(Reader):
    def __init__(self, page):
        super().__init__(page)
        self.headline = page.locator("#page-headline")
        self.cautions = page.locator("#page-cautions")
        page.locator("#page-rows .header").first.wait_for()

    def cell(self, id):
        escaped = self.page.evaluate("(id) => CSS.escape(id)", id)
        return self.page.locator(f'a.cell[data-cell="{escaped}"]')

    def states(self, id):
        return set(self.cell(id).get_attribute("class").split())

    def every_cell(self):
        """Each cell's text and classes, by id."""
        return self.page.evaluate(_EVERY_CELL)

    def shows(self, id):
        self.panel.locator(".identity code").get_by_text(id, exact=True).wait_for()

    def follow(self, id):
        self.panel.locator(".fed-by a, .feeds a").filter(has_text=id).first.click()
        self.shows(id)

    def search(self, text):
        super().search(text)
        return [each.partition(" · ")[0] for each in self.results.all_text_contents()]

    @property
    def results(self):
        return self.page.locator("#page-results a small")


def address_of(id):
    return f"#{quote(id)}"
