// Sends report forms through the outbox, and shows what is still in it.
"use strict";

(() => {
  const RETRY_EVERY = 20_000;
  const box = document.getElementById("outbox");
  if (!box) return;
  const user = Number(box.dataset.user);
  const form = document.querySelector("form[data-outbox]");
  const latest = new Map(); // what this page has heard of each report, by key
  // The page's own key would not do: every copy of the offline page has the same one.
  let draft = { key: crypto.getRandomValues(new Uint32Array(4)).join("-"), fields: [] };
  let inHand = null; // the key of the report that the form is sending or correcting
  let flushing = false;

  function notice(state) {
    const notices = document.getElementById("outbox-notices").content;
    return notices.querySelector(`[data-state="${state}"]`).cloneNode(true);
  }

  const explain = (errors) => errors.join(" ") || box.dataset.unexplained;

  function describe(report) {
    if (report.user !== user) return notice("foreign");
    const shown = notice(report.state);
    const time = new Date(report.at).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
    const { equipment, description } = Object.fromEntries(report.fields);
    const serial = equipment.startsWith("/scan/") ? "" : equipment; // offline, a label may give only its address
    shown.querySelector("[data-summary]").textContent = [serial, description.slice(0, 80), time].filter(Boolean).join(" · ");
    if (report.state === "refused") {
      shown.querySelector("[data-errors]").textContent = explain(report.errors);
      shown.querySelector("[data-correct]").href = `${report.url}?${new URLSearchParams({ equipment, kept: report.key })}`;
      shown.querySelector("[data-discard]").addEventListener("click", async () => {
        if (!confirm(box.dataset.discardQuestion)) return;
        await outbox.remove(report.key);
        latest.delete(report.key);
        show();
      });
    }
    return shown;
  }

  async function show() {
    const kept = await outbox.all();
    const stillKept = new Set(kept.map(({ key }) => key));
    // What left the outbox while it waited was sent, by this page, another, or the service worker.
    const sent = [...latest.values()].filter(({ key, state }) => !stillKept.has(key) && state !== "refused");
    const reports = [
      ...sent.map((report) => ({ ...report, state: "sent" })),
      ...kept.map((report) => (report.state === "refused" ? report : (latest.get(report.key) ?? report))),
    ].filter(({ key }) => key !== inHand);
    const states = JSON.stringify(reports.map(({ key, state }) => [key, state]));
    if (states !== box.dataset.shown) box.replaceChildren(...reports.map(describe));
    box.dataset.shown = states;
  }

  async function flush() {
    if (flushing) return;
    flushing = true;
    try {
      await show();
      for (const report of await outbox.flush((each) => each.user === user && each.key !== inHand)) {
        latest.set(report.key, report);
      }
      await show();
    } catch (problem) {
      console.warn("The outbox cannot be read.", problem);
    }
    flushing = false;
  }

  function refuse(message) {
    const alert = Object.assign(document.createElement("p"), { className: "notice error", textContent: message });
    alert.setAttribute("role", "alert");
    form.querySelector("[role=alert]")?.remove();
    form.prepend(alert);
    alert.scrollIntoView({ block: "center" });
  }

  function reportInForm() {
    const isFile = ([, value]) => value instanceof File;
    const typed = [...new FormData(form)].filter(([, value]) => value.name !== "");
    const fields = typed.some(isFile) ? typed : [...typed, ...draft.fields.filter(isFile)];
    return { key: draft.key, at: draft.at ?? Date.now(), user, url: form.action, fields, state: "waiting" };
  }

  async function submit() {
    const report = reportInForm();
    inHand = report.key;
    const isKept = await outbox.keep(report).then(() => true, () => false);
    Object.assign(report, await outbox.send(report));
    if (report.state === "sent") {
      if (isKept) await outbox.remove(report.key);
      location.assign(report.next);
    } else if (report.state === "refused") {
      // A fresh report is still in the form; one that is being corrected stays in the outbox too.
      if (isKept) await (draft.at ? outbox.keep(report) : outbox.remove(report.key));
      refuse(explain(report.errors));
    } else if (isKept) {
      inHand = null;
      latest.set(report.key, report);
      form.replaceWith(notice("another"));
      navigator.storage?.persist();
      navigator.serviceWorker?.ready.then((worker) => worker.sync?.register("outbox")).catch(console.warn);
      await show();
    } else {
      refuse(box.dataset.unsent);
    }
  }

  async function startCorrecting(key) {
    const report = (await outbox.all()).find((each) => each.key === key && each.user === user);
    if (!report) return;
    [draft, inHand] = [report, key];
    for (const [name, value] of report.fields) {
      const input = form.elements[name];
      if (!input || input.type === "hidden" || input.type === "file") continue;
      if (input.type === "checkbox") input.checked = true;
      else input.value = value;
      if (value) input.closest("details")?.setAttribute("open", "");
    }
    form.prepend(notice("correcting"));
    refuse(explain(report.errors ?? []));
  }

  form?.addEventListener("submit", (event) => {
    event.preventDefault();
    const button = form.querySelector("button.primary");
    if (button.disabled) return;
    button.disabled = true;
    submit().finally(() => (button.disabled = false));
  });

  const kept = form && new URLSearchParams(location.search).get("kept");
  (kept ? startCorrecting(kept) : Promise.resolve()).finally(flush);
  addEventListener("online", flush);
  document.addEventListener("visibilitychange", flush);
  setInterval(flush, RETRY_EVERY);
})();
