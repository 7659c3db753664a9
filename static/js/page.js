// What every page does.

for (const name of ["htmx:sendError", "htmx:responseError", "htmx:afterOnLoad"]) {
  document.addEventListener(name, ({ detail }) => {
    document.getElementById("offline").hidden = detail.xhr.status > 0 && detail.xhr.status < 500;
  });
}

// What the page shows was deleted elsewhere. Reloading says so.
document.addEventListener("htmx:responseError", ({ detail: { xhr } }) => {
  if (xhr.status === 404 && xhr.responseURL === location.href.split("#")[0]) location.reload();
});

// A double click on a form marked data-once would otherwise start its work twice.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (!("once" in form.dataset)) return;
  if (form.ariaBusy || Date.now() - (form.sentAt ?? 0) < 2000) return event.preventDefault();
  form.sentAt = Date.now();
  const file = [...form.elements].find((input) => input.files?.length)?.files[0];
  if (file || "slow" in form.dataset) showBusy(form, file?.name ?? "the file");
});

// A large file takes a minute to send and read, and the browser shows little of that.
function showBusy(form, name) {
  const note = Object.assign(document.createElement("div"), { className: "busy", role: "status" });
  const text = document.createElement("p");
  text.textContent = `Reading ${name}… A large file can take a minute or two. Keep this page open.`;
  note.append(Object.assign(document.createElement("progress"), { ariaLabel: "Reading" }), text);
  form.append(note);
  form.ariaBusy = "true";
  note.scrollIntoView({ block: "nearest" });
}

function endBusy() {
  for (const form of document.querySelectorAll("form[data-once]")) {
    form.querySelector(".busy")?.remove();
    form.ariaBusy = form.sentAt = null;
  }
}

// Coming back to the page, stopping it, or choosing another file.
window.addEventListener("pageshow", (event) => event.persisted && endBusy());
window.navigation?.addEventListener("navigateerror", endBusy);
document.addEventListener("change", (event) => event.target.type === "file" && endBusy(), true);

// The browser cannot point at a wrong field inside a closed <details>.
document.addEventListener("invalid", (event) => event.target.closest("details")?.setAttribute("open", ""), true);

document.addEventListener("click", (event) => event.target.closest("[data-print]") && window.print());
