// The search dialog, on Pagefind's API. The index is fetched when the dialog first opens.

const PAGES_AT_A_TIME = 8;
const HEADINGS_PER_PAGE = 2;

const dialog = document.querySelector("dialog.search");
const input = dialog.querySelector("input");
const list = dialog.querySelector("[role=listbox]");
const status = dialog.querySelector("[role=status]");
const settings = dialog.dataset;

let index;
let failures = 0;
let latest = 0;

async function fetchIndex() {
  const folder = settings.index.replace(/\/?$/, "/");
  // A browser remembers a failed import, so each new try needs an address of its own.
  const pagefind = await import(`${folder}pagefind.js${failures ? `?try=${failures}` : ""}`);
  await pagefind.options({ basePath: folder, baseUrl: settings.base, excerptLength: 22 });
  await pagefind.init();
  return pagefind;
}

function option(url, title, excerpt = "", className = "") {
  const link = Object.assign(document.createElement("a"), { href: url, className, role: "option", tabIndex: -1 });
  link.appendChild(document.createElement("b")).textContent = title;
  const text = link.appendChild(document.createElement("span"));
  // Only text and marks get through, whatever the indexed page held.
  for (const node of new DOMParser().parseFromString(excerpt, "text/html").body.childNodes) {
    const holder = node.nodeName === "MARK" ? text.appendChild(document.createElement("mark")) : text;
    holder.append(node.textContent);
  }
  return link;
}

function optionsFor(page) {
  const parts = page.sub_results.filter(({ anchor }) => anchor && anchor.element !== "h1");
  const opening = page.sub_results.find((part) => !parts.includes(part));
  const best = parts.toSorted((a, b) => b.locations.length - a.locations.length).slice(0, HEADINGS_PER_PAGE);
  return [
    option(page.url, page.meta.title ?? page.url, opening?.excerpt ?? (best.length ? "" : page.excerpt)),
    ...parts.filter((part) => best.includes(part)).map((part) => option(part.url, part.title, part.excerpt, "within")),
  ];
}

// The options for the first results, and one that leads to the rest.
async function optionsFrom(results) {
  const pages = await Promise.all(results.slice(0, PAGES_AT_A_TIME).map((result) => result.data()));
  const options = pages.flatMap(optionsFor);
  if (results.length > PAGES_AT_A_TIME) {
    const more = option("#", settings.more);
    more.addEventListener("click", async (event) => {
      event.preventDefault();
      const rest = await optionsFrom(results.slice(PAGES_AT_A_TIME));
      if (!more.isConnected) return;
      more.replaceWith(...rest);
      select(rest[0]);
      input.focus();
    });
    options.push(more);
  }
  return options;
}

const selected = () => list.querySelector("[aria-selected=true]");

function select(chosen) {
  selected()?.removeAttribute("id");
  selected()?.removeAttribute("aria-selected");
  input.removeAttribute("aria-activedescendant");
  if (!chosen) return;
  chosen.id = "search-choice";
  chosen.ariaSelected = "true";
  input.setAttribute("aria-activedescendant", chosen.id);
  chosen.scrollIntoView({ block: "nearest" });
}

function show(options, message) {
  list.replaceChildren(...options);
  list.hidden = !options.length;
  input.ariaExpanded = String(!list.hidden);
  status.textContent = message;
  select(options[0]);
}

async function search() {
  const turn = ++latest;
  const query = input.value.trim();
  try {
    const pagefind = await (index ??= fetchIndex());
    const { results } = query ? await pagefind.search(query) : { results: [] };
    const options = await optionsFrom(results);
    const message = results.length ? settings.found.replace("{n}", results.length) : settings.nothing;
    if (turn === latest) show(options, query && message);
  } catch {
    // In `sitegen serve` the index is written after the pages, and replaced as they change.
    if (turn !== latest) return;
    index = undefined;
    failures += 1;
    show([], settings.waiting);
    setTimeout(() => dialog.open && turn === latest && search(), Math.min(400 * failures, 5000));
  }
}

function open() {
  dialog.showModal();
  input.select();
  search();
}

input.addEventListener("input", search);
input.addEventListener("keydown", (event) => {
  if (event.isComposing) return;
  const moves = {
    ArrowDown: () => select(selected()?.nextElementSibling ?? list.firstElementChild),
    ArrowUp: () => select(selected()?.previousElementSibling ?? list.lastElementChild),
    Enter: () => selected()?.click(),
  };
  if (!(event.key in moves)) return;
  event.preventDefault();
  moves[event.key]();
});

// A click on the backdrop closes it, and so does a result, which may be on this very page.
dialog.addEventListener("click", ({ target, defaultPrevented }) => {
  if (target === dialog || (target.closest("a") && !defaultPrevented)) dialog.close();
});

for (const button of document.querySelectorAll(".search-open")) button.addEventListener("click", open);
addEventListener("keydown", (event) => {
  const command = event.ctrlKey || event.metaKey;
  const typing = event.target.isContentEditable || event.target.matches?.("input, textarea, select");
  if (dialog.open || !(command ? event.key === "k" : event.key === "/" && !typing)) return;
  event.preventDefault();
  open();
});
