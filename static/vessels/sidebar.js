// The sidebar is longer than a laptop's screen, and the page that is open should show in it.
"use strict";

(() => {
  const sidebar = document.querySelector(".sidebar");
  const current = sidebar.querySelector('[aria-current="page"]');
  if (current && current.offsetTop > sidebar.clientHeight - 60) sidebar.scrollTop = current.offsetTop - sidebar.clientHeight / 2;
})();
