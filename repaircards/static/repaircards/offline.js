// The offline page stands in for any address, so it finds the scanned unit and its elements by itself.
"use strict";

(() => {
  const unit = document.getElementById("unit");
  const element = document.getElementById("element");
  const elementsByGroup = JSON.parse(document.getElementById("elements").textContent);
  const serial = new URLSearchParams(location.search).get("equipment");

  // A large plant's units are not listed. The server knows which one a label's address stands for.
  if (!unit.options) {
    const isScanned = /^\/scan\/\d+\/$/.test(location.pathname);
    unit.value = isScanned ? location.pathname : (serial ?? "");
    if (isScanned) unit.type = "hidden";
    document.getElementById("scanned").hidden = !isScanned;
    return;
  }

  function offerElements() {
    const elements = elementsByGroup[unit.selectedOptions[0]?.dataset.group] ?? [];
    element?.replaceChildren(element.options[0], ...elements.map(([key, name]) => new Option(name, key)));
  }

  const scanned = [...unit.options].find(({ value, dataset }) => dataset.scan === location.pathname || value === serial);
  if (scanned) scanned.selected = true;
  offerElements();
  unit.addEventListener("change", offerElements);
})();
