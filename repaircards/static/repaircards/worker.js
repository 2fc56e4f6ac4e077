// The service worker. The plant's records always come from the server; only the report form is a copy.
"use strict";

// On a weak signal a request hangs. These pages lead to a report, so they do not wait long.
const IMPATIENT = /^\/(scan\/\d+\/|report\/|requests\/add\/|my-work\/)$/;
const PATIENCE = 10_000;

async function networkOrCopy(request, copyOf, isImpatient) {
  const answer = fetch(request);
  const copy = () => caches.match(copyOf, { ignoreVary: true });
  const slow = new Promise((resolve, reject) => isImpatient && setTimeout(reject, PATIENCE));
  try {
    return await Promise.race([answer, slow]);
  } catch {
    return (await copy()) ?? answer;
  }
}

addEventListener("install", () => skipWaiting());
addEventListener("activate", (event) => event.waitUntil(clients.claim()));

addEventListener("fetch", (event) => {
  const { request } = event;
  const { origin, pathname } = new URL(request.url);
  if (request.method !== "GET" || origin !== location.origin) return;
  if (request.mode === "navigate") {
    event.respondWith(networkOrCopy(request, "/offline/", IMPATIENT.test(pathname)));
  } else if (pathname.startsWith("/static/")) {
    event.respondWith(networkOrCopy(request, pathname, true));
  }
});

// Where the browser has Background Sync, reports leave even after the app is closed.
addEventListener("sync", (event) => {
  event.waitUntil(
    outbox.flush().then((reports) => {
      if (reports.some(({ state }) => state === "waiting")) throw new Error("Still no signal.");
    }),
  );
});
