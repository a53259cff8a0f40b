// Small comforts on the import pages. The server makes the same checks.
"use strict";

(() => {
  document.getElementById("placement")?.addEventListener("input", () => {
    document.querySelector("[name=update]").classList.replace("btn-outline-secondary", "btn-primary");
    document.querySelector("[name=confirm]")?.setAttribute("disabled", "");
    document.getElementById("changed")?.removeAttribute("hidden");
  });

  const form = document.getElementById("table-import");
  form?.addEventListener("input", () => form.querySelector("[name=import]")?.setAttribute("disabled", ""));
  const condition = form?.querySelector("[name=condition]");
  if (condition) {
    const field = (name) => form.querySelector(`[name=${name}]`).closest(".field");
    const show = () => {
      field("new_condition").hidden = condition.value !== "";
      field("replace").hidden = condition.value === "";
    };
    condition.addEventListener("change", show);
    show();
  }
})();
