// Installs the service worker, and keeps a copy of the page that it shows with no signal.
"use strict";

(() => {
  const CACHE = "offline";
  const PAGE = "/offline/";
  const FRESH_FOR = 3_600_000;
  // Browsers offer these only over HTTPS, or on localhost.
  if (!navigator.serviceWorker || !window.caches) return;
  const user = document.getElementById("outbox")?.dataset.user;

  async function keepOfflinePage() {
    const cache = await caches.open(CACHE);
    const copy = await cache.match(PAGE);
    const isOwn = copy?.headers.get("Kept-For") === user;
    if (isOwn && Date.now() - copy.headers.get("Kept-At") < FRESH_FOR) return;
    if (!isOwn) await cache.delete(PAGE);
    const response = await fetch(PAGE, { redirect: "error" });
    if (!response.ok) return;
    const text = await response.text();
    await cache.addAll([...new Set(Array.from(text.matchAll(/(?:src|href)="(\/static\/[^"]+)/g), ([, url]) => url))]);
    const headers = {
      "Content-Type": response.headers.get("Content-Type"),
      "Content-Security-Policy": response.headers.get("Content-Security-Policy"),
      "Kept-For": user,
      "Kept-At": Date.now(),
    };
    await cache.put(PAGE, new Response(text, { headers }));
  }

  // The copy names the plant's units, so it leaves with the person. Their reports stay.
  document.querySelector("form.account")?.addEventListener("submit", () => caches.delete(CACHE));
  navigator.serviceWorker.register("/service-worker.js").catch(console.warn);
  (user ? keepOfflinePage() : caches.delete(CACHE)).catch(console.warn);
})();
