// Behaviour that every page shares. The content security policy allows no inline script.
"use strict";

// <form data-confirm="…"> and <button data-confirm="…"> ask before they submit.
document.addEventListener("submit", (event) => {
  const question = event.submitter?.dataset.confirm ?? event.target.dataset.confirm;
  if (question && !window.confirm(question)) {
    event.preventDefault();
    event.stopImmediatePropagation();
  }
}, true);

// On a long sidebar, the page that is open may lie below the fold.
const sidebar = document.querySelector(".sidebar");
const current = sidebar?.querySelector('[aria-current="page"]');
if (current && current.offsetTop > sidebar.clientHeight - 60) {
  sidebar.scrollTop = current.offsetTop - sidebar.clientHeight / 2;
}

// A fragment that did not arrive must not leave old figures looking current.
document.addEventListener("htmx:afterRequest", (event) => {
  if (event.detail.successful) document.getElementById("request-failed").hidden = true;
});
for (const name of ["htmx:sendError", "htmx:responseError", "htmx:timeout"]) {
  document.addEventListener(name, (event) => {
    const status = event.detail.xhr.status;
    const cause = status ? `The server answered with error ${status}.` : "The server cannot be reached.";
    const notice = document.getElementById("request-failed");
    notice.textContent = `${cause} What this page shows may be out of date.`;
    notice.hidden = false;
  });
}
