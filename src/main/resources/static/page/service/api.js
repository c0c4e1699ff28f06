/** Calls to the public API. Paths are relative, so the page also works behind a path prefix. */
import { askForKey, storedKey } from "./key.js";

/** @import {Problem} from "../types.js" */

/** A refusal by the service, or (with status 0) no answer from it. */
export class ApiError extends Error {
  /**
   * @param {number} status
   * @param {Problem} problem
   */
  constructor(status, problem) {
    super(problem.detail ?? problem.title ?? `The service answered with status ${status}.`);
    this.status = status;
    this.faults = problem.errors ?? [];
  }

  /** Whether the same call may succeed a little later. */
  get passing() {
    return this.status === 0 || this.status === 429 || this.status > 500;
  }
}

/**
 * Gives a successful response or throws. Asks for a key when the service wants one.
 *
 * @param {string} path
 * @param {RequestInit} [init]
 * @returns {Promise<Response>}
 */
export async function send(path, init = {}) {
  for (;;) {
    const key = storedKey();
    const headers = new Headers(init.headers);
    if (key) headers.set("Authorization", `Bearer ${key}`);
    const response = await fetch(path, { ...init, headers }).catch((error) => {
      if (init.signal?.aborted) throw error;
      throw new ApiError(0, { detail: "The service cannot be reached. Is it still running?" });
    });
    if (response.ok) return response;
    const problem = await response.json().catch(() => ({}));
    const retry = response.status === 401 && (storedKey() !== key || (await askForKey()));
    if (!retry) throw new ApiError(response.status, problem);
  }
}

/**
 * @param {string} path
 * @param {AbortSignal} [signal]
 */
export async function get(path, signal) {
  return (await send(path, { signal })).json();
}

/**
 * @param {string} path
 * @param {Blob | object} [body] a file is sent as it is, and anything else as JSON
 */
export async function post(path, body) {
  const file = body instanceof Blob;
  const response = await send(path, {
    method: "POST",
    headers: { "Content-Type": file ? "application/octet-stream" : "application/json" },
    body: file ? body : JSON.stringify(body),
  });
  return response.json();
}

/**
 * Repeats a call through a dropped connection or a busy service, until the signal aborts.
 *
 * @template T
 * @param {() => Promise<T>} call
 * @param {AbortSignal} signal
 * @param {() => void} [onFailure]
 * @returns {Promise<T>}
 */
export async function persistently(call, signal, onFailure) {
  for (let wait = 250; ; wait = Math.min(2 * wait, 4000)) {
    signal.throwIfAborted();
    try {
      return await call();
    } catch (error) {
      // A body that breaks off half way is a TypeError.
      if (!(error instanceof ApiError ? error.passing : error instanceof TypeError)) throw error;
      onFailure?.();
      await pause(wait);
    }
  }
}

/** @param {number} milliseconds */
export function pause(milliseconds) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
