// Building the page's elements. Text goes in as text, never as markup.

const root = document.documentElement;
const part = (name) => document.getElementById(`page-${name}`);
const linkTo = (line) => `#${encoded(line.original.id)}`;
const encoded = (text) =>
  encodeURIComponent(text.replace(/\p{Surrogate}/gu, "?")).replace(/%3A|%2F/g, decodeURIComponent);
const WHAT_IF = "?what-if";
const LONGEST_LIST = 30;

/** make("p.note", {title: "…"}, "text", child). Children that are false or empty are left out. */
function make(selector, attributes = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  if (classes.length) element.classList.add(...classes);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  fill(element, children);
  return element;
}

function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(Boolean));
}

function button(selector, text, action) {
  const element = make(selector, { type: "button" }, text);
  element.addEventListener("click", action);
  return element;
}

/** A list that grows on request, so that one of thousands is not built for nothing. */
function longList(items, build) {
  const list = make("ul.entries");
  const more = button("button.small", "", () => extend(10 * LONGEST_LIST)[0].firstChild.focus());
  function extend(count) {
    const start = list.childElementCount;
    const added = items.slice(start, start + count).map((item) => make("li", {}, build(item)));
    list.append(...added);
    more.hidden = list.childElementCount === items.length;
    more.textContent = `Show more (${grouped(String(items.length - list.childElementCount))} left)`;
    return added;
  }
  extend(LONGEST_LIST);
  return [list, more];
}

function collapsedList(summary, items) {
  const details = make("details", {}, make("summary", {}, summary));
  details.addEventListener("toggle", () => details.append(...longList(items, entry)), {
    once: true,
  });
  return details;
}

/** Terms and their facts, without the terms that have none. */
function factList(facts) {
  const pair = ([term, fact]) => fact && [make("dt", {}, term), make("dd", {}, fact)];
  return make("dl.identity", {}, facts.map(pair));
}
