// Takes files from a chooser or a drop.

import { Failure } from "./api.js";
import { byId } from "./dom.js";
import { inTurn, showTrouble } from "./work.js";

// A larger file is not copied, since the server will refuse it.
const largestCopy = 256 << 20;

/** Copies a file as it is now, so that the planner can go on editing it. @param {File} file */
async function snapshot(file) {
  if (file.size > largestCopy) return file;
  const unreadable = new Failure(`${file.name}: it cannot be read. If it is a folder, choose a file in it`);
  const data = await file.arrayBuffer().catch(() => Promise.reject(unreadable));
  return new File([data], file.name);
}

/** @typedef {(file: File) => void | Promise<void>} Taker It is called in its turn. */

/** @param {File[]} files @param {Taker} take */
function takeOne(files, take) {
  if (files.length > 1) showTrouble("Drop one file at a time.");
  if (files.length === 1) inTurn(async () => take(await snapshot(files[0])));
}

/** @param {HTMLInputElement} input @param {Taker} take */
export function onChoose(input, take) {
  input.onchange = () => {
    for (const file of input.files ?? []) takeOne([file], take);
    input.value = ""; // or the same file could not be chosen again
  };
}

/** @param {string} id @param {Taker} take */
export function onDrop(id, take) {
  const zone = byId(id);
  zone.ondragover = () => zone.classList.add("over");
  zone.ondragleave = () => zone.classList.remove("over");
  zone.ondrop = event => {
    event.preventDefault();
    zone.classList.remove("over");
    takeOne([...(event.dataTransfer?.files ?? [])], take);
  };
}

/** Keeps a file that misses its place from replacing the page. */
export function catchStrayDrops() {
  addEventListener("dragover", event => event.preventDefault());
  addEventListener("drop", event => {
    if (event.defaultPrevented || !event.dataTransfer?.files.length) return;
    event.preventDefault();
    showTrouble("Drop a file on one of the dashed boxes, under Open or Next week.");
  });
}
