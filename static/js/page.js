// What every page does.

for (const name of ["htmx:sendError", "htmx:responseError", "htmx:afterOnLoad"]) {
  document.addEventListener(name, ({ detail }) => {
    document.getElementById("offline").hidden = detail.xhr.status > 0 && detail.xhr.status < 500;
  });
}

// A double click on a form marked data-once would otherwise start its work twice.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (!("once" in form.dataset)) return;
  if (Date.now() - (form.sentAt ?? 0) < 2000) event.preventDefault();
  else form.sentAt = Date.now();
});

// The browser cannot point at a wrong field inside a closed <details>.
document.addEventListener("invalid", (event) => event.target.closest("details")?.setAttribute("open", ""), true);

document.addEventListener("click", (event) => event.target.closest("[data-print]") && window.print());
