// Adding and removing the rows and names of a form that is derived from the schema.
"use strict";

(() => {
  // Every form brings this script, and a page may have several.
  if (window.schemaFormsReady) return;
  window.schemaFormsReady = true;

  function changed(element) {
    for (const type of ["input", "change"]) element.dispatchEvent(new Event(type, { bubbles: true }));
  }

  function addRow(list) {
    const template = list.querySelector(":scope > template");
    const rows = list.querySelector("[data-rows]");
    const token = `n${Date.now().toString(36)}${rows.children.length}`;
    rows.insertAdjacentHTML("beforeend", template.innerHTML.replaceAll(template.dataset.token, token));
    rows.lastElementChild.querySelector("input:not([type=hidden]), select, textarea")?.focus();
  }

  function addChip(input) {
    const name = input.value.trim();
    if (!name) return;
    const chip = input.closest(".schema-form").querySelector(".chip-template").content.firstElementChild.cloneNode(true);
    Object.assign(chip.querySelector("input"), { name: input.name, value: name });
    chip.querySelector("button").before(name);
    chip.querySelector("button").ariaLabel = `Remove ${name}`;
    input.before(chip);
    input.value = "";
  }

  document.addEventListener("click", (event) => {
    const button = event.target.closest(".schema-form button");
    if (button?.hasAttribute("data-add")) addRow(button.parentElement);
    if (button?.hasAttribute("data-remove")) {
      const form = button.closest(".schema-form");
      button.closest("[data-row]").remove();
      changed(form);
    }
  });

  document.addEventListener("change", (event) => {
    if (event.target.matches(".chips > input:not([type=file])")) addChip(event.target);
  }, true);

  document.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target.matches(".chips > input:not([type=file])") && event.target.value) {
      event.preventDefault();
      changed(event.target);
    }
  });

  document.querySelector('.schema-form [aria-invalid="true"]')?.focus();
})();
