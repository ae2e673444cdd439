// Tabs, the page's title in the bar, and the navigation tree's drawer and scroll position.

// Storage may be switched off, and then nothing is remembered.
function recall(key) {
  try {
    return JSON.parse(sessionStorage.getItem(key));
  } catch {
    return null;
  }
}

function remember(key, value) {
  try {
    sessionStorage.setItem(key, JSON.stringify(value));
  } catch {}
}

// Gives the tabs of pymdownx.tabbed, in either of its styles, the markup of the tabs macro.
function adoptTabs(set) {
  const labels = set.querySelectorAll(":scope > label, :scope > .tabbed-labels > label");
  const blocks = set.querySelectorAll(":scope > .tabbed-content > .tabbed-block");
  const panels = blocks.length ? blocks : set.querySelectorAll(":scope > .tabbed-content");
  panels.forEach((panel, number) => {
    const textContent = labels[number].textContent;
    panel.className = "tab";
    panel.prepend(Object.assign(document.createElement("p"), { className: "tab-label", textContent }));
  });
  set.className = "tabs";
  set.replaceChildren(...panels);
}

function makeTabs(group, groupNumber) {
  const bar = Object.assign(document.createElement("div"), { role: "tablist" });
  const tabs = [...group.querySelectorAll(":scope > .tab")].map((panel, number) => {
    const label = panel.querySelector(".tab-label").textContent;
    const id = `tab-${groupNumber}-${number}`;
    const button = Object.assign(document.createElement("button"), { type: "button", role: "tab", id, textContent: label });
    Object.assign(panel, { role: "tabpanel", id: `${id}-panel`, tabIndex: 0 });
    button.setAttribute("aria-controls", panel.id);
    panel.setAttribute("aria-labelledby", id);
    button.addEventListener("click", () => choose(tabs, tabs[number]));
    bar.append(button);
    return { label, button, panel };
  });
  bar.addEventListener("keydown", (event) => {
    const at = tabs.findIndex(({ button }) => button === event.target);
    const step = document.dir === "rtl" ? -1 : 1;
    const to = { ArrowRight: at + step, ArrowLeft: at - step, Home: 0, End: -1 }[event.key];
    if (to === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    const tab = tabs.at(to % tabs.length);
    tab.button.focus();
    choose(tabs, tab);
  });
  group.prepend(bar);
  return tabs;
}

function show(tabs, chosen) {
  for (const tab of tabs) {
    tab.button.ariaSelected = String(tab === chosen);
    tab.button.tabIndex = tab === chosen ? 0 : -1;
    tab.panel.classList.toggle("inactive", tab !== chosen);
  }
}

function choose(own, chosen) {
  const top = chosen.button.getBoundingClientRect().top;
  for (const tabs of groups) {
    const same = tabs === own ? chosen : tabs.find(({ label }) => label === chosen.label);
    if (same) show(tabs, same);
  }
  // Groups further up may have changed height; keep this one under the pointer.
  scrollBy(0, chosen.button.getBoundingClientRect().top - top);
  preferred = [...new Set([chosen.label, ...preferred])];
  remember("tabs", preferred);
}

// A link or a search result may lead into a panel that is not showing.
function revealTarget() {
  const target = document.querySelector(".tab :target");
  if (!target) return;
  for (const tabs of groups) {
    const holder = tabs.find(({ panel }) => panel.contains(target));
    if (holder) show(tabs, holder);
  }
  target.scrollIntoView();
}

function keepPlace(tree) {
  const centre = () => {
    const link = tree.querySelector("[aria-current]")?.getBoundingClientRect();
    const box = tree.getBoundingClientRect();
    if (link && (link.top < box.top || link.bottom > box.bottom)) tree.scrollTop += link.top - box.top - box.height / 2;
  };
  tree.scrollTop = recall("tree") ?? 0;
  centre();
  tree.addEventListener("toggle", centre);
  addEventListener("pagehide", () => remember("tree", tree.scrollTop));
}

function holdFocusInDrawer(tree) {
  tree.addEventListener("toggle", ({ newState }) => {
    const open = newState === "open";
    for (const behind of document.querySelectorAll(".skip, main, .colophon, .masthead > :not(.drawer-open)")) behind.inert = open;
    if (open) (tree.querySelector("[aria-current]") ?? tree.querySelector("li :is(a, summary)")).focus();
  });
  addEventListener("resize", () => {
    if (!document.querySelector(".drawer-open")?.offsetParent) tree.togglePopover(false);
  });
}

// Once the page's title has scrolled under the bar, the bar shows it.
function showTitleInBar(bar, title) {
  const textContent = title.textContent.trim();
  const brand = bar.querySelector(".brand");
  if (!brand || brand.textContent.trim() === textContent) return;
  brand.after(Object.assign(document.createElement("span"), { className: "bar-title", ariaHidden: "true", textContent }));
  const update = () => bar.classList.toggle("scrolled", title.getBoundingClientRect().bottom < bar.offsetHeight);
  addEventListener("scroll", update, { passive: true });
  update();
}

document.querySelectorAll(".tabbed-set").forEach(adoptTabs);
let preferred = recall("tabs") ?? [];
const groups = [...document.querySelectorAll(".tabs")].map(makeTabs);
for (const tabs of groups) {
  const label = preferred.find((wanted) => tabs.some((tab) => tab.label === wanted));
  show(tabs, tabs.find((tab) => tab.label === label) ?? tabs[0]);
}
addEventListener("hashchange", revealTarget);
addEventListener("load", revealTarget);

for (const tree of document.querySelectorAll(".tree")) {
  keepPlace(tree);
  holdFocusInDrawer(tree);
}

const bar = document.querySelector(".masthead");
const title = document.querySelector("main h1");
if (bar && title) showTitleInBar(bar, title);
