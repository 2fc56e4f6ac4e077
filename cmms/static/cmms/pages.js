// Small comforts for pages that the server renders.
"use strict";

async function fetchOptions(url, query) {
  const response = await fetch(`${url}?${new URLSearchParams(query)}`);
  const { options } = await response.json();
  return options.map(([key, label]) => new Option(label, key));
}

// Offline the pickers keep what they have, and the server checks the choice.
const keepCurrentOptions = () => {};

document.addEventListener("input", ({ target: input }) => {
  if (!input.dataset.suggest) return;
  const typed = input.value;
  fetchOptions(input.dataset.suggest, { q: typed }).then((options) => {
    if (input.value === typed) input.list.replaceChildren(...options);
  }, keepCurrentOptions);
});

document.addEventListener("change", ({ target: owner }) => {
  for (const select of owner.form?.querySelectorAll("select[data-follows]") ?? []) {
    if (select.dataset.follows !== owner.name) continue;
    const chosen = owner.value;
    select.length = 1;
    fetchOptions(select.dataset.options, { owner_type: select.dataset.ownerType, owner: chosen }).then((options) => {
      if (owner.value === chosen) select.replaceChildren(select.options[0], ...options);
    }, keepCurrentOptions);
  }
});

document.addEventListener("click", ({ target }) => {
  const menuButton = target.closest(".menu-button");
  if (menuButton) {
    menuButton.setAttribute("aria-expanded", document.getElementById("menu").classList.toggle("is-open"));
  }
  for (const dropdown of document.querySelectorAll(".dropdown[open]")) {
    if (!dropdown.contains(target)) dropdown.open = false;
  }
});

if (matchMedia("(min-width: 56.01rem)").matches) {
  for (const box of document.querySelectorAll("[data-open-when-wide]")) box.open = true;
}
