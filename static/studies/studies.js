// Picking from a list of options shows that choice at once.
"use strict";

document.addEventListener("change", (event) => {
  if (event.target.matches(".study-options select")) event.target.form.requestSubmit();
});
