// Proposes a usual density for a tank's content, unless one has been typed.
"use strict";

(() => {
  const usual = { ballast: "1.025", fuel_oil: "0.98", diesel_oil: "0.85", lubricating_oil: "0.9", fresh_water: "1", sewage: "1" };
  const content = document.getElementById("id_tank.content");
  const density = document.getElementById("id_tank.density");
  let proposed = "";
  content.addEventListener("change", () => {
    if (density.value === proposed) density.value = proposed = usual[content.value] ?? "";
  });
})();
