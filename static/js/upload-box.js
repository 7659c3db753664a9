// A file that is dropped or chosen goes straight to its preview.
(() => {
  const form = document.getElementById("upload-box");
  const zone = form.querySelector(".dropzone");
  const status = zone.querySelector('[role="status"]');
  const hint = status.textContent;
  const input = form.elements.file;

  function send() {
    if (input.files.length) form.requestSubmit();
  }

  input.addEventListener("change", send);
  // On the whole page, since a near miss would make the browser leave it to open the file.
  for (const name of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(name, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      zone.classList.toggle("over", name === "dragover");
      if (name !== "drop") return;
      if (event.dataTransfer.files.length > 1) {
        status.textContent = "Drop one file at a time.";
        return;
      }
      input.files = event.dataTransfer.files;
      input.dispatchEvent(new Event("change"));
    });
  }
  window.addEventListener("pageshow", (event) => {
    const cameBack = event.persisted || performance.getEntriesByType("navigation")[0]?.type !== "navigate";
    // A file may have been chosen while the page was still loading.
    if (!cameBack) return send();
    // The same file must count as a change again, and must not be sent along with pasted rows.
    input.value = "";
    status.textContent = hint;
  });
})();
