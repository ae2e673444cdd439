// Comforts for the reader. Every page can be read and navigated without them.

const root = document.documentElement;
const words = document.body.dataset;
const all = (selector) => [...document.querySelectorAll(selector)];

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function wrap(inner, className) {
  const outer = element("div", { className });
  inner.replaceWith(outer);
  outer.append(inner);
  return outer;
}

function switchSchemes(button) {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const isDark = () => (root.dataset.scheme ? root.dataset.scheme === "dark" : system.matches);
  const show = () => button.setAttribute("aria-pressed", isDark());
  button.addEventListener("click", () => {
    const dark = !isDark();
    // Coming back to the system's scheme forgets the choice, so the page follows the system again.
    root.dataset.scheme = dark === system.matches ? "" : dark ? "dark" : "light";
    show();
    try {
      localStorage.setItem("scheme", root.dataset.scheme);
    } catch {
      // Storage is off: the choice lasts for this page.
    }
  });
  system.addEventListener("change", show);
  show();
}

function dismissWhenLeft(dropdown) {
  for (const type of ["click", "focusin"]) {
    document.addEventListener(type, ({ target }) => {
      if (!dropdown.contains(target)) dropdown.open = false;
    });
  }
  dropdown.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    dropdown.open = false;
    dropdown.querySelector("summary").focus();
  });
}

// From a terminal session, what was typed: no prompts, output or line numbers.
function textToCopy(pre) {
  const copy = pre.cloneNode(true);
  for (const extra of copy.querySelectorAll(".go, .gp, .linenos, .conum, .conum + b")) extra.remove();
  return (copy.textContent.trim() ? copy : pre).textContent.replace(/\n+$/, "");
}

function addCopyButton(pre) {
  const label = element("span", { ariaLive: "polite" }, words.copy);
  const button = element("button", { type: "button", className: "tool copy", title: words.copy }, label);
  const show = (done) => {
    button.classList.toggle("done", done);
    label.textContent = done ? words.copied : words.copy;
  };
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(textToCopy(pre));
    } catch {
      // Plain HTTP has no clipboard; the reader can copy the selection.
      getSelection().selectAllChildren(pre);
      return;
    }
    show(true);
    setTimeout(show, 2000, false);
  });
  wrap(pre, "code").append(button);
}

// What scrolls sideways must take focus, or a keyboard cannot scroll it.
const overflow = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    if (target.scrollWidth > target.clientWidth) target.tabIndex = 0;
    else target.removeAttribute("tabindex");
  }
});

// Gives each cell its column's heading, and the roles that a browser drops once the cells are blocks.
function labelCells(table) {
  const headings = table.tHead.rows[0].cells;
  table.role = "table";
  for (const row of table.rows) {
    row.role = "row";
    for (const cell of row.cells) {
      cell.role = row.parentElement === table.tHead ? "columnheader" : cell.matches("th") ? "rowheader" : "cell";
      cell.dataset.label = headings[cell.cellIndex]?.textContent.trim() ?? "";
    }
  }
}

const holdsSentence = (cell) => !cell.querySelector("pre") && cell.textContent.trim().split(/\s+|(?=\p{Ideographic})/u).length > 5;

// Sentences get a column that is wide enough to read. If the table then does not fit, its rows are stacked.
function fitTable(table) {
  const box = wrap(table, "table");
  overflow.observe(box);
  const cells = [...table.querySelectorAll("td")];
  const columns = new Set(cells.filter(holdsSentence).map((cell) => cell.cellIndex));
  for (const cell of cells) if (columns.has(cell.cellIndex)) cell.classList.add("sentence");
  if (!columns.size || table.tHead?.rows.length !== 1 || table.querySelector("[colspan], [rowspan], table")) return;

  labelCells(table);
  let width;
  function fit() {
    if (box.clientWidth === width) return;
    width = box.clientWidth;
    box.classList.remove("stacked");
    box.classList.toggle("stacked", box.scrollWidth > width);
  }
  fit();
  // An observer may not resize what it observes until the next frame.
  new ResizeObserver(() => requestAnimationFrame(fit)).observe(box);
}

function fitFormulas(formulas) {
  const isLong = (formula) => Math.max(formula.scrollWidth, formula.getBoundingClientRect().width) > formula.closest("p, li, dd, .prose").clientWidth;
  for (const formula of formulas.filter(isLong)) {
    formula.classList.add("long");
    overflow.observe(formula);
  }
}

function addAnchor(heading) {
  // Without this, the link's label would be read out as part of the heading.
  heading.ariaLabel = heading.textContent;
  heading.append(element("a", { className: "anchor", href: `#${heading.id}`, ariaLabel: words.anchor }));
}

function followScroll(toc) {
  const entries = [...toc.querySelectorAll("a")]
    .map((link) => ({ link, heading: document.getElementById(link.getAttribute("href").slice(1)) }))
    .filter(({ heading }) => heading);
  let current;

  function reached() {
    const shown = entries.filter(({ heading }) => heading.offsetParent);
    const top = ({ heading }) => heading.getBoundingClientRect().top;
    const atEnd = scrollY > 0 && scrollY + innerHeight >= root.scrollHeight - 2;
    if (!atEnd) return shown.findLast((entry) => top(entry) < 130);
    // The last headings never get to the top of the window.
    return shown.find((entry) => entry.heading.matches(":target") && top(entry) >= 0) ?? shown.at(-1);
  }

  function mark() {
    const link = reached()?.link;
    if (link === current) return;
    current?.removeAttribute("aria-current");
    current = link;
    if (!link) return;
    link.setAttribute("aria-current", "location");
    toc.scrollTop = link.offsetTop - toc.clientHeight / 2;
  }

  // The stylesheet knows when the list has a column of its own.
  let beside = false;
  function unfold() {
    const now = getComputedStyle(toc).getPropertyValue("--toc-open") !== "";
    if (now !== beside) toc.querySelector("details").open = beside = now;
  }

  addEventListener("scroll", mark, { passive: true });
  addEventListener("hashchange", mark);
  addEventListener("resize", unfold);
  unfold();
  mark();
}

all(".scheme-toggle").forEach(switchSchemes);
all(".dropdown").forEach(dismissWhenLeft);
for (const pre of all(".prose pre:not(.linenos pre, .diagram pre, .verseblock pre)")) {
  addCopyButton(pre);
  overflow.observe(pre);
}
all(".prose table:not(.diagram table, :is(.admonitionblock, .colist, .hdlist) > table)").forEach(fitTable);
const inlineFormulas = all(".prose math:not([display=block], td math)");
fitFormulas(inlineFormulas);
addEventListener("resize", () => fitFormulas(inlineFormulas));
for (const box of all(".prose li input[type=checkbox][disabled]")) box.ariaLabel ??= box.parentElement.textContent.trim();
all(":is(.prose, .sect1, .sect2, .sect3) > :is(h2, h3, h4)[id]:not(:has(.headerlink, .anchor))").forEach(addAnchor);
all("nav.toc").forEach(followScroll);
