"use strict";

const filter = document.querySelector(".filter");
if (filter) {
  const [search, status] = filter.children;
  filter.hidden = false;
  filter.addEventListener("input", () => {
    const wanted = search.value.trim().toLowerCase();
    for (const row of document.querySelectorAll(".cases tbody tr")) {
      const otherStatus = status.value !== "" && row.dataset.status !== status.value;
      row.hidden = otherStatus || !row.textContent.toLowerCase().includes(wanted);
    }
  });
}

const collator = new Intl.Collator(document.documentElement.lang, { numeric: true });

function compare(first, second, direction) {
  const [a, b] = [first, second].map((cell) => cell.textContent.trim());
  if (a === "" || b === "") return (a === "") - (b === ""); // empty cells go last either way
  const numeric = first.dataset.sort !== undefined;
  return direction * (numeric ? first.dataset.sort - second.dataset.sort : collator.compare(a, b));
}

for (const header of document.querySelectorAll(".cases th")) {
  header.addEventListener("click", () => {
    const direction = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of header.parentElement.cells) other.removeAttribute("aria-sort");
    header.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
    const body = header.closest("table").tBodies[0];
    const column = header.cellIndex;
    body.append(...[...body.rows].sort((a, b) => compare(a.cells[column], b.cells[column], direction)));
  });
}
