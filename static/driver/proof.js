// The form that takes a name, a signature, photos and a note before Done.

import { element, part } from "./view.js";

const MOST_PHOTOS = 4;
const PHOTO_SIDE = 1280;
const WORDS = { name: "a name", signature: "a signature", photo: "a photo", note: "a note" };

const pad = part("pad");
const pen = pad.getContext("2d");
let photos = [];
let shrinking = 0;
let signed = false;
let stroke = null;
let asked = null;

/** Calls `done` with the tap's details and, by part, the bytes of its images. */
export function askForProof(stop, required, done) {
  asked = { required, done };
  photos = [];
  part("proof-form").reset();
  part("proof-stop").textContent = stop.label;
  for (const label of part("proof").querySelectorAll("[data-part]")) label.classList.toggle("required", required.includes(label.dataset.part));
  clearPad();
  drawPhotos();
  part("proof").showModal();
}

function complain(text) {
  part("proof-problem").textContent = text;
}

// Cutting a text off can halve an emoji, which is then no text.
export const typedIn = (id) => (part(id).value.toWellFormed?.() ?? part(id).value).trim();

// Not toBlob, so that Done waits for nothing.
const bytesOf = (canvas, type) => Uint8Array.from(atob(canvas.toDataURL(type, 0.75).split(",")[1]), (each) => each.charCodeAt(0));

function clearPad() {
  Object.assign(pen, { fillStyle: "#fff", strokeStyle: "#000", lineWidth: 4, lineCap: "round", lineJoin: "round" });
  pen.fillRect(0, 0, pad.width, pad.height);
  signed = false;
}

function onPad({ offsetX, offsetY, pointerId }) {
  return { x: (offsetX * pad.width) / pad.clientWidth, y: (offsetY * pad.height) / pad.clientHeight, pointerId };
}

pad.addEventListener("pointerdown", (event) => {
  pad.setPointerCapture(event.pointerId);
  stroke = onPad(event);
});
pad.addEventListener("pointermove", (event) => {
  if (stroke?.pointerId !== event.pointerId) return;
  pen.beginPath();
  pen.moveTo(stroke.x, stroke.y);
  stroke = onPad(event);
  pen.lineTo(stroke.x, stroke.y);
  pen.stroke();
  signed = true;
  complain("");
});
pad.addEventListener("lostpointercapture", () => (stroke = null));
part("pad-clear").addEventListener("click", clearPad);

/** Drawing it anew turns it upright, and leaves its place and other metadata behind. */
async function shrunk(file) {
  const image = await createImageBitmap(file);
  const scale = Math.min(1, PHOTO_SIDE / Math.max(image.width, image.height));
  const canvas = element("canvas", { width: Math.ceil(image.width * scale), height: Math.ceil(image.height * scale) });
  const context = Object.assign(canvas.getContext("2d"), { fillStyle: "#fff", imageSmoothingQuality: "high" });
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  image.close();
  return canvas;
}

function drawPhotos() {
  const thumbnail = (canvas, index) => {
    const button = element("button", { type: "button", ariaLabel: `Remove photo ${index + 1}` }, canvas, element("b", {}, "✕"));
    button.addEventListener("click", () => {
      photos.splice(index, 1);
      drawPhotos();
    });
    return button;
  };
  part("photos").replaceChildren(...photos.map(thumbnail));
  part("photo-add").hidden = photos.length + shrinking >= MOST_PHOTOS;
  part("proof-done").disabled = shrinking > 0;
  complain("");
}

part("photo-add").addEventListener("click", () => part("camera").click());
part("camera").addEventListener("change", async ({ target }) => {
  const [file, ofThisStop] = [target.files[0], photos];
  if (!file) return;
  shrinking += 1;
  drawPhotos();
  const photo = await shrunk(file).catch(() => null);
  shrinking -= 1;
  target.value = "";
  if (photo) ofThisStop.push(photo);
  drawPhotos();
  if (!photo) complain("That file could not be read as a photo. Take another.");
});

part("proof-cancel").addEventListener("click", () => part("proof").close());
// A keyboard's Enter only puts the keyboard away, since the signature may be still to come.
part("proof-form").addEventListener("submit", (event) => event.preventDefault());
part("proof-form").addEventListener("keydown", ({ key, target }) => key === "Enter" && target.matches("input") && target.blur());

part("proof-done").addEventListener("click", () => {
  const [name, note] = [typedIn("proof-name"), typedIn("proof-note")];
  const given = { name, note, signature: signed, photo: photos.length };
  const missing = asked.required.filter((each) => !given[each]).map((each) => WORDS[each]);
  if (missing.length) return complain(`This stop still needs ${new Intl.ListFormat("en-GB").format(missing)}.`);
  const images = Object.fromEntries(photos.map((photo, index) => [`photo-${index + 1}`, bytesOf(photo, "image/jpeg")]));
  if (signed) images.signature = bytesOf(pad, "image/png");
  part("proof").close();
  asked.done({ name, note, signature: signed, photos: photos.length }, images);
});
