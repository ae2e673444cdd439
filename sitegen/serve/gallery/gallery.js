// Fits each frame to its example. The heights are kept, so that a reload does not lose the reader's place.
for (const frame of document.querySelectorAll("iframe")) {
  const key = `sitegen gallery: ${frame.title}`;
  frame.style.height = sessionStorage.getItem(key) ?? "";
  const follow = () => {
    const page = frame.contentDocument;
    if (page?.URL !== "about:srcdoc" || page.readyState !== "complete") return;
    new frame.contentWindow.ResizeObserver(() => {
      // An example that is as tall as its window would otherwise grow for ever.
      const height = Math.min(Math.ceil(page.documentElement.getBoundingClientRect().height), 4000);
      frame.style.height = `${height}px`;
      frame.parentElement.style.background = getComputedStyle(page.body).backgroundColor;
      sessionStorage.setItem(key, frame.style.height);
    }).observe(page.documentElement);
  };
  frame.addEventListener("load", follow);
  follow();
}
