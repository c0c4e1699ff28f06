/** Step 3: a table goes in, and the page shows how it was read. */
import { timeLabelOf } from "../chart/curves.js";
import { actionButton, card, el, field, fill, openDialog, table, warningBox } from "../ui/dom.js";
import { count, number } from "../ui/format.js";
import { Pager } from "../ui/pager.js";
import { draft } from "./draft.js";
import { showFaults } from "./faults.js";
import { chooseFile, openFiles } from "./files.js";
import { boundField } from "./inputs.js";
import { perGroupChoice } from "./per-group.js";
import {
  awaitsFile,
  choiceOf,
  chooseColumn,
  columnChoices,
  nameIn,
  readTable,
  setOptions,
} from "./table.js";

/**
 * @import {Measurements, ReadColumn, Reading} from "../types.js"
 * @import {Table} from "./draft.js"
 */

const ROWS_SHOWN = 5;
const COLUMNS_SHOWN = 40;

/** Each reading option, its label and an example. */
const READING_OPTIONS = [
  ["timeColumn", "Time column", "its header"],
  ["dateFormat", "Date format", "dd/MM/yyyy"],
  ["decimal", "Decimal mark", ". or ,"],
  ["unit", "Time unit, for dates", "days"],
  ["origin", "Date of time 0", "2020-03-01"],
  ["missing", "Marks a missing value", "-999"],
  ["detectionLimit", "Limit of BLQ or ND", "0.05, or a header"],
  ["upperLimit", "Limit of ALQ or OVER", "4, or a header"],
  ["sheet", "Sheet", "its name"],
  ["headerRow", "Header row", "1"],
  ["timeRow", "Row of times, if they run across", "1"],
  ["delimiter", "Delimiter", ";"],
  ["encoding", "Encoding", "UTF-8"],
];

/** @param {string} text */
function openText(text) {
  return openFiles([new File([text], "Pasted table")]);
}

async function pasteDialog() {
  const box = el("textarea", { id: "pasted", class: "code", rows: 10, required: true });
  // A text box freezes on a very long table, so one that is pasted whole goes straight through.
  let long = "";
  box.addEventListener("paste", (event) => {
    const text = event.clipboardData?.getData("text") ?? "";
    if (text.length < 50_000) return;
    event.preventDefault();
    long = text;
    box.closest("dialog")?.close("confirmed");
  });
  const hint = "Copy the cells from a spreadsheet, with their header row.";
  if (await openDialog("Paste a table", [field("Table", box, hint)], "Read the table")) {
    await openText(long || box.value);
  }
}

/** @param {Reading} reading */
function howItWasRead({ format, rows, sheet, delimiter, decimal, encoding, headerRow, timeRow }) {
  const separators = { "\t": "tabs", ",": "commas", ";": "semicolons" };
  const separator = Object.entries(separators).find(([mark]) => mark === delimiter)?.[1];
  return [
    count(rows, "row"),
    sheet ? `sheet ${sheet}` : separator ? `separated by ${separator}` : format.toUpperCase(),
    decimal === "," && "decimal commas",
    encoding,
    !!headerRow && `header in row ${headerRow}`,
    !!timeRow && `times along row ${timeRow}`,
  ]
    .filter(Boolean)
    .join(" · ");
}

/** The service's advice names JSON fields, which the form has its own controls for.
 * @param {string} warning */
function inFormWords(warning) {
  return warning
    .replace(/^(Unused column.*) To use one, .*/, "$1 To use one, choose above what it is.")
    .replace(/Set "timeAxis" for/, "See “Read the file differently” for");
}

/**
 * @param {Table} file
 * @param {ReadColumn[]} columns those on show
 */
function columnTable(file, columns) {
  const choices = columnChoices();
  const rows = columns.map((column, i) => {
    const { header, unit } = column;
    const groups = choices.map(([label, options]) =>
      el(
        "optgroup",
        { label },
        options.map(([value, words]) => el("option", { value }, words)),
      ),
    );
    const control = el(
      "select",
      { id: `column-${i}`, "aria-label": `Use of the column ${header}` },
      el("option", { value: "" }, "Not matched to the model"),
      column.role === "limit" && el("option", { value: "limit" }, "Detection limits"),
      groups,
    );
    control.value = choiceOf(column, file);
    control.selectedIndex = Math.max(0, control.selectedIndex);
    control.addEventListener("change", () => chooseColumn(header, control.value));
    return [unit && nameIn(header) === header ? `${header} (${unit})` : header, control];
  });
  const hint = "Choose the same measurements for several columns to fit them as replicates.";
  return [
    rows.length > 0 && table("Columns of the file", ["Column", "Read as"], rows),
    rows.length > 2 && el("p", { class: "hint" }, hint),
  ];
}

/**
 * @param {number | string | null | undefined} value a string lies beyond a limit
 * @param {number | null} [sd]
 */
