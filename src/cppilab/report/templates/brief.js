// The slider snaps to the multiples that were simulated. Without this script it stays hidden.
for (const slider of document.querySelectorAll(".brief .slider input")) {
  const brief = slider.closest(".brief");
  const stops = [...brief.querySelectorAll(".numbers")];
  const multiples = stops.map(stop => Number(stop.dataset.multiple));
  let shown = stops.findIndex(stop => !stop.hidden);

  const show = stop => {
    shown = Math.min(Math.max(stop, 0), stops.length - 1);
    slider.value = multiples[shown];
    slider.setAttribute("aria-valuetext", stops[shown].querySelector(".showing").textContent);
    for (const part of brief.querySelectorAll("[data-stop]")) {
      part.toggleAttribute("hidden", Number(part.dataset.stop) !== shown);
    }
  };
  slider.addEventListener("input", () => {
    const distances = multiples.map(multiple => Math.abs(multiple - slider.value));
    show(distances.indexOf(Math.min(...distances)));
  });
  slider.addEventListener("keydown", event => {
    const step = {ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1}[event.key];
    if (step) {
      event.preventDefault();
      show(shown + step);
    }
  });
  slider.closest(".slider").hidden = false;
  show(shown);
}
