/** @import { Failure, Today } from "./api.js" */
import { byId, element, percent } from "./dom.js";

/** @param {Failure[]} failures */
const total = (failures) => failures.reduce((sum, { runs }) => sum + runs, 0);

/**
 * One bar, with a part for each slot.
 * @param {Failure[]} failures of one reason
 * @param {number} longest
 */
function bar(failures, longest) {
  const parts = failures.map(({ outcome, slot, runs }) => {
    const text = `${slot}: ${runs}`;
    const part = element("span", { className: outcome, title: `Slot ${text}, ${outcome}` }, text);
    part.style.width = `${(100 * runs) / longest}%`;
    return part;
  });
  return [
    element("dt", {}, failures[0].reason),
    element("dd", { className: "total" }, String(total(failures))),
    element("dd", { className: "bar" }, ...parts),
  ];
}

/**
 * Today's first-pass yield, and what did not pass, the commonest reason first.
 * @param {Today} today
 */
export function draw({ failures, labels, first_pass: passed, first_pass_yield: share }) {
  const reasons = [...new Set(failures.map(({ reason }) => reason))]
    .map((reason) => failures.filter((failure) => failure.reason === reason))
    .sort((one, other) => total(other) - total(one));
  byId("first-passes").textContent = labels === 0
    ? "No new label today."
    : `First pass: ${passed} of ${labels} new ${labels === 1 ? "label" : "labels"}, ${percent(share)}.`;
  byId("no-failures").hidden = reasons.length > 0;
  byId("failures").replaceChildren(...reasons.flatMap((reason) => bar(reason, total(reasons[0]))));
}
