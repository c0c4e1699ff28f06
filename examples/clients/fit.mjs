// Posts a request, follows the fit and prints the estimates. Needs Node.js 20 and nothing else.
//
//   node fit.mjs REQUEST.json [URL]      Set COSTATE_KEY if the service has API keys.
import { readFile } from "node:fs/promises";

const [file, url = "http://localhost:8080"] = process.argv.slice(2);
const key = process.env.COSTATE_KEY;

/**
 * @param {string} path
 * @param {string} [body]
 */
async function call(path, body) {
  const response = await fetch(url + path, {
    method: body === undefined ? "GET" : "POST",
    headers: { "Content-Type": "application/json", ...(key && { Authorization: `Bearer ${key}` }) },
    body,
  });
  if (!response.ok) fail(await response.text());
  return response;
}

/**
 * @param {string} message
 * @returns {never}
 */
function fail(message) {
  console.error(message);
  process.exit(1);
}

/**
 * Prints each step, and gives the job when it ends.
 *
 * @param {string} id
 */
async function follow(id) {
  const { body } = await call(`/jobs/${id}/events`);
  let [rest, event] = ["", ""];
  for await (const text of body?.pipeThrough(new TextDecoderStream()) ?? []) {
    const lines = (rest + text).split("\n");
    rest = lines.pop() ?? "";
    for (const line of lines) {
      if (line.startsWith("event:")) event = line.slice(6).trim();
      if (!line.startsWith("data:")) continue;
      const data = JSON.parse(line.slice(5));
      if (event === "end") return data;
      console.error(`step ${data.step}: loss ${data.loss}`);
    }
  }
  fail(`The stream broke off. The job goes on at ${url}/jobs/${id}`);
}

if (!file) fail("Usage: node fit.mjs REQUEST.json [URL]");
const posted = await (await call("/jobs", await readFile(file, "utf8"))).json();
const job = await follow(posted.id);
for (const warning of job.warnings) console.error(`warning: ${warning}`);
if (job.status !== "succeeded") fail(job.error?.detail ?? `The job was ${job.status}.`);
const { converged, estimates, standardErrors } = job.result;
console.log(JSON.stringify({ converged, estimates, standardErrors }, null, 2));
