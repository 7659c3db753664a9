// A file that is dropped or chosen goes straight to its preview.
(() => {
  const form = document.getElementById("upload-box");
  const zone = form.querySelector(".dropzone");
  const status = zone.querySelector('[role="status"]');
  const hint = status.textContent;
  const input = form.elements.file;

  function send() {
    if (!input.files.length) return;
    status.textContent = `Reading ${input.files[0].name}…`;
    form.requestSubmit();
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
      send();
    });
  }
  // After Back, the same file must count as a change, and must not be sent along with pasted rows.
  window.addEventListener("pageshow", (event) => {
    if (!event.persisted && performance.getEntriesByType("navigation")[0]?.type !== "back_forward") return;
    input.value = "";
    status.textContent = hint;
  });
})();
