/** @import { Job, Line } from "./api.js" */
import { byId, element } from "./dom.js";

/** @type {(name: string, value: string) => HTMLElement} */
const fact = (name, value) => element("span", {}, `${name} `, element("b", {}, value));

/**
 * The strip at the foot of the page, for a station that is on a line.
 * @param {?Line} line
 * @param {Job[]} jobs
 */
export function show(line, jobs) {
  byId("line").hidden = byId("scope").hidden = !line;
  if (!line) return;
  byId("line").className = line.link;
  byId("line").replaceChildren(
    fact("Line", line.link),
    fact("Backlog", String(line.backlog)),
    ...jobs.flatMap(({ name, serial }) =>
      serial ? [fact(name, `${serial.in_hand} in hand, ${serial.remaining} left`)] : []),
    ...(line.problem ? [element("p", {}, line.problem)] : []));
}
