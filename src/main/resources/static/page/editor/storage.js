/** Keeps the draft in IndexedDB, which unlike localStorage has room for a large table. */

/** @type {Promise<IDBDatabase> | undefined} */
let database;

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function outcome(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** @param {IDBTransactionMode} mode */
async function drafts(mode) {
  if (!database) {
    const opening = indexedDB.open("costate", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore("drafts");
    database = outcome(opening);
  }
  return (await database).transaction("drafts", mode).objectStore("drafts");
}

export async function loadDraft() {
  return outcome((await drafts("readonly")).get("current"));
}

/** @param {object} draft */
export async function saveDraft(draft) {
  const store = await drafts("readwrite");
  store.put(draft, "current");
  await new Promise((resolve, reject) => {
    store.transaction.oncomplete = resolve;
    store.transaction.onabort = () => reject(store.transaction.error);
    store.transaction.commit();
  });
}
