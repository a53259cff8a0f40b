// Draws every element that carries a plotly figure, as soon as it is in the page.
(() => {
  "use strict";
  const source = document.currentScript.dataset.plotly;
  const config = {
    responsive: true,
    displaylogo: false,
    modeBarButtons: [["toImage", "zoom2d", "pan2d", "resetScale2d"]],
    toImageButtonOptions: { format: "png", scale: 2 },
  };
  const plots = new Set();
  let library;

  function loadPlotly() {
    library ??= new Promise((resolve, reject) => {
      if (window.Plotly) return resolve();
      const script = Object.assign(document.createElement("script"), { src: source, onload: resolve });
      script.onerror = () => {
        library = undefined;
        reject(new Error("plotly could not be loaded"));
      };
      document.head.append(script);
    });
    return library;
  }

  // A chart that a swap has just replaced hands its plot on, so live edits redraw without a flash.
  function plotFor(holder) {
    const own = [...plots].find((plot) => plot.parentNode === holder);
    const freed = [...plots].find((plot) => !plot.isConnected && plot.dataset.plot === holder.dataset.chart);
    const plot = own ?? freed ?? document.createElement("div");
    plot.dataset.plot = holder.dataset.chart;
    plots.add(plot);
    holder.replaceChildren(plot);
    return plot;
  }

  function drawAll() {
    for (const holder of document.querySelectorAll("[data-figure]")) {
      if (holder.drawnFigure === holder.dataset.figure || holder.closest("details:not([open])")) continue;
      holder.drawnFigure = holder.dataset.figure;
      const figure = JSON.parse(holder.dataset.figure);
      holder.style.minHeight = `${figure.layout.height}px`;
      const plot = plotFor(holder);
      loadPlotly().then(
        () => plot.isConnected && window.Plotly.react(plot, figure.data, figure.layout, config),
        () => holder.replaceChildren("The chart could not be loaded. Reload the page to try again."),
      );
    }
    for (const plot of plots) {
      if (plot.isConnected) continue;
      window.Plotly?.purge(plot);
      plots.delete(plot);
    }
  }

  new MutationObserver((changes) => {
    if (changes.some((change) => !change.target.closest?.("[data-plot]"))) drawAll();
  }).observe(document.documentElement, { childList: true, subtree: true, attributeFilter: ["data-figure", "open"] });
  drawAll();
})();
