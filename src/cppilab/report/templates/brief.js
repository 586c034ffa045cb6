// The slider snaps to the multiples that were simulated. Without this script it stays hidden.
for (const slider of document.querySelectorAll(".brief .slider input")) {
  const brief = slider.closest(".brief");
  const stops = [...brief.querySelectorAll(".numbers")];
  const places = stops.map(stop => Number(stop.dataset.place));
  let shown = stops.findIndex(stop => !stop.hidden);

  const show = stop => {
    shown = Math.min(Math.max(stop, 0), stops.length - 1);
    slider.value = places[shown];
    slider.setAttribute("aria-valuetext", stops[shown].querySelector(".showing").textContent);
    const [failure, earns] = [...stops[shown].querySelectorAll(".large")].map(number => number.textContent);
    brief.querySelector("output").textContent =
      `At ${stops[shown].dataset.multiple}: failure ${failure}, median return ${earns}`;
    for (const part of brief.querySelectorAll("[data-stop]")) {
      part.toggleAttribute("hidden", Number(part.dataset.stop) !== shown);
    }
  };
  slider.addEventListener("input", () => {
    const distances = places.map(place => Math.abs(place - slider.value));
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