function cell(value, sd) {
  if (typeof value === "string") return value;
  const deviation = typeof value === "number" && typeof sd === "number";
  return number(value, 10) + (deviation ? ` ± ${number(sd, 10)}` : "");
}

/** @param {Measurements} measurements */
function firstRows({ times, values, sd }) {
  if (!Array.isArray(times)) return undefined;
  const columns = Object.entries(values ?? {}).slice(0, COLUMNS_SHOWN);

  const rows = times
    .slice(0, ROWS_SHOWN)
    .map((time, i) => [
      cell(time),
      ...columns.map(([name, column]) => cell(column?.[i], sd?.[name]?.[i])),
    ]);
  const headings = [timeLabelOf(draft.request), ...columns.map(([name]) => name)].map(
    (words) => `#${words}`,
  );
  return table("First rows", headings, rows);
}

/** The measurements in words, and their first rows. */
function summary() {
  const { measurements, experiments } = draft.request;
  const runs = measurements?.groups ?? experiments ?? [];
  if (runs.length > 0) {
    const rows = runs.reduce((sum, run) => sum + (run.measurements?.times?.length ?? 0), 0);
    const shown = firstRows(runs[0].measurements ?? {});
    const words = count(runs.length, "experiment") + (rows ? ` with ${count(rows, "row")}.` : ".");
    return [el("p", { class: "hint" }, words, shown && ` The start of “${runs[0].name}”:`), shown];
  }
  if (!measurements) return [];
  if (awaitsFile(measurements)) return [el("p", { class: "hint" }, "The request needs its table.")];
  const { times, functions, synthetic } = measurements;
  const other = functions ? "formulas of time" : synthetic ? "synthetic readings" : "a CSV text";
  const words = times
    ? `${count(times.length, "row")}${times.length > ROWS_SHOWN ? `, the first ${ROWS_SHOWN}` : ""}:`
    : `The data are ${other}, which the JSON view shows.`;
  return [el("p", { class: "hint" }, words), firstRows(measurements)];
}

function readingOptions() {
  const inputs = READING_OPTIONS.map(([option, , placeholder]) => {
    const input = el("input", {
      placeholder,
      "data-field": `/measurements/${["unit", "origin"].includes(option) ? "timeAxis/" : ""}${option}`,
    });
    input.addEventListener("change", () => {
      const value = input.value.trim();
      setOptions((key) => key === option, value ? [[option, value]] : []);
    });
    return input;
  });
  const fields = inputs.map((input, i) => boundField(READING_OPTIONS[i][1], input));
  const details = el(
    "details",
    {},
    el("summary", {}, "Read the file differently"),
    el("div", { class: "fields" }, fields),
  );
  draft.watch(["replace", "table"], () => {
    const options = new Map(draft.state.table?.options);
    details.hidden = !draft.state.table;
    details.open ||= !!draft.state.table?.faults.length;
    inputs.forEach((input, i) => {
      if (input !== document.activeElement) input.value = options.get(READING_OPTIONS[i][0]) ?? "";
    });
  });
  return details;
}

export function dataSection() {
  const zone = el(
    "div",
    { class: "dropzone" },
    el("p", {}, "Drop a CSV, TSV or Excel file here"),
    el(
      "div",
      { class: "buttons" },
      el("button", { onclick: chooseFile }, "Choose a file…"),
      actionButton("Paste a table…", pasteDialog),
    ),
  );
  const read = el("div", { class: "stack", id: "reading" });
  const columns = el("div", { class: "stack" });
  /** @type {Pager<ReadColumn>} */
  const pager = new Pager(
    "columns",
    COLUMNS_SHOWN,
    (column) => column.header,
    (visible) => fill(columns, draft.state.table && columnTable(draft.state.table, visible)),
  );
  draft.watch(["replace", "names", "table"], () => {
    const file = draft.state.table;
    const reading = draft.request.measurements?.reading;
    const focused = document.activeElement?.id;
    pager.update(file?.reading?.columns ?? []);
    fill(
      read,
      file &&
        el(
          "div",
          {},
          el("strong", {}, file.name),
          reading && el("p", { class: "hint" }, howItWasRead(reading)),
        ),
      file && [pager.element, columns],
      warningBox((reading?.warnings ?? []).map(inFormWords)),
      summary(),
    );
    if (focused?.startsWith("column-")) document.getElementById(focused)?.focus();
    zone.classList.toggle("compact", read.hasChildNodes());
    showFaults();
  });
  draft.watch(["replace"], readTable);
  return card(
    "Data",
    zone,
    read,
    perGroupChoice(),
    el("div", { "data-faults": "/measurements" }),
    readingOptions(),
  );
}

/** Pasting anywhere outside a field takes the text as a table. @param {HTMLElement} editor */
export function acceptPastes(editor) {
  document.addEventListener("paste", (event) => {
    const text = event.clipboardData?.getData("text") ?? "";
    const typing = event.target instanceof Element && event.target.closest("input, textarea");
    if (editor.isConnected && !typing && text.trim().includes("\n")) openText(text);
  });
}
