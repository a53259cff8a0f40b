// Draws solids in 3D, in any element whose `data-view3d` is the address of a scene: see scene3d.py.
// The page loads plotly before this script.
"use strict";

(() => {
  // plotly reads a few HTML tags in its texts.
  const plain = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

  function outlines(bodies) {
    const groups = [...new Set(bodies.filter((body) => body.edges).map((body) => body.group))];
    return groups.map((group) => {
      const edges = bodies.filter((body) => body.group === group).flatMap((body) => body.edges ?? []);
      const [x, y, z] = [0, 1, 2].map((axis) => edges.flatMap(([start, end]) => [start[axis], end[axis], null]));
      return {
        type: "scatter3d", mode: "lines", x, y, z,
        legendgroup: group, showlegend: false, hoverinfo: "skip", line: { color: "#3d4b59", width: 2 },
      };
    });
  }

  function traces(scene) {
    const seen = new Set();
    const bodies = scene.bodies.map((body) => ({
      type: "mesh3d",
      ...body.mesh,
      name: plain(body.group),
      legendgroup: body.group,
      showlegend: !seen.has(body.group) && Boolean(seen.add(body.group)),
      text: plain(body.name),
      hoverinfo: body.opacity < 0.2 ? "skip" : "text",
      color: body.colour,
      opacity: body.opacity,
      flatshading: true,
      lighting: { ambient: 0.7, diffuse: 0.5, specular: 0.05, facenormalsepsilon: 0 },
    }));
    const groups = [...new Set(scene.points.map((point) => point.group))];
    const points = groups.map((group) => {
      const members = scene.points.filter((point) => point.group === group);
      const [x, y, z] = [0, 1, 2].map((axis) => members.map((point) => point.at[axis]));
      return {
        type: "scatter3d", mode: "markers", x, y, z,
        name: plain(group),
        text: members.map((point) => plain(point.name)),
        hoverinfo: "text",
        marker: { size: 4, color: members[0].colour, line: { color: "#1c2733", width: 1 } },
      };
    });
    return [...bodies, ...outlines(scene.bodies), ...points];
  }

  // One scale on all three axes, with the longest filling the view.
  function proportions(data, zoom) {
    const spans = ["x", "y", "z"].map((axis) => {
      const values = data.flatMap((trace) => trace[axis]).filter((value) => value !== null);
      return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
    });
    const longest = Math.max(...spans.map(([low, high]) => high - low));
    const ranges = spans.map(([low, high]) => [low - longest / 100, high + longest / 100]);
    const [x, y, z] = ranges.map(([low, high]) => (2.3 * zoom * (high - low)) / longest);
    return { ranges, aspectratio: { x, y, z } };
  }

  function draw(element, scene) {
    const data = traces(scene);
    const { ranges, aspectratio } = proportions(data, Number(element.dataset.zoom ?? 1));
    const axis = (text, range, nticks) => ({ title: { text }, range, nticks, showspikes: false, gridcolor: "#dde3e9" });
    const layout = {
      margin: { l: 0, r: 0, t: 0, b: 0 },
      font: { size: 11, color: "#586879" },
      showlegend: true,
      legend: { orientation: "h", y: 0, yanchor: "top" },
      uirevision: "kept",
      scene: {
        aspectmode: "manual",
        aspectratio,
        camera: { eye: { x: 0.75, y: -1.45, z: 0.7 }, center: { x: 0.1, y: 0, z: -0.15 } },
        xaxis: axis("x (m)", ranges[0], 10),
        yaxis: axis("y (m)", ranges[1], 4),
        zaxis: axis("z (m)", ranges[2], 3),
      },
    };
    const modeBarButtons = [["toImage", "pan3d", "tableRotation", "resetCameraLastSave3d"]];
    return window.Plotly.react(element, data, layout, { responsive: true, displaylogo: false, modeBarButtons });
  }

  for (const element of document.querySelectorAll("[data-view3d]")) {
    fetch(element.dataset.view3d)
      .then((response) => (response.ok ? response.json() : Promise.reject(response)))
      .then((scene) => draw(element, scene))
      .catch(() => element.replaceChildren("The 3D view could not be loaded. Reload the page to try again."));
  }
})();
