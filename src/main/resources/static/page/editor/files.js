/** Takes any file that a user opens or drops: a table, SBML, a PEtab zip or a request. */
import { post } from "../service/api.js";
import { el, messageOf } from "../ui/dom.js";
import { draft } from "./draft.js";
import { fromJson } from "./json.js";
import { awaitsFile, optionsOf, readTable, settingsOf } from "./table.js";

/** Progress and failure of the last file. */
export const fileStatus = el("p", { role: "status", id: "file-status" });

export const fileInput = el("input", {
  id: "file",
  type: "file",
  multiple: true,
  hidden: true,
  onchange: async () => {
    const files = [...(fileInput.files ?? [])];
    await openFiles(files);
    fileInput.value = "";
  },
});

export function chooseFile() {
  fileInput.click();
}

/** @param {File} file */
async function kindOf(file) {
  if (/\.(zip|omex)$/i.test(file.name)) return "petab";
  const start = (await file.slice(0, 200).text()).trimStart();
  if (/\.(xml|sbml)$/i.test(file.name) || /^<(\?xml|sbml)/.test(start)) return "sbml";
  return /\.json$/i.test(file.name) || start.startsWith("{") ? "json" : "table";
}

/**
 * Only a job can read dose records, since they need the model. So they stay text.
 *
 * @param {Blob} file
 */
async function textOfRecords(file) {
  const text = await file.text();
  if (/^PK|[\0\uFFFD]/.test(text)) throw new Error("Save dose records as CSV in UTF-8.");
  return text;
}

/** @param {File} file */
async function openTable(file) {
  // A copy, because a File stops being readable once it changes on disk.
  const copy = new Blob([await file.arrayBuffer()]);
  const { measurements, experiments, petab, ...request } = draft.request;
  const cause = `${file.name} replaced the ${experiments?.length ? "experiments" : "data"}.`;
  const settings = settingsOf(measurements);
  const awaited = measurements && awaitsFile(measurements) ? measurements : {};
  const asRecords = async () => ({ ...awaited, ...settings, csv: await textOfRecords(copy) });
  if (settings.records) {
    await draft.replace({ ...request, measurements: await asRecords() }, cause);
    return;
  }
  const options = optionsOf(awaited);
  const table = { name: file.name, file: copy, options, settings, faults: [], unread: true };
  if (experiments?.length || measurements) await draft.replace(request, cause, table);
  else draft.update({ table }, "table");
  await readTable();
  if (draft.state.table?.faults.some(({ pointer }) => pointer === "/measurements/records")) {
    const withText = { ...draft.request, measurements: await asRecords() };
    draft.update({ request: withText, table: undefined }, "table");
  }
}

/**
 * @param {File} file
 * @param {"petab" | "sbml" | "json"} kind
 */
async function openRequest(file, kind) {
  const request =
    kind === "json" ? fromJson(await file.text()) : await post(`imports/${kind}`, file);
  const { measurements } = draft.request;
  const { table } = draft.state;
  const cause = `${file.name} replaced the draft.`;
  const { measurements: wanted, ...rest } = request;
  if (table && wanted && awaitsFile(wanted) && !wanted.records && !request.experiments?.length) {
    const reread = { options: optionsOf(wanted), settings: settingsOf(wanted), unread: true };
    await draft.replace(rest, cause, { ...table, ...reread });
    return;
  }
  const keepData = !request.measurements && !request.experiments?.length;
  await draft.replace(
    keepData && measurements ? { ...request, measurements } : request,
    cause,
    keepData ? table : undefined,
  );
}

/** @param {File[]} files */
export async function openFiles(files) {
  for (const file of files) {
    fileStatus.className = "notice";
    fileStatus.textContent = `Reading ${file.name}…`;
    try {
      const kind = await kindOf(file);
      await (kind === "table" ? openTable(file) : openRequest(file, kind));
      fileStatus.replaceChildren();
    } catch (error) {
      fileStatus.className = "notice bad";
      fileStatus.textContent = `${file.name} could not be read. ${messageOf(error)}`;
      fileStatus.scrollIntoView({ block: "nearest" });
      return;
    }
  }
}

/** @param {HTMLElement} area */
export function acceptDrops(area) {
  area.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    area.classList.add("dropping");
  });
  area.addEventListener("dragleave", () => area.classList.remove("dropping"));
  area.addEventListener("drop", (event) => {
    area.classList.remove("dropping");
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    openFiles([...event.dataTransfer.files]);
  });
}
