// Reports that wait on the phone until the server has them. Pages and the service worker share this.
// A report is stored before it is sent, and removed only after the server's answer. Sending twice is
// harmless, because the server carries out each submission key once.
"use strict";

const outbox = (() => {
  const SESSION_URL = "/outbox/session/";
  const SESSION_PATIENCE = 8_000;
  const UPLOAD_PATIENCE = 180_000;
  const REFUSALS = [400, 403, 413, 422];

  function inStore(mode, act) {
    return new Promise((resolve, reject) => {
      const opening = indexedDB.open("outbox");
      opening.onupgradeneeded = () => opening.result.createObjectStore("reports", { keyPath: "key" });
      opening.onerror = () => reject(opening.error);
      opening.onsuccess = () => {
        try {
          const transaction = opening.result.transaction("reports", mode, { durability: "strict" });
          const request = act(transaction.objectStore("reports"));
          transaction.oncomplete = () => resolve(request.result);
          transaction.onabort = () => reject(transaction.error);
        } catch (problem) {
          reject(problem);
        }
        opening.result.close();
      };
    });
  }

  const keep = (report) => inStore("readwrite", (store) => store.put(report));
  const remove = (key) => inStore("readwrite", (store) => store.delete(key));
  const all = async () => (await inStore("readonly", (store) => store.getAll())).sort((a, b) => a.at - b.at);

  function ask(url, patience, options) {
    // The only redirect on these routes is the one to the sign-in page.
    return fetch(url, { redirect: "manual", signal: AbortSignal.timeout(patience), ...options });
  }

  // Resolves to a state: sent (with `next`), refused (with `errors`), signedOut or waiting.
  async function send(report) {
    try {
      const asked = await ask(SESSION_URL, SESSION_PATIENCE);
      const session = asked.type === "opaqueredirect" ? null : await asked.json();
      if (session?.user !== report.user) return { state: "signedOut" };
      const body = new FormData();
      for (const [name, value] of report.fields) body.append(name, value);
      body.set("submission", report.key);
      body.set("csrfmiddlewaretoken", session.token);
      const headers = { "Report-Age": Math.max(0, Math.round((Date.now() - report.at) / 1000)) };
      const response = await ask(report.url, UPLOAD_PATIENCE, { method: "POST", body, headers });
      if (response.type === "opaqueredirect") return { state: "signedOut" };
      if (REFUSALS.includes(response.status)) {
        return { state: "refused", errors: response.status === 422 ? (await response.json()).errors : [] };
      }
      const { next } = await response.json();
      return next ? { state: "sent", next } : { state: "waiting" };
    } catch {
      return { state: "waiting" };
    }
  }

  // Sends what may be sent, oldest first, and resolves to those reports with their new states.
  async function flush(wanted = () => true) {
    const tried = [];
    for (const report of await all()) {
      if (report.state === "refused" || !wanted(report)) continue;
      Object.assign(report, await send(report));
      if (report.state === "sent") await remove(report.key);
      if (report.state === "refused") await keep(report);
      tried.push(report);
    }
    return tried;
  }

  return { keep, remove, all, send, flush };
})();
