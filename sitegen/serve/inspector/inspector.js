// On Alt-click, asks the server what wrote an element, and shows that in a dialog.
(() => {
  const TELLING = ["id", "class", "href", "src", "name"];
  const WORD = /[\p{L}\p{N}]/u;
  let shown = null;
  let asked = 0;

  // No innerHTML, which a page's Content-Security-Policy may forbid.
  const make = (name, attributes, ...children) => {
    const element = document.createElement(name);
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
    element.append(...children.filter(Boolean));
    return element;
  };

  const lineageOf = (element) => (element ? [element, ...lineageOf(element.parentElement)] : []);

  // Every element with the first words after its start tag, as tags.py reads them from HTML.
  const question = (target) => {
    const elements = [];
    const positions = new Map();
    const walker = document.createTreeWalker(document, NodeFilter.SHOW_ELEMENT | NodeFilter.SHOW_TEXT);
    let waiting = 0;
    for (let node; (node = walker.nextNode()); ) {
      if (node.nodeType === Node.ELEMENT_NODE) {
        const names = TELLING.filter((name) => node.hasAttribute(name));
        const attributes = Object.fromEntries(names.map((name) => [name, node.getAttribute(name)]));
        positions.set(node, elements.push([node.localName, attributes, ""]) - 1);
      } else if (WORD.test(node.data)) {
        const text = node.data.slice(node.data.search(WORD)).slice(0, 200);
        for (; waiting < elements.length; waiting++) elements[waiting][2] = text;
      }
    }
    const lineage = lineageOf(target).map((each) => positions.get(each));
    return { path: location.pathname, elements, lineage };
  };

  const ask = async (target) => {
    const body = JSON.stringify(question(target));
    const response = await fetch(`${location.origin}/_sitegen/inspect`, { method: "POST", body });
    if (!response.ok) throw new Error(`the server answered with status ${response.status}`);
    return response.json();
  };

  const describe = (element) => {
    const name = ["id", "class"].find((each) => element.getAttribute(each));
    return name ? `<${element.localName} ${name}="${element.getAttribute(name)}">` : `<${element.localName}>`;
  };

  const entry = ({ place, macro, code, url }, index) =>
    make(
      "li",
      {},
      make(
        "p",
        {},
        make("span", { class: "how" }, index ? "from " : "Written at "),
        url ? make("a", { href: url }, place) : make("span", { class: "file" }, place),
        macro && make("span", { class: "how" }, " in the macro ", make("b", {}, macro)),
      ),
      code && make("code", {}, code),
    );

  const close = () => {
    shown?.dialog.close();
    shown?.host.remove();
    shown = null;
  };

  const show = (target, { steps, levels, notes, css }) => {
    const written = lineageOf(target)[levels];
    const added = `A script, a plugin or the browser added this inside ${describe(written)}.`;
    const outer = written.parentElement && steps.length && make("button", { class: "close" }, "Parent");
    const closer = make("button", { class: "close", "aria-keyshortcuts": "Escape" }, "Close ");
    closer.append(make("kbd", { "aria-hidden": "true" }, "Esc"));
    const title = make("h1", { id: "title", tabindex: "-1", autofocus: "" }, describe(target));
    const outline = make("div", { class: "outline" });
    const dialog = make(
      "dialog",
      { lang: "en", dir: "ltr", "aria-label": `What wrote ${describe(target)}` },
      outline,
      make("div", { class: "top" }, title, outer, closer),
      ...[...(levels ? [added] : []), ...notes].map((note) => make("p", { class: "remark" }, note)),
      steps.length && make("ol", { "aria-label": "From the element to the layout" }, ...steps.map(entry)),
    );

    const host = document.createElement("sitegen-inspector");
    const root = host.attachShadow({ mode: "open" });
    // A page's Content-Security-Policy may block a style element, but not a constructed sheet.
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(css);
    root.adoptedStyleSheets = [sheet];
    root.append(dialog);
    document.documentElement.append(host);

    const follow = () => {
      const box = written.getBoundingClientRect();
      for (const side of ["left", "top", "width", "height"]) outline.style[side] = `${box[side]}px`;
      return box;
    };
    const box = follow();
    dialog.classList.toggle("high", box.top > innerHeight - box.bottom);
    closer.addEventListener("click", close);
    if (outer) outer.addEventListener("click", () => inspect(written.parentElement, "button"));
    dialog.addEventListener("cancel", close);
    // The page's own shortcuts must not take keys that are meant for the dialog.
    dialog.addEventListener("keydown", (event) => event.stopPropagation());
    shown = { host, dialog, follow };
    dialog.showModal();
  };

  const inspect = async (target, focus) => {
    const number = ++asked;
    const answer = await ask(target).catch((error) => {
      return { steps: [], levels: 0, notes: [`The inspector failed: ${error.message}.`], css: "" };
    });
    if (number !== asked) return;
    close();
    show(target, answer);
    if (focus) shown.dialog.querySelector(focus).focus();
  };

  const isOnBackdrop = (event) => {
    const box = shown.dialog.getBoundingClientRect();
    const { clientX: x, clientY: y } = event;
    return event.detail > 0 && (x < box.left || x > box.right || y < box.top || y > box.bottom);
  };

  const isInspecting = (event) => event.altKey && !(event.ctrlKey || event.metaKey || event.shiftKey);

  const onClick = (event) => {
    let target = event.target;
    if (shown) {
      if (!isOnBackdrop(event)) return;
      close();
      target = document.elementFromPoint(event.clientX, event.clientY);
    }
    if (!isInspecting(event) || !target || target.localName === "sitegen-overlay") return;
    event.preventDefault();
    event.stopImmediatePropagation();
    inspect(target);
  };

  const onKey = (event) => {
    if (shown || event.key !== "Enter" || !isInspecting(event)) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    inspect(document.activeElement ?? document.documentElement);
  };

  if (location.pathname.startsWith("/_sitegen/")) return;
  addEventListener("click", onClick, true);
  addEventListener("keydown", onKey, true);
  for (const type of ["scroll", "resize"]) addEventListener(type, () => shown?.follow(), true);
})();
