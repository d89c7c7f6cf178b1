// The requests to the server. Each carries all the entries.

/** @import {Entries, PlanEvent, Reading, Setting} from "./types.js" */

/** A failure whose message is meant for the planner. */
export class Failure extends Error {}

const unreachable = "the program does not answer. If its window was closed, start it again and use the page that it opens";

/** @param {string} path @param {RequestInit} [init] */
export async function request(path, init) {
  const response = await fetch(path, init).catch(() => Promise.reject(new Failure(unreachable)));
  if (!response.ok) throw new Failure((await response.text()).trim());
  return response;
}

/** @param {Entries} entries @param {Setting[]} settings @param {{column: number, role: string}} [assign] */
function post(entries, settings, assign) {
  const body = new FormData();
  body.append("entries", JSON.stringify({ settings, statements: entries.statements, assign }));
  body.append("project", entries.project);
  if (entries.plan) body.append("plan", entries.plan);
  for (const { option, file } of entries.tables) body.append(option, file);
  return { method: "POST", body };
}

/**
 * @param {Entries} entries
 * @param {{column: number, role: string}} [assign]
 * @returns {Promise<Reading>}
 */
export async function read(entries, assign) {
  const response = await request("read", post(entries, entries.settings, assign));
  return response.json();
}

/**
 * Asks for a plan, and passes on each event until the one with the result, which it returns.
 * @param {Entries} entries @param {Setting[]} question @param {(event: PlanEvent) => void} listen
 * @returns {Promise<PlanEvent>}
 */
export async function plan(entries, question, listen) {
  const response = await request("plan", post(entries, [...entries.settings, ...question]));
  const reader = /** @type {ReadableStream} */ (response.body).pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (;;) {
    const chunk = await reader.read().catch(() => null);
    if (!chunk || chunk.done) throw new Failure(unreachable);
    const lines = (rest + chunk.value).split("\n");
    rest = lines.pop() ?? "";
    for (const line of lines) {
      const event = JSON.parse(line);
      if (event.result) return event;
      listen(event);
    }
  }
}

/** @param {number} run */
export const stop = run => request(`runs/${run}/stop`, { method: "POST" });

/** Fetches a file under a name. @param {string} path @param {string} name */
export async function fetchFile(path, name) {
  const response = await request(path);
  return new File([await response.blob()], name);
}
