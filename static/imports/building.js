// When the job has ended, ask again for the page that needed it, with whatever was posted.
"use strict";

(() => {
  const panel = document.getElementById("building");
  const held = document.getElementById("held");
  const stopped = document.getElementById("stopped");
  let ended = false;

  // A field may be called `submit`, which hides the form's own method.
  const again = () => (held ? HTMLFormElement.prototype.submit.call(held) : location.reload());

  async function follow() {
    const job = await (await fetch(panel.dataset.state)).json();
    if (job.state === "succeeded") return again();
    if (held?.hasAttribute("data-returns")) {
      // The form comes back as it was filled in, and says that nothing was saved.
      held.append(Object.assign(document.createElement("input"), { type: "hidden", name: "_given_up", value: "1" }));
      return again();
    }
    panel.remove();
    stopped.querySelector("span").textContent = job.message || "The job was cancelled.";
    stopped.hidden = false;
  }

  // The progress bar would have the page reloaded, which would start a cancelled job anew.
  panel.addEventListener("htmx:beforeOnLoad", (event) => {
    if (!event.detail.xhr.getResponseHeader("HX-Refresh")) return;
    event.preventDefault();
    if (ended) return;
    ended = true;
    follow().catch(() => { ended = false; });
  });
  stopped.querySelector("button").addEventListener("click", again);
})();
