// Shows the template that precedes this script as a modal dialog.
(() => {
  const content = document.currentScript.previousElementSibling.content.cloneNode(true);

  const show = () => {
    const host = document.createElement("sitegen-overlay");
    const root = host.attachShadow({ mode: "open" });
    // A page's Content-Security-Policy may block a style element, but not a constructed sheet.
    const style = content.querySelector("style");
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(style.textContent);
    style.remove();
    root.adoptedStyleSheets = [sheet];
    root.append(content);
    document.documentElement.append(host);

    const dialog = root.querySelector("dialog");
    const badge = root.querySelector(".badge");
    root.querySelector(".close").addEventListener("click", () => dialog.close());
    dialog.addEventListener("close", () => {
      badge.showPopover();
      badge.focus();
    });
    badge.addEventListener("click", () => {
      badge.hidePopover();
      dialog.showModal();
    });
    // The page's own shortcuts must not take keys that are meant for the dialog.
    dialog.addEventListener("keydown", (event) => event.stopPropagation());
    dialog.showModal();
  };

  document.addEventListener("DOMContentLoaded", show);
})();
