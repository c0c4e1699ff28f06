/** Follows a job's event stream. It uses fetch, because EventSource cannot send an API key. */
import { ApiError, persistently, send } from "./api.js";

/** @import {Job, Snapshot} from "../types.js" */

/** The service sends heartbeats, so a longer silence means a connection that died unnoticed. */
const SILENCE_MS = 60_000;

/**
 * Delivers every stored snapshot once and in order, across dropped connections.
 *
 * @param {string} id
 * @param {AbortSignal} signal
 * @param {(snapshot: Snapshot) => void} onSnapshot
 * @param {(connected: boolean) => void} onConnection
 * @returns {Promise<Job>} the job, when it has ended
 */
export function follow(id, signal, onSnapshot, onConnection) {
  let lastId = "";
  async function connect() {
    const headers = new Headers(lastId ? { "Last-Event-ID": lastId } : {});
    const response = await send(`jobs/${id}/events`, { signal, headers });
    onConnection(true);
    for await (const event of events(/** @type {ReadableStream} */ (response.body))) {
      if (event.get("event") === "end") return JSON.parse(event.get("data") ?? "");
      if (event.get("event") === "snapshot") onSnapshot(JSON.parse(event.get("data") ?? ""));
      lastId = event.get("id") ?? lastId;
    }
    throw new ApiError(0, { detail: "The event stream broke off." });
  }
  return persistently(connect, signal, () => onConnection(false));
}

/**
 * Yields the fields of each complete server-sent event.
 *
 * @param {ReadableStream} body
 */
async function* events(body) {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  /** @type {Map<string, string>} */
  let fields = new Map();
  let rest = "";
  for (;;) {
    const watchdog = setTimeout(() => reader.cancel(), SILENCE_MS);
    const { done, value } = await reader.read().finally(() => clearTimeout(watchdog));
    if (done) return;
    const lines = (rest + value).split(/\r?\n/);
    rest = lines.pop() ?? "";
    for (const line of lines) {
      const [, name, text] = /^([^:]+): ?(.*)$/s.exec(line) ?? [];
      if (name) {
        fields.set(name, fields.has(name) ? `${fields.get(name)}\n${text}` : text);
      } else if (line === "") {
        yield fields;
        fields = new Map();
      }
    }
  }
}
