/** The API key. It lasts as long as the browser tab, and never appears in an address. */
import { el, field, openDialog } from "../ui/dom.js";

const ITEM = "costate-key";
const forget = /** @type {HTMLElement} */ (document.getElementById("forget-key"));

/** @type {Promise<boolean> | undefined} */
let asking;

export function storedKey() {
  return sessionStorage.getItem(ITEM);
}

/** Asks once, however many calls are waiting. Gives whether the user entered a key. */
export function askForKey() {
  asking ??= ask().finally(() => (asking = undefined));
  return asking;
}

async function ask() {
  const input = el("input", {
    id: "key",
    type: "password",
    required: true,
    autocomplete: "off",
    pattern: "\\s*[!-~]+\\s*",
  });
  const entered = await openDialog(
    "This service needs an API key",
    [
      storedKey() !== null &&
        el("p", { class: "fault", role: "alert" }, "The service did not accept that key."),
      field("API key", input, "It is kept until you close this tab. A key sees only its own jobs."),
    ],
    "Continue",
  );
  if (entered) sessionStorage.setItem(ITEM, input.value.trim());
  forget.hidden = storedKey() === null;
  return entered;
}

export function offerToForgetKey() {
  forget.hidden = storedKey() === null;
  forget.addEventListener("click", () => {
    sessionStorage.removeItem(ITEM);
    location.reload();
  });
}
