// A table that fits its column needs no frame to scroll in, and its headings can stick to the window.
// Without this script every table keeps its frame, and its headings stick to that.
for (const frame of document.querySelectorAll(".panel .scroll")) {
  const table = frame.firstElementChild;
  const controls = frame.closest(".exhibit").querySelector(".controls");
  const observer = new ResizeObserver(() => requestAnimationFrame(() => {
    const above = controls && getComputedStyle(controls).position === "sticky" ? controls.offsetHeight : 0;
    frame.style.setProperty("--above", `${above}px`);
    frame.classList.toggle("fits", table.offsetWidth <= frame.parentElement.offsetWidth);
  }));
  observer.observe(table);
  observer.observe(frame.parentElement);
}
